// The entries of an expression. They come from sparse products, so that one that is not stored meets no NaN.

import { csrToDense, denseToCsr } from "../../backend/generated/kernels.js";
import { CONJUGATE, UNCHANGED } from "../../backend/generated/shared.js";
import type { Scalar } from "../../vector/element.js";
import { allocateValues, castValues, copyValues, ones } from "../../vector/values.js";
import { ORDINARY_MEMORY } from "../../vector/workspace.js";
import { type Csr, dropZeros, makeCsr, valuesIn, withValues } from "../csr.js";
import { itypeFor } from "../indices.js";
import {
  AS_IS,
  combineFlags,
  entryAt,
  type Flags,
  flip,
  type Operand,
  operandOf,
  transposed,
  wholeRows,
} from "../operand.js";
import { addOperands, matmulOperands } from "../operations/binary.js";
import { identityColumns } from "../operations/build.js";
import { scaleLines, scaleValues } from "../operations/scale.js";
import { stackOperands } from "../operations/stack.js";
import { submatrix } from "../operations/submatrix.js";
import { everything, type Range } from "../selection.js";
import { factorOf, prepare } from "./action.js";
import { checkedStore, type Expression, factorsInTurn, flippedShape } from "./expression.js";

/** A function or an inverse can only be applied to one column at a time. */
function timesEachColumn(node: Expression, flags: Flags, b: Operand): Operand {
  const [rows, inner] = flippedShape(node, flags);
  const columns = wholeRows(transposed(b));
  const { dtype } = columns;
  const types = { dtype, itype: itypeFor("int32", rows) };
  const action = prepare(node, dtype, ORDINARY_MEMORY, flags);
  const products = Array.from({ length: columns.rows }, (_, j) => {
    const x = allocateValues(dtype, inner);
    csrToDense(submatrix(operandOf(columns), { start: j, step: 1, length: 1 }, everything(inner)).csr, x.raw);
    const y = allocateValues(dtype, rows);
    action.apply(x, y);
    return {
      a: operandOf(
        makeCsr(
          types,
          1,
          rows,
          denseToCsr({ dtype, itype: types.itype, rows: 1, cols: rows, data: y.raw, keepsZeros: false }),
        ),
      ),
      top: j,
      left: 0,
    };
  });
  return transposed(stackOperands([columns.rows, rows], types, products));
}

/** node·B, in the dtype of B. */
function times(node: Expression, flags: Flags, b: Operand): Operand {
  const { dtype } = b.csr;
  switch (node.kind) {
    case "matrix":
      return matmulOperands(flip(checkedStore(node).operand(), flags), b, dtype);
    case "diagonal":
      return operandOf(
        scaleLines(
          wholeRows(b),
          copyValues(castValues(node.values, dtype), flags.conjugated ? CONJUGATE : UNCHANGED),
          "row",
        ),
      );
    case "function":
    case "inverse":
      return timesEachColumn(node, flags, b);
    case "flipped":
      return times(node.inner, combineFlags(node.flags, flags), b);
    case "scaled": {
      const product = wholeRows(times(node.inner, flags, b));
      return operandOf(withValues(product, scaleValues(valuesIn(product), factorOf(node, dtype, flags))));
    }
    case "sum": {
      const one = ones(dtype, 1).raw;
      const [first, ...others] = node.terms;
      return others.reduce(
        (total, term) => addOperands(total, one, times(term, flags, b), dtype),
        times(first, flags, b),
      );
    }
    case "product":
      return factorsInTurn(node, flags).reduce((product, factor) => times(factor, flags, product), b);
  }
}

function columnsOf(node: Expression, cols: Range): Operand {
  return times(node, AS_IS, identityColumns({ dtype: node.dtype, itype: "int32" }, node.shape[1], cols));
}

export function formExpression(node: Expression): Csr {
  return dropZeros(wholeRows(columnsOf(node, everything(node.shape[1]))));
}

export function entryOfExpression(node: Expression, i: number, j: number): Scalar {
  if (node.kind === "matrix") return checkedStore(node).get(i, j);
  return entryAt(columnsOf(node, { start: j, step: 1, length: 1 }), i, 0);
}
