import { type Command, Option } from "commander";
import { floatingType } from "../dtype/promotion.js";
import { NonzerosError } from "../errors.js";
import { asDense } from "../io/read.js";
import { cg } from "../linalg/iterative/cg.js";
import { jacobi } from "../linalg/jacobi.js";
import type { CSRMatrix } from "../matrix/classes/formats.js";
import type { Vector } from "../vector/types.js";
import { repeatedValue } from "../vector/values.js";
import { asVector } from "../vector/vector.js";
import { checkOutput, loadFile, matrixOf, type ReadFlags, saveFile, withReadFlags } from "./files.js";
import { formatFacts, report } from "./output.js";
import { parseNonNegative, parseWholeNumber } from "./program.js";
import { withProgress } from "./progress.js";

interface Flags extends ReadFlags {
  readonly method: string;
  readonly out?: string;
  readonly rtol?: number;
  readonly maxIterations?: number;
}

function rightHandSide(A: CSRMatrix, file: string | undefined, flags: Flags): Vector {
  if (file === undefined) return A.matvec(asVector(repeatedValue("one", 1, floatingType(A.dtype), A.shape[1])));
  const { maxDimension, maxEntries, maxBytes, decimal } = flags;
  return asVector(asDense(loadFile(file, { maxDimension, maxEntries, maxBytes, decimal }, "vector")).values);
}

function run(matrix: string, rhs: string | undefined, flags: Flags, command: Command): void {
  const { method, out, rtol, maxIterations } = flags;
  if (out !== undefined) checkOutput(command, out);
  const A = matrixOf(loadFile(matrix, flags));
  const b = rightHandSide(A, rhs, flags);
  const start = performance.now();
  const { x, ...outcome } = withProgress("Solving", () => cg(A, b, { rtol, maxIterations, preconditioner: jacobi(A) }));
  const seconds = (performance.now() - start) / 1000;
  if (outcome.converged && out !== undefined) saveFile(out, x);
  report(flags.json, { method, ...outcome, seconds }, () =>
    formatFacts({ Method: method, Residual: outcome.residual.toExponential(1), Time: `${seconds.toFixed(3)} s` }),
  );
  if (!outcome.converged)
    throw new NonzerosError("ERR_NOT_CONVERGED", `${method} did not converge (${outcome.reason})`);
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve A·x = b, and report the residual")
    .argument("<matrix>")
    .argument("[rhs]", "b; by default A·1")
    .addOption(new Option("--method <name>", "the solver").choices(["cg"]).default("cg"))
    .option("--out <file>", "write x there; the extension gives the format")
    .option("--rtol <number>", "the relative residual to reach", parseNonNegative)
    .option("--max-iterations <n>", "by default ten times the unknowns", parseWholeNumber);
  withReadFlags(command).action(run);
}
