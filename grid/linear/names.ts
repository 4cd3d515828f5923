export const LINEAR_SOLVER_NAMES = ['multigrid', 'amg', 'miccg', 'iccg', 'jacobi-cg', 'cg', 'sor'] as const;

export type LinearSolverName = (typeof LINEAR_SOLVER_NAMES)[number];

/** What each takes beyond the matrix, the right side and the solution, with a sharp surface. */
export const LINEAR_SOLVER_BYTES_PER_NODE: Readonly<Record<LinearSolverName, number>> = {
  multigrid: 47,
  amg: 600,
  miccg: 28,
  iccg: 28,
  'jacobi-cg': 24,
  cg: 24,
  sor: 8,
};
