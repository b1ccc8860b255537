/* Solves A·x = b with PETSc 3.17 or later, on the processes that an MPI launcher starts. lib/petsc/ compiles and runs
 * it.
 *
 * It reads the files A and b, and perhaps x0, from the folder -nonzeros_folder, and writes x there. PETSc's own flags
 * choose the solver. Its reports are lines of standard output: "nonzeros-report KIND name=value …". */
#include <math.h>
#include <petscksp.h>
#include <stdbool.h>

#define REPORT "nonzeros-report "

/* A solver judges by its own estimate of the residual. If the true one is too large, it solves for a correction. */
enum { MOST_PASSES = 12, MOST_IDLE_PASSES = 3 };
static const double REPORT_SECONDS = 0.05;

typedef struct {
  char folder[PETSC_MAX_PATH_LEN];
  PetscInt processes;
  PetscBool has_guess, is_hermitian, needs_diagonal, is_preconditioner_optional;

  Mat A;
  Vec b, x;
  KSP solver;
  bool is_direct;
  int exponent; /* b and x are divided by 2 to this power, so that the squares in their norms stay in range. */

  PetscReal b_norm, goal, residual; /* `residual` is ‖b − A·x‖, for the best x so far. */
  PetscReal scaled_residual;        /* For a direct method: see find_scaled_residual. */
  PetscInt iterations, most_iterations;
  KSPConvergedReason reason;
  PetscLogDouble last_report;
} solve_job;

static PetscErrorCode flush_report(void) {
  fflush(PETSC_STDOUT);
  return 0;
}

static PetscErrorCode report(const char *line) {
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n" REPORT "%s\n", line));
  return flush_report();
}

static PetscErrorCode report_iteration(KSP solver, PetscInt iteration, PetscReal estimate, void *context) {
  solve_job *job = context;
  PetscLogDouble now;
  (void)solver;
  PetscCall(PetscTime(&now));
  if (iteration == 0 || now - job->last_report < REPORT_SECONDS) return 0;

  job->last_report = now;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, REPORT "iteration done=%" PetscInt_FMT " residual=%.3e\n",
                        job->iterations + iteration, (double)(estimate / job->b_norm)));
  return flush_report();
}

static PetscErrorCode read_settings(solve_job *job) {
  PetscCall(PetscOptionsGetString(NULL, NULL, "-nonzeros_folder", job->folder, sizeof job->folder, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-nonzeros_processes", &job->processes, NULL));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-nonzeros_guess", &job->has_guess));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-nonzeros_hermitian", &job->is_hermitian));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-nonzeros_needs_diagonal", &job->needs_diagonal));
  PetscCall(PetscOptionsHasName(NULL, NULL, "-nonzeros_optional_pc", &job->is_preconditioner_optional));
  return 0;
}

static PetscErrorCode open_file(const solve_job *job, const char *name, PetscFileMode mode, PetscViewer *file) {
  char path[PETSC_MAX_PATH_LEN + 8];
  snprintf(path, sizeof path, "%s/%s", job->folder, name);

  PetscCall(PetscViewerCreate(PETSC_COMM_WORLD, file));
  PetscCall(PetscViewerSetType(*file, PETSCVIEWERBINARY));
  PetscCall(PetscViewerBinarySetSkipInfo(*file, PETSC_TRUE));
  PetscCall(PetscViewerFileSetMode(*file, mode));
  PetscCall(PetscViewerFileSetName(*file, path));
  return 0;
}

static PetscErrorCode load_vector(const solve_job *job, const char *name, Vec vector) {
  PetscViewer file;
  PetscCall(open_file(job, name, FILE_MODE_READ, &file));
  PetscCall(VecLoad(vector, file));
  PetscCall(PetscViewerDestroy(&file));
  return 0;
}

/* In two halves, since the whole factor may be out of range. */
static PetscErrorCode shift_vector(Vec vector, int exponent) {
  PetscCall(VecScale(vector, ldexp(1, exponent / 2)));
  PetscCall(VecScale(vector, ldexp(1, exponent - exponent / 2)));
  return 0;
}

