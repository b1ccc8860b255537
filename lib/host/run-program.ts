import { spawnSync } from "node:child_process";

export interface RunOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** Let the command print, instead of keeping its output for the result or the error. */
  readonly verbose?: boolean;
  /** Names the command in an error, instead of its whole line. */
  readonly title?: string;
}

const LINES_SHOWN = 40;

/** Runs a program with no shell, and gives its standard output. On failure, the error has its first and last words. */
export function run(program: string, args: readonly string[], { cwd, env, verbose, title }: RunOptions = {}): string {
  const stdio = verbose ? "inherit" : "pipe";
  const result = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (result.status === 0) return result.stdout ?? "";
  const ending =
    result.error?.message ?? (result.signal ? `was ended by ${result.signal}` : `exited with ${result.status}`);
  const lines = `${result.stdout ?? ""}${result.stderr ?? ""}`.trimEnd().split("\n");
  const output = (
    lines.length > 2 * LINES_SHOWN ? lines.toSpliced(LINES_SHOWN, lines.length - 2 * LINES_SHOWN, "…") : lines
  ).join("\n");
  throw new Error(`${title ?? [program, ...args].join(" ")} ${ending}\n${output}`.trimEnd());
}
