import { Arena } from '../core/parallel/arena.ts';
import { spread } from '../treecode/tree.ts';
import type { SumResult } from '../treecode/types.ts';
import type { Boundary } from './boundary.ts';
import { FIT_SCRATCH } from './layout.ts';

/** A potential that is smooth on one side of the surface, and its normal derivative there, at each node. */
export interface CauchyData {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** How many harmonic polynomials there are up to each degree, and the patch that determines them, in spacings. */
const FITS = { quadratic: { terms: 9, width: 1.8 }, cubic: { terms: 16, width: 2.4 } } as const;

/** The potential and its gradient at x, y, z `points` on the surface or within a spacing or so of it. */
export async function fitNearSurface(
  boundary: Boundary,
  { values, slopes }: CauchyData,
  points: Float64Array,
  degree: keyof typeof FITS,
): Promise<SumResult> {
  using arena = new Arena();
  const { job, nodes, tree, weights, spacing } = boundary;
  const problem = {
    lookup: { tree, weights, points: arena.share(points) },
    positions: arena.share(nodes.positions),
    normals: arena.share(nodes.normals),
    values: arena.share(values),
    slopes: arena.share(slopes),
    width: FITS[degree].width * spacing,
    terms: FITS[degree].terms,
    scratches: arena.f64(FIT_SCRATCH * job.threads),
  };
  const [potentials, gradients] = [arena.f64(points.length / 3), arena.f64(points.length)];
  await job.runLong.bemFitNearSurface(
    ...spread(job, 0, potentials.length, 16, 256),
    problem,
    potentials,
    gradients,
  );
  return { potentials: potentials.slice(), gradients: gradients.slice() };
}