static PetscErrorCode load_system(solve_job *job) {
  PetscViewer file;
  PetscCall(open_file(job, "A", FILE_MODE_READ, &file));
  PetscCall(MatCreate(PETSC_COMM_WORLD, &job->A));
  PetscCall(MatSetFromOptions(job->A));
  PetscCall(MatLoad(job->A, file));
  PetscCall(PetscViewerDestroy(&file));

  PetscCall(MatCreateVecs(job->A, &job->x, &job->b));
  PetscCall(load_vector(job, "b", job->b));
  PetscCall(VecZeroEntries(job->x));

  /* For b = 0 the answer is 0, whatever the guess. */
  PetscReal largest;
  PetscCall(VecNorm(job->b, NORM_INFINITY, &largest));
  if (job->has_guess && largest > 0) PetscCall(load_vector(job, "x0", job->x));

  frexp((double)largest, &job->exponent);
  PetscCall(shift_vector(job->b, -job->exponent));
  PetscCall(shift_vector(job->x, -job->exponent));
  PetscCall(VecNorm(job->b, NORM_2, &job->b_norm));
  return 0;
}

static PetscErrorCode save_solution(const solve_job *job) {
  PetscViewer file;
  PetscCall(open_file(job, "x", FILE_MODE_WRITE, &file));
  PetscCall(VecView(job->x, file));
  PetscCall(PetscViewerDestroy(&file));
  return 0;
}

/* Compares A·v with Aᴴ·v for a random v, row by row, so that a huge entry hides nothing in the other rows. */
static PetscErrorCode test_hermitian(const solve_job *job, PetscBool *is_hermitian) {
  Vec *work;
  PetscCall(VecDuplicateVecs(job->b, 3, &work));
  PetscCall(VecSetRandom(work[0], NULL));
  PetscCall(MatMult(job->A, work[0], work[1]));
  PetscCall(MatMultHermitianTranspose(job->A, work[0], work[2]));

  /* Each row's size is that of its diagonal entry plus that of its product. */
  PetscCall(VecAXPY(work[2], -1, work[1]));
  PetscCall(MatGetDiagonal(job->A, work[0]));
  PetscCall(VecAbs(work[0]));
  PetscCall(VecAbs(work[1]));
  PetscCall(VecAXPY(work[1], 1, work[0]));

  PetscReal difference;
  PetscCall(VecMaxPointwiseDivide(work[2], work[1], &difference));
  *is_hermitian = difference <= 1e-6 ? PETSC_TRUE : PETSC_FALSE;

  PetscCall(VecDestroyVecs(3, &work));
  return 0;
}

/* A row whose diagonal entry is zero or missing, or −1. */
static PetscErrorCode find_zero_on_diagonal(const solve_job *job, PetscInt *row) {
  Vec diagonal;
  PetscReal least;
  PetscCall(VecDuplicate(job->b, &diagonal));
  PetscCall(MatGetDiagonal(job->A, diagonal));
  PetscCall(VecAbs(diagonal));
  PetscCall(VecMin(diagonal, row, &least));
  PetscCall(VecDestroy(&diagonal));

  if (least > 0) *row = -1;
  return 0;
}

static PetscErrorCode choose_solver(solve_job *job) {
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &job->solver));
  PetscCall(KSPSetOperators(job->solver, job->A, job->A));
  PetscCall(KSPSetFromOptions(job->solver));
  PetscCall(KSPMonitorSet(job->solver, report_iteration, job, NULL));

  PC preconditioner;
  PetscBool is_once, is_factorization;
  PetscCall(KSPGetPC(job->solver, &preconditioner));
  PetscCall(PetscObjectTypeCompare((PetscObject)job->solver, KSPPREONLY, &is_once));
  PetscCall(
      PetscObjectTypeCompareAny((PetscObject)preconditioner, &is_factorization, PCLU, PCCHOLESKY, PCREDUNDANT, ""));
  job->is_direct = is_once && is_factorization;

  PetscReal rtol, atol;
  PetscCall(KSPGetTolerances(job->solver, &rtol, &atol, NULL, &job->most_iterations));
  job->goal = PetscMax(rtol * job->b_norm, ldexp(atol, -job->exponent));
  return 0;
}

