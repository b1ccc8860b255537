// build-advice.ts for a browser and for nonzeros/wasm, which never use a source build.
export function commandLine(subcommand: string): string {
  return `npx nonzeros ${subcommand}`;
}

export function warnOfUnmetRequest(): void {}
