// Our names of methods and preconditioners, as the flags of the best that this PETSc has.
import type { Installation } from "./installation.js";
import { isDirect, iterationLimit, type SolveSettings } from "./options.js";

/** A flag with a value of `true` stands alone. */
type Flags = Readonly<Record<string, string | number | true>>;

/** Where it can, each watches the residual of the system itself, not of the preconditioned one. */
function krylovFlags({ method, restart }: SolveSettings, unknowns: number): Flags {
  if (method === "minres") return { ksp_type: "minres" };
  if (method === "cg") return { ksp_type: "cg", ksp_norm_type: "unpreconditioned" };
  if (method === "bicgstab") return { ksp_type: "bcgs", ksp_pc_side: "right" };

  return {
    ksp_type: "gmres",
    ksp_pc_side: "right",
    ksp_gmres_restart: Math.max(1, Math.min(restart, unknowns)),
    ksp_gmres_cgs_refinement_type: "refine_ifneeded",
  };
}

/** BoomerAMG's own defaults make dense coarse levels in three dimensions. These are what hypre's manual advises. */
const HYPRE: Flags = {
  pc_type: "hypre",
  pc_hypre_type: "boomeramg",
  pc_hypre_boomeramg_coarsen_type: "HMIS",
  pc_hypre_boomeramg_interp_type: "ext+i",
  pc_hypre_boomeramg_P_max: 4,
};

function preconditionerFlags({ method, preconditioner }: SolveSettings, { packages, layout }: Installation): Flags {
  const name = preconditioner ?? (method === "cg" || method === "minres" ? "jacobi" : "ilu");
  return {
    none: { pc_type: "none" },
    // minres needs a positive definite preconditioner.
    jacobi: { pc_type: "jacobi", ...(method === "minres" && { pc_jacobi_abs: true as const }) },
    // Each process factors its own diagonal block. PETSc's incomplete Cholesky is not for complex Hermitian ones.
    ichol: {
      pc_type: "bjacobi",
      sub_pc_type: layout.isComplex ? "ilu" : "icc",
      sub_pc_factor_shift_type: "positive_definite",
    },
    ilu: { pc_type: "bjacobi", sub_pc_type: "ilu", sub_pc_factor_shift_type: "nonzero" },
    amg: packages.includes("hypre") && !layout.isComplex ? HYPRE : { pc_type: "gamg" },
  }[name];
}

function directFlags({ method }: SolveSettings, { packages, layout }: Installation): Flags {
  // Only MUMPS has a parallel Cholesky, and not for complex Hermitian matrices. Its control 14 is the percentage of spare
  // room for delayed pivots, and 24 has it count the null ones.
  if (packages.includes("mumps")) {
    const kind = layout.isComplex ? "lu" : method;
    return { pc_type: kind, pc_factor_mat_solver_type: "mumps", mat_mumps_icntl_14: 50, mat_mumps_icntl_24: 1 };
  }
  if (packages.includes("superlu_dist")) return { pc_type: "lu", pc_factor_mat_solver_type: "superlu_dist" };

  // With neither, each process factors the whole matrix.
  return { pc_type: "redundant", redundant_pc_type: "lu", redundant_pc_factor_nonzeros_along_diagonal: true };
}

/** The user's own flags come last, and so win. */
export function solverArguments(settings: SolveSettings, installation: Installation, unknowns: number): string[] {
  const { method, preconditioner, rtol, atol, x0, options } = settings;
  const needsDiagonal = !isDirect(settings) && preconditioner !== "none" && !options.includes("-pc_type");

  const flags: Flags = {
    ...(isDirect(settings)
      ? { ksp_type: "preonly", ...directFlags(settings, installation) }
      : { ...krylovFlags(settings, unknowns), ...preconditionerFlags(settings, installation) }),
    ksp_rtol: rtol,
    ksp_atol: atol,
    ksp_max_it: iterationLimit(settings, unknowns),
    options_left: "no",
    ...(x0 !== undefined && { nonzeros_guess: true }),
    ...(method === "cholesky" && { nonzeros_hermitian: true }),
    ...(needsDiagonal && { nonzeros_needs_diagonal: true }),
    ...(preconditioner === undefined && { nonzeros_optional_pc: true }),
  };

  // The side and the norm that suit our method may not suit another.
  const isOverridden = (name: string): boolean =>
    options.includes("-ksp_type") && /^ksp_(pc_side|norm_type)$/.test(name);
  const own = Object.entries(flags).filter(([name]) => !isOverridden(name));
  return [...own.flatMap(([name, value]) => (value === true ? [`-${name}`] : [`-${name}`, String(value)])), ...options];
}
