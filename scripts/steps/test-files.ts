// Which test files a run of the suite on another build takes.
import { filesMatching } from "./fingerprint.js";

/** These start many processes, and reach no kernel that the others do not. */
export const TOOL_TESTS =
  "test/{cli/*,codegen/*,examples/*,petsc/*,structure/*,types/*,backend/bundlers.*,custom/{cache,compile}.*}";

/** These try the checks of options and of extra arguments, which come before any kernel. */
export const OPTION_TESTS = "test/safety/{options,extra-arguments}.*";

/** Those whose paths have one of the filters in them, if there are any. */
export function testFiles(filters: readonly string[], leftOut: string[]): string[] {
  const files = filesMatching(["test/**/*.test.ts"], leftOut).filter(
    (file) => filters.length === 0 || filters.some((filter) => file.includes(filter)),
  );
  if (files.length === 0) throw new Error(`no test file matches ${filters.join(" or ")}`);
  return files;
}
