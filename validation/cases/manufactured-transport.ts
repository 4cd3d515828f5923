// The manufactured Poisson–Nernst–Planck problem of Zheng, Chen and Wei (2011), with P = cos x cos y cos z.
// The charges cancel out of it: the reaction potential is P in the solute, and the total a multiple of P outside.
import { alongNormals, times } from '../../core/arrays.ts';
import { type Grid, nodeCount, nodePosition, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { createModel } from '../../core/model.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { SOLUTE, SOLVENT } from '../../core/surface.ts';
import { buildShape } from '../../eses/shape.ts';
import { flood } from '../../grid/flood.ts';
import { liftShell } from '../../grid/shell.ts';
import { mibScheme } from '../../mib/mib.ts';
import { createDomain, type Domain } from '../../mib/solver/domain.ts';
import type { Scheme } from '../../mib/solver/scheme.ts';
import { solveCoupled } from '../../physics/transport/coupling.ts';
import { DriftSolver } from '../../physics/transport/drift.ts';
import type { TransportScheme } from '../../physics/transport/names.ts';
import { buildWall, type Wall } from '../../physics/transport/wall.ts';

interface Wave {
  readonly charge: number;
  /** The concentration is `swing` · P + `mean`. */
  readonly swing: number;
  readonly mean: number;
}

export interface ManufacturedCase extends TransportScheme {
  readonly molecule: Molecule;
  readonly spacing: number;
  readonly probe?: number;
  readonly wall: 'normal' | 'full';
  /** The paper scales its solution by 1 on the sphere and by 0.2 on molecules, and shifts it by `mean`. */
  readonly scale: number;
  readonly mean: number;
}

const MODEL = createModel({ epsIn: 1, epsOut: 80, salt: 0, cavities: 'fill' });
const DENSITY = 4 * Math.PI;

const cosines = ([x, y, z]: Vec3): number => Math.cos(x) * Math.cos(y) * Math.cos(z);
/** A quarter period ahead along an axis is the derivative there. */
const slopeOf = (point: Vec3): Vec3 =>
  vec3((axis) => cosines(vec3((each) => point[each] + (each === axis ? Math.PI / 2 : 0))));

function nodal(arena: Arena, grid: Grid, valueAt: (point: Vec3, node: number) => number): Float64Array {
  const values = arena.f64(nodeCount(grid));
  for (let node = 0; node < values.length; node++) values[node] = valueAt(nodePosition(grid, node), node);
  return values;
}

async function poissonSource(
  arena: Arena,
  domain: Domain,
  scheme: Scheme,
  outer: number,
  waves: readonly Wave[],
): Promise<Float64Array> {
  const { grid, cut, surface } = domain;
  const source = nodal(arena, grid, (point, node) => {
    const p = cosines(point);
    const ions = waves.reduce((sum, { charge, swing, mean }) => sum + charge * (swing * p + mean), 0);
    return (
      grid.spacing ** 2 *
      (cut.labels[node] === SOLUTE ? 3 * p : 3 * MODEL.epsOut * outer * p - DENSITY * ions)
    );
  });
  liftShell(grid, source);
  const points = Array.from(cut.nodes, (_, crossing) => pointAt(surface.crossings.positions, crossing));
  const slopes = Float64Array.from(points.flatMap(slopeOf));
  const jumps = {
    values: arena.copy(Float64Array.from(points, (point) => (outer - 1) * cosines(point))),
    gradients: arena.copy(slopes.map((slope) => (outer - 1) * slope)),
    fluxes: arena.copy(times(MODEL.epsOut * outer - 1, alongNormals(slopes, cut.normals))),
  };
  await scheme.addJumps(jumps, source);
  return source;
}

/** The flux is −g ∇P, with g = swing + charge · outer · concentration. */
function supplyOf(
  arena: Arena,
  domain: Domain,
  wall: Wall,
  open: Uint8Array,
  outer: number,
  wave: Wave,
): Float64Array {
  const { grid, surface } = domain;
  const { charge, swing, mean } = wave;
  const g = (point: Vec3): number => swing + charge * outer * (swing * cosines(point) + mean);
  const supply = nodal(arena, grid, (point, node) => {
    const divergence =
      3 * g(point) * cosines(point) - charge * outer * swing * Math.hypot(...slopeOf(point)) ** 2;
    return open[node] * grid.spacing ** 2 * divergence;
  });
  liftShell(grid, supply);
  wall.addInflow((crossing) => {
    const point = pointAt(surface.crossings.positions, crossing);
    return vec3((axis) => -grid.spacing * g(point) * slopeOf(point)[axis]);
  }, supply);
  return supply;
}

/** Root mean square errors over all nodes: of the potential, then of the two concentrations. */
export async function transportErrors(job: Job, problem: ManufacturedCase): Promise<number[]> {
  using arena = new Arena();
  const { molecule, spacing, scale, mean, flux, coupling } = problem;
  const shape = arena.own(await buildShape(job, molecule, problem.probe ?? MODEL.probe));
  const surface = arena.own(await shape.sample({ origin: [0, 0, 0], spacing }, MODEL));
  const domain = await createDomain(
    job,
    arena,
    { molecule, surface, model: MODEL },
    { precision: 1e-6, margin: 1.99 },
  );
  const { grid, cut } = domain;
  const scheme = await mibScheme(job, arena, domain);
  const open = arena.copy(flood(grid, [0], (node) => cut.labels[node] === SOLVENT));
  const access = arena.copy(Float32Array.from(cut.labels, (label) => (label === SOLVENT ? 1 : 0)));
  const wall = await buildWall(
    job,
    arena,
    { grid, cut, open },
    problem.wall === 'full' ? 'prescribed' : 'normal',
  );
  const pathways = { grid, open, access, flux, wall };

  const outer = (-2 * Math.PI * scale) / (3 * MODEL.epsOut);
  const waves = [1, -1].map((charge) => ({ charge, swing: charge > 0 ? scale : scale / 2, mean }));
  const potential = nodal(arena, grid, (point, node) => (access[node] ? outer : 1) * cosines(point));
  const exact = waves.map(({ swing }) =>
    nodal(arena, grid, (point, node) => access[node] * (swing * cosines(point) + mean)),
  );
  // Only the shell, and solvent that the grid seals off, start from the answer.
  const x = arena.f64(potential.length);
  liftShell(grid, potential.slice())(x);
  const diffusion = arena.f64(2 * grid.size[2]).fill(1);
  const species = waves.map((wave, index) => {
    const answer = exact[index].map((value, node) => value * Math.exp(wave.charge * potential[node]));
    const levels = arena.copy(answer.map((level, node) => (open[node] ? mean : level)));
    liftShell(grid, answer)(levels);
    const supply = supplyOf(arena, domain, wall, open, outer, wave);
    return { charge: wave.charge, rate: wave.charge, diffusion, levels, supply };
  });
  const source = await poissonSource(arena, domain, scheme, outer, waves);
  const drift = arena.own(new DriftSolver(job, pathways));
  const state = {
    pathways,
    drift,
    system: scheme.system,
    source,
    density: DENSITY * spacing ** 2,
    species,
    x,
  };
  await solveCoupled(job, state, { coupling, tolerance: 1e-6, warm: false });

  const rms = (errorAt: (node: number) => number): number =>
    Math.sqrt(x.reduce((sum, _, node) => sum + errorAt(node) ** 2, 0) / x.length);
  return [
    rms((node) => x[node] - potential[node]),
    ...species.map(({ rate, levels }, index) =>
      rms((node) => levels[node] * Math.exp(-rate * x[node]) - exact[index][node]),
    ),
  ];
}
