// machine.ts for a browser.
const ASSUMED_GIGABYTES = 8;

export function cpuQuota(): number {
  return Infinity;
}

/** Only Chromium tells, and roughly. */
export function totalMemory(): number {
  return ((globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? ASSUMED_GIGABYTES) * 2 ** 30;
}
