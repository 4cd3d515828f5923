// How fine a graded surface is where: a few lattices, each of which gives way to a finer one nearer to a focus.
import { plus } from '../../../core/arrays.ts';
import { type Lattice, vec3 } from '../../../core/geometry.ts';
import type { Arena } from '../../../core/parallel/arena.ts';
import type { Solution } from '../../../core/solution.ts';
import type { Patch, Tier } from '../../../core/surface.ts';
import type { Shape } from '../../../eses/shape.ts';
import type { Grading } from '../solute.ts';
import type { Focus } from './focus.ts';

/**
 * After the first tier, from coarse to fine: each one's spacing as a share of that one's, and the Å from the focus over
 * which it fades. The fades do not narrow with the spacing, or their own error would fall more slowly than the rest.
 */
const FINE_TIERS = [
  { size: 0.6, from: 6, to: 11 },
  { size: 0.34, from: 2.5, to: 5.2 },
];

/** The finest spacing as a share of the coarsest. */
export const FINEST_SIZE = FINE_TIERS[FINE_TIERS.length - 1].size;

/** A cell's diagonal: a crossing's weight needs the triangles this many spacings around it. */
const MESH_MARGIN = Math.sqrt(3);

/** In spacings, from one tier's origin to the next, so that no two share a line. */
const TIER_OFFSET = [0.31, 0.57, 0.83];

/** Where a tier and all finer ones go from the whole weight to none, Å from the focus. */
interface Fade {
  readonly spacing: number;
  readonly from: number;
  readonly to: number;
}

function fadesOf(coarsest: number): Fade[] {
  return FINE_TIERS.map(({ size, from, to }) => ({ spacing: size * coarsest, from, to }));
}

function sharesAt(distances: Float64Array, { from, to }: Fade): Float64Array {
  const shares = new Float64Array(distances.length);
  for (let at = 0; at < shares.length; at++) {
    const t = Math.min(1, Math.max(0, (to - distances[at]) / (to - from)));
    shares[at] = t * t * (3 - 2 * t);
  }
  return shares;
}

async function tierOf(
  focus: Focus,
  patch: Patch,
  own: Fade | undefined,
  finer: Fade | undefined,
): Promise<Tier> {
  const { positions, count } = patch.crossings;
  const distances = await focus.distancesTo(positions, (own ?? finer)?.to ?? 0);
  const whole = own ? sharesAt(distances, own) : new Float64Array(count).fill(1);
  const ceded = finer ? sharesAt(distances, finer) : new Float64Array(count);
  return { patch, shares: plus(whole, -1, ceded), ceded };
}

/** From coarse to fine. They end with `arena`. */
async function tiersAround(arena: Arena, focus: Focus, shape: Shape, coarsest: Patch): Promise<Tier[]> {
  const { origin } = coarsest.lattice;
  const fades = fadesOf(coarsest.lattice.spacing);
  const tiers = [await tierOf(focus, coarsest, undefined, fades[0])];
  for (const [tier, fade] of fades.entries()) {
    const { spacing, to } = fade;
    const lattice: Lattice = {
      origin: vec3((axis) => origin[axis] + (tier + 1) * TIER_OFFSET[axis] * spacing),
      spacing,
    };
    const region = { reach: to + MESH_MARGIN * spacing, distancesTo: focus.distancesTo.bind(focus) };
    if (!shape.sampleWithin) throw new Error('a given mesh cannot be graded');
    const patch = arena.own(await shape.sampleWithin(lattice, region));
    if (patch.crossings.count === 0) break;
    tiers.push(await tierOf(focus, patch, fade, fades[tier + 1]));
  }
  return tiers;
}

/** @param parents solutions with the same focus, lattice and settings, of which the solve is to be a change */
export function gradingAround(focus: Focus, parents: readonly Solution[] = []): Grading {
  return async (arena, shape, problem) => {
    const { surface, model } = problem;
    // Which voids are closed, and so to be filled, is for the finer tiers to say.
    const coarsest = model.cavities === 'fill' ? arena.own(await shape.sample(surface.lattice)) : surface;
    const tiers = await tiersAround(arena, focus, shape, coarsest);
    return { ...problem, tiers, components: coarsest.components, parents };
  };
}

/** About how many times as many nodes a graded surface has as its coarsest lattice, by the atoms that lie in each tier. */
export async function gradingFactor(focus: Focus, atoms: Float64Array, coarsest: number): Promise<number> {
  const fades = fadesOf(coarsest);
  const distances = await focus.distancesTo(atoms, fades[0].to);
  const shareWithin = (reach: number): number =>
    distances.filter((each) => each < reach).length / distances.length;
  return fades.reduce((factor, { spacing, to }) => factor + shareWithin(to) * (coarsest / spacing) ** 2, 1);
}
