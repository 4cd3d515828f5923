import { alongNormals } from '../../core/arrays.ts';
import { requireConverged } from '../../core/errors.ts';
import { nodeCount, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { SOLUTE } from '../../core/surface.ts';
import { buildShape } from '../../eses/shape.ts';
import { sidedField } from '../../mib/field/read.ts';
import { mibScheme } from '../../mib/mib.ts';
import { createDomain } from '../../mib/solver/domain.ts';
import { interfaceError, nodePosition } from './nodes.ts';
import { PAPER_MODEL } from './sphere.ts';

const cosines = ([x, y, z]: Vec3): number => Math.cos(x) * Math.cos(y) * Math.cos(z);

/**
 * The largest error beside the surface for the reaction potential cos x cos y cos z and a total of 0 outside
 * (Geng, Yu and Wei 2007). The charges cancel out of it, so it tests the surface and the stencils.
 */
export async function manufacturedError(job: Job, molecule: Molecule, spacing: number): Promise<number> {
  using arena = new Arena();
  const model = { ...PAPER_MODEL, cavities: 'fill' } as const;
  const shape = arena.own(await buildShape(job, molecule, model.probe));
  const surface = arena.own(await shape.sample({ origin: [0, 0, 0], spacing }, model));
  const domain = await createDomain(job, arena, { molecule, surface, model }, { precision: 1e-6, margin: 2 });
  const { grid, cut } = domain;
  const [values, gradients] = [arena.f64(cut.count), arena.f64(3 * cut.count)];
  for (let crossing = 0; crossing < cut.count; crossing++) {
    const point = pointAt(surface.crossings.positions, crossing);
    values[crossing] = -cosines(point);
    // A quarter period back along an axis is minus the derivative there.
    const behind = (axis: number): Vec3 => vec3((each) => point[each] - (each === axis ? Math.PI / 2 : 0));
    gradients.set(
      vec3((axis) => cosines(behind(axis))),
      3 * crossing,
    );
  }
  const [rhs, x] = [arena.f64(nodeCount(grid)), arena.f64(nodeCount(grid))];
  for (let node = 0; node < rhs.length; node++)
    if (cut.labels[node] === SOLUTE) rhs[node] = 3 * spacing ** 2 * cosines(nodePosition(grid, node));
  const scheme = await mibScheme(job, arena, domain);
  await scheme.addJumps({ values, gradients, fluxes: arena.copy(alongNormals(gradients, cut.normals)) }, rhs);
  requireConverged('the manufactured problem', await scheme.system.solve(rhs, x, 1e-7));
  return interfaceError(sidedField(grid, cut, x), (point, label) => (label === SOLUTE ? cosines(point) : 0));
}