static PetscErrorCode find_residual(const solve_job *job, Vec x, Vec r, PetscReal *norm) {
  PetscCall(MatMult(job->A, x, r));
  PetscCall(VecAYPX(r, -1, job->b));
  PetscCall(VecNorm(r, NORM_2, norm));
  return 0;
}

/* ‖r‖∞ / ‖b‖∞, with each row divided by its largest entry of A. Sound factors leave it small however the rows are
 * scaled. */
static PetscErrorCode find_scaled_residual(solve_job *job, Vec r, Vec sizes) {
  PetscReal left, whole;
  PetscCall(MatGetRowMaxAbs(job->A, sizes, NULL));
  PetscCall(VecMaxPointwiseDivide(r, sizes, &left));
  PetscCall(VecMaxPointwiseDivide(job->b, sizes, &whole));
  job->scaled_residual = whole > 0 ? left / whole : 0;
  return 0;
}

/* Solves for a correction to the iterate, which is to shrink its residual r by the factor `reduction`. */
static PetscErrorCode correct(solve_job *job, PetscReal reduction, Vec r, Vec correction, Vec iterate) {
  const PetscReal no_divergence_test = 1e100;
  PetscCall(KSPSetTolerances(job->solver, reduction, 0, no_divergence_test, job->most_iterations - job->iterations));
  PetscCall(KSPSolve(job->solver, r, correction));
  PetscCall(VecAXPY(iterate, 1, correction));

  PetscInt iterations;
  PetscCall(KSPGetIterationNumber(job->solver, &iterations));
  PetscCall(KSPGetConvergedReason(job->solver, &job->reason));
  job->iterations += iterations;
  return 0;
}

/* Leaves the best iterate in x. A direct method's is its last, even if rounding in huge rows makes its residual large.
 */
static PetscErrorCode solve_to_goal(solve_job *job) {
  Vec *work;
  PetscCall(VecDuplicateVecs(job->b, 3, &work));
  const Vec iterate = work[0], r = work[1], correction = work[2];

  PetscReal residual;
  PetscCall(VecCopy(job->x, iterate));
  PetscCall(find_residual(job, iterate, r, &residual));
  job->residual = residual;

  int idle_passes = 0;
  for (int pass = 0; pass < MOST_PASSES && idle_passes < MOST_IDLE_PASSES && job->reason >= 0; pass++) {
    if (!(residual > job->goal) || isinf(residual) || job->iterations >= job->most_iterations) break;

    const PetscReal margin = pass == 0 ? 1 : 0.25;
    PetscCall(correct(job, margin * job->goal / residual, r, correction, iterate));
    PetscCall(find_residual(job, iterate, r, &residual));

    idle_passes += !(residual < job->residual / 2);
    if (residual < (job->is_direct ? INFINITY : job->residual)) {
      job->residual = residual;
      PetscCall(VecCopy(iterate, job->x));
    }
  }

  if (job->is_direct) {
    PetscCall(find_residual(job, job->x, r, &residual));
    PetscCall(find_scaled_residual(job, r, correction));
  }

  PetscCall(VecDestroyVecs(3, &work));
  PetscCall(shift_vector(job->x, job->exponent));
  return 0;
}

/* MUMPS goes on past a zero pivot, and counts it. */
static PetscErrorCode count_null_pivots(PC preconditioner, MatSolverType package, PetscInt *count) {
  *count = 0;
#ifdef PETSC_HAVE_MUMPS
  const PetscInt null_pivots = 28;
  Mat factor;
  if (strcmp(package, MATSOLVERMUMPS) != 0) return 0;
  PetscCall(PCFactorGetMatrix(preconditioner, &factor));
  PetscCall(MatMumpsGetInfog(factor, null_pivots, count));
#else
  (void)preconditioner;
  (void)package;
#endif
  return 0;
}

