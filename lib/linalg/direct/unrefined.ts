// One pair of substitutions, with no residual.

import { enterPhase } from "../../backend/control.js";
import type { DType } from "../../dtype/table.js";
import type { Flags } from "../../matrix/operand.js";
import type { OperatorAction } from "../../matrix/operators/expression.js";
import { subValues, type Values } from "../../vector/values.js";
import { withWorkspace } from "../../vector/workspace.js";
import { type Inverse, inverseAction } from "../inverse.js";
import type { RightHandSides } from "../right-hand-side.js";
import type { Scaling } from "../scaling/equilibration.js";
import { COLUMNS_AT_ONCE } from "./refine.js";

/** It keeps what it sets up for a single vector, so that a run of time steps allocates nothing. */
export class UnrefinedSolver {
  #latest?: { readonly dtype: DType; readonly flags: Flags; readonly action: OperatorAction };

  constructor(
    readonly inverse: Inverse,
    private readonly scaling: Scaling,
  ) {}

  #actionFor(dtype: DType, flags: Flags): OperatorAction {
    const latest = this.#latest;
    const isAlike = latest?.flags.transposed === flags.transposed && latest.flags.conjugated === flags.conjugated;
    if (isAlike && latest.dtype === dtype) return latest.action;

    const action = inverseAction(this.inverse, { dtype, flags, scaling: this.scaling, normalizes: true });
    this.#latest = { dtype, flags, action };
    return action;
  }

  #solveMany({ values, count }: RightHandSides, flags: Flags, x: Values): void {
    const { dtype } = values;
    const [n] = this.inverse.shape;
    withWorkspace((space) => {
      const setting = { dtype, flags, scaling: this.scaling, normalizes: true, space };
      let action: OperatorAction | undefined;
      for (let first = 0; first < count; first += COLUMNS_AT_ONCE) {
        const columns = Math.min(COLUMNS_AT_ONCE, count - first);
        if (!action || columns < COLUMNS_AT_ONCE) action = inverseAction(this.inverse, { ...setting, columns });

        const end = first + columns;
        action.apply(subValues(values, first * n, end * n), subValues(x, first * n, end * n));
      }
    });
  }

  solve(b: RightHandSides, flags: Flags, x: Values): void {
    enterPhase("solving");
    if (b.count === 1) this.#actionFor(x.dtype, flags).apply(b.values, x);
    else if (x.length > 0) this.#solveMany(b, flags, x);
  }
}
