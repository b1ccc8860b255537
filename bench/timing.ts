export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

export function secondsOf(run: () => unknown, calls = 1): number {
  const start = performance.now();
  for (let k = 0; k < calls; k++) run();
  return (performance.now() - start) / 1000;
}

export function medianSeconds(run: () => unknown, rounds: number): number {
  return median(Array.from({ length: rounds }, () => secondsOf(run)));
}