static PetscErrorCode report_unused_options(void) {
  PetscInt count;
  char **names, **values;
  PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
  for (PetscInt k = 0; k < count; k++) PetscCall(PetscPrintf(PETSC_COMM_WORLD, REPORT "unused name=-%s\n", names[k]));
  PetscCall(PetscOptionsLeftRestore(NULL, &count, &names, &values));
  return 0;
}

static PetscErrorCode report_result(const solve_job *job) {
  PC preconditioner;
  KSPType method;
  PCType kind;
  PCFailedReason failure;
  PetscCall(KSPGetType(job->solver, &method));
  PetscCall(KSPGetPC(job->solver, &preconditioner));
  PetscCall(PCGetType(preconditioner, &kind));
  PetscCall(PCGetFailedReason(preconditioner, &failure));

  const bool has_run = job->reason != KSP_CONVERGED_ITERATING;
  MatSolverType package = NULL;
  PetscInt null_pivots = 0;
  if (has_run) PetscCall(PCFactorGetMatSolverType(preconditioner, &package));
  if (package && job->reason > 0) PetscCall(count_null_pivots(preconditioner, package, &null_pivots));

  PetscCall(PetscPrintf(
      PETSC_COMM_WORLD,
      "\n" REPORT "result method=%s preconditioner=%s package=%s reason=%s failure=%s null=%" PetscInt_FMT
      " iterations=%" PetscInt_FMT " residual=%.17e norm=%.17e goal=%.17e scaled=%.3e\n",
      method, kind, package ? package : "", KSPConvergedReasons[job->reason], PCFailedReasons[failure], null_pivots,
      job->iterations, (double)job->residual, (double)job->b_norm, (double)job->goal, (double)job->scaled_residual));
  return flush_report();
}

static PetscErrorCode run_job(solve_job *job) {
  PetscMPIInt processes;
  PetscCall(read_settings(job));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &processes));
  if (processes != job->processes) return report("refusal cause=processes");

  PetscCall(report("phase name=reading"));
  PetscCall(load_system(job));

  PetscBool is_hermitian = PETSC_TRUE;
  if (job->is_hermitian) PetscCall(test_hermitian(job, &is_hermitian));
  if (!is_hermitian) return report("refusal cause=symmetry");

  /* A preconditioner that divides by the diagonal may crash on a zero. If the user did not ask for it, it is left out.
   */
  PetscInt zero_row = -1;
  if (job->needs_diagonal) PetscCall(find_zero_on_diagonal(job, &zero_row));
  if (zero_row >= 0 && !job->is_preconditioner_optional)
    return PetscPrintf(PETSC_COMM_WORLD, REPORT "refusal cause=diagonal row=%" PetscInt_FMT "\n", zero_row);
  if (zero_row >= 0) PetscCall(PetscOptionsSetValue(NULL, "-pc_type", PCNONE));

  PetscCall(report("phase name=factoring"));
  PetscCall(choose_solver(job));
  PetscCall(solve_to_goal(job));

  PetscCall(report("phase name=writing"));
  PetscCall(save_solution(job));
  PetscCall(report_unused_options());
  return report_result(job);
}

static PetscErrorCode release_job(solve_job *job) {
  PetscCall(KSPDestroy(&job->solver));
  PetscCall(VecDestroy(&job->x));
  PetscCall(VecDestroy(&job->b));
  PetscCall(MatDestroy(&job->A));
  return 0;
}

int main(int argc, char **argv) {
  if (PetscInitialize(&argc, &argv, NULL, NULL) != 0) return 1;

  solve_job job = {.reason = KSP_CONVERGED_ITERATING};
  if (run_job(&job) == 0 && release_job(&job) == 0) return PetscFinalize() != 0;

  /* An error on one process must end them all, or the others would wait for it for ever. The launcher drops what it has
   * not yet passed on, so the error's text gets some time first. */
  fflush(NULL);
  PetscSleep(1);
  MPI_Abort(MPI_COMM_WORLD, 1);
  return 1;
}
