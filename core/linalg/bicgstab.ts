import { Iteration, type KrylovSolver, residualOf } from './iteration.ts';
import { VectorSpace } from './vector.ts';

/**
 * BiCGStab, preconditioned from the right (van der Vorst 1992). Its running residual can drift from the true
 * one, so convergence is confirmed on the true one; that test and a breakdown both restart from the iterate.
 */
export const bicgstab: KrylovSolver = async (job, operator, rhs, x, options) => {
  const { preconditioner } = options;
  using space = new VectorSpace(job, rhs.length);
  const iteration = new Iteration(options, space.norm(rhs));
  const [residual, shadow, direction, image, correction, work] = await space.many(preconditioner ? 6 : 5);

  /** Writes A M⁻¹ `vector` into `out`, and returns M⁻¹ `vector`. */
  const apply = async (vector: Float64Array, out: Float64Array): Promise<Float64Array> => {
    await job.checkpoint();
    if (work) await preconditioner?.(vector, work);
    await operator(work ?? vector, out);
    return work ?? vector;
  };

  /** Moves along `step`, whose image is `stepImage`, and says whether there is a reason to stop. */
  const advance = (length: number, step: Float64Array, stepImage: Float64Array): boolean => {
    space.combine(x, 1, x, length, step);
    space.combine(residual, 1, residual, -length, stepImage);
    return iteration.test(space.norm(residual)) !== undefined;
  };

  const cycle = async (): Promise<'ended' | 'breakdown'> => {
    space.scale(shadow, 1, residual);
    space.scale(direction, 1, residual);
    for (let rho = space.dot(shadow, residual); ; ) {
      iteration.count++;
      const step = await apply(direction, image);
      const alpha = rho / space.dot(shadow, image);
      if (!Number.isFinite(alpha)) return 'breakdown';
      if (advance(alpha, step, image)) return 'ended';
      const smoothing = await apply(residual, correction);
      const omega = space.dot(correction, residual) / space.dot(correction, correction);
      if (!Number.isFinite(omega) || omega === 0) return 'breakdown';
      if (advance(omega, smoothing, correction)) return 'ended';
      const nextRho = space.dot(shadow, residual);
      if (nextRho === 0) return 'breakdown';
      space.combine(direction, 1, direction, -omega, image);
      space.combine(direction, 1, residual, (nextRho / rho) * (alpha / omega), direction);
      rho = nextRho;
    }
  };

  let previous = Infinity;
  let ending: 'ended' | 'breakdown' = 'ended';
  for (;;) {
    const norm = await residualOf(space, operator, rhs, x, residual);
    const reason = iteration.test(norm);
    if (reason) return iteration.stop(reason);
    if (norm >= previous) return iteration.stop(ending === 'breakdown' ? 'breakdown' : 'stagnation');
    previous = norm;
    ending = await cycle();
  }
};
