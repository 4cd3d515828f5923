import { Iteration, type KrylovSolver, residualOf } from './iteration.ts';
import { VectorSpace } from './vector.ts';

/** Conjugate gradients (Hestenes and Stiefel 1952). Operator and preconditioner are symmetric and positive. */
export const cg: KrylovSolver = async (job, operator, rhs, x, options) => {
  const { preconditioner } = options;
  using space = new VectorSpace(job, rhs.length);
  const iteration = new Iteration(options, space.norm(rhs));
  const [residual, direction, work] = await space.many(3);

  let reason = iteration.test(await residualOf(space, operator, rhs, x, residual));
  for (let rho = Infinity; !reason; ) {
    await job.checkpoint();
    await preconditioner?.(residual, work);
    const gradient = preconditioner ? work : residual;
    const nextRho = space.dot(residual, gradient);
    space.combine(direction, 1, gradient, nextRho / rho, direction);
    rho = nextRho;
    await operator(direction, work);
    const curvature = space.dot(direction, work);
    if (curvature <= 0) return iteration.stop('breakdown');
    space.combine(x, 1, x, rho / curvature, direction);
    space.combine(residual, 1, residual, -rho / curvature, work);
    iteration.count++;
    reason = iteration.test(space.norm(residual));
  }
  return iteration.stop(reason);
};
