import { NO_ATOM, type Surface } from '../core/surface.ts';

/** 0 on a convex patch, 1 on a toroidal one and 2 on a concave one. */
export function patchKind(contacts: Int32Array, point: number): number {
  return Number(contacts[3 * point + 1] !== NO_ATOM) + Number(contacts[3 * point + 2] !== NO_ATOM);
}

/** Å². */
export interface PatchAreas {
  readonly convex: number;
  readonly toroidal: number;
  readonly concave: number;
}

export function patchAreas({ crossings: { count, contacts, weights } }: Surface): PatchAreas {
  const sums = new Float64Array(3);
  for (let at = 0; at < count; at++) sums[patchKind(contacts, at)] += weights[at];
  return { convex: sums[0], toroidal: sums[1], concave: sums[2] };
}
