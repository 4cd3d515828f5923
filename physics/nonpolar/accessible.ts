// The solvent-accessible area of each atom, exactly: each neighbour hides a cap of its ball, and the area of the rest
// follows from the arcs that bound it (Richmond 1984). So does its gradient.
import { largestOf } from '../../core/arrays.ts';
import { cross, dot, pointAt, type Vec3, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import { Neighbours } from '../../core/neighbours.ts';

export interface AccessibleArea {
  /** Å². The walls of cavities count. */
  readonly areas: Float64Array;
  /** Of their sum: x, y, z for each atom, Å. */
  readonly gradient: Float64Array;
}

/** The part of a unit sphere that lies within a neighbour's ball. */
interface Cap {
  readonly neighbour: number;
  /** To the neighbour, Å. */
  readonly distance: number;
  /** Its axis. */
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** Of its half angle. */
  readonly cosine: number;
  readonly sine: number;
}

const TURN = 2 * Math.PI;
/** Rims nearer than this are one, and the first cap has it. Atoms in a row, or listed twice, make such rims. */
const SAME_RIM = 1e-9;
/** Of a piece of an arc, in radians. The triangles under a longer one would be ambiguous. */
const LONGEST_PIECE = Math.PI / 2;
const ATOMS_PER_CHECKPOINT = 256;

/** Signed, of the spherical triangle between three unit vectors (van Oosterom and Strackee 1983). */
function solidAngle(a: Vec3, b: Vec3, c: Vec3): number {
  return 2 * Math.atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
}

/** Two unit vectors that make a right-handed frame with a cap's axis (Duff et al. 2017). */
function frameAround({ x, y, z }: Cap): [Vec3, Vec3] {
  const sign = z < 0 ? -1 : 1;
  const scale = -1 / (sign + z);
  return [
    [1 + sign * x * x * scale, sign * x * y * scale, -sign * x],
    [x * y * scale, sign + y * y * scale, -y],
  ];
}

/** The cosine of the angle between two axes. Spelt out, since this is where the time goes. */
const between = (one: Cap, other: Cap): number => one.x * other.x + one.y * other.y + one.z * other.z;

/** The largest first, without those that lie within another. */
function outermost(caps: Cap[]): Cap[] {
  const kept: Cap[] = [];
  for (const cap of caps.sort((one, other) => one.cosine - other.cosine)) {
    let at = 0;
    while (
      at < kept.length &&
      between(cap, kept[at]) < cap.cosine * kept[at].cosine + cap.sine * kept[at].sine - SAME_RIM
    )
      at++;
    if (at === kept.length) kept.push(cap);
  }
  return kept;
}

/** The arcs, less one of `length` that starts at `start` and may run on past a whole turn. */
function without(arcs: readonly number[], start: number, length: number): number[] {
  const left: number[] = [];
  const end = start + length;
  for (let at = 0; at < arcs.length; at += 2) {
    const from = Math.max(arcs[at], end - TURN);
    const to = arcs[at + 1];
    if (from < Math.min(to, start)) left.push(from, Math.min(to, start));
    if (Math.max(from, end) < to) left.push(Math.max(from, end), to);
  }
  return left;
}

/** The angles, from `u` towards `v`, between which no other cap hides the rim of this one. */
function openArcs(cap: Cap, caps: readonly Cap[], u: Vec3, v: Vec3): number[] {
  // From and to of each arc, in rising order. Few are left after the largest caps, and mostly none.
  let open = [0, TURN];
  for (let at = 0; at < caps.length && open.length > 0; at++) {
    const other = caps[at];
    if (other === cap) continue;
    // The rim lies in the other where x cos φ + y sin φ > level.
    const x = cap.sine * (u[0] * other.x + u[1] * other.y + u[2] * other.z);
    const y = cap.sine * (v[0] * other.x + v[1] * other.y + v[2] * other.z);
    const level = other.cosine - cap.cosine * between(cap, other);
    const swing = Math.sqrt(x * x + y * y);
    if (level <= SAME_RIM - swing) return [];
    if (level >= swing) continue;
    const half = Math.acos(level / swing);
    const from = Math.atan2(y, x) - half;
    open = without(open, from < 0 ? from + TURN : from, 2 * half);
  }
  return open;
}

/** The solid angle that the caps leave open on a ball of `radius`. Adds the gradient of that area to `gradient`. */
function openAngle(atom: number, radius: number, caps: readonly Cap[], gradient: Float64Array): number {
  if (caps.length === 0) return 2 * TURN;
  // Triangles fan out from this point. They are singular only opposite it, which the largest cap hides.
  const pole = [-caps[0].x, -caps[0].y, -caps[0].z] as const;
  let angle = 0;
  for (const cap of caps) {
    const [u, v] = frameAround(cap);
    const arcs = openArcs(cap, caps, u, v);
    if (arcs.length === 0) continue;
    const { cosine, sine, distance, neighbour } = cap;
    const axis = [cap.x, cap.y, cap.z] as const;
    const rimAt = (phi: number): Vec3 =>
      vec3((at) => cosine * axis[at] + sine * (Math.cos(phi) * u[at] + Math.sin(phi) * v[at]));
    for (let arc = 0; arc < arcs.length; arc += 2) {
      const [from, to] = arcs.slice(arc, arc + 2);
      const pieces = Math.ceil((to - from) / LONGEST_PIECE);
      const step = (to - from) / pieces;
      for (let piece = 0; piece < pieces; piece++) {
        const [a, b] = [rimAt(from + piece * step), rimAt(from + (piece + 1) * step)];
        // The triangle under the chord, and the sliver between the chord and the rim.
        angle -= solidAngle(pole, a, b) + step * (1 - cosine) - solidAngle(axis, a, b);
      }
      for (let at = 0; at < 3; at++) {
        const across = (Math.sin(to) - Math.sin(from)) * u[at] - (Math.cos(to) - Math.cos(from)) * v[at];
        const along = (to - from) * (radius * cosine - distance) * axis[at];
        const slope = (-radius / distance) * (along + radius * sine * across);
        gradient[3 * neighbour + at] += slope;
        gradient[3 * atom + at] -= slope;
      }
    }
  }
  // The sum is known up to the whole sphere, and must lie between 0 and what the largest cap leaves.
  const slack = Math.PI * (1 - caps[0].cosine);
  return Math.max(0, angle - 2 * TURN * Math.floor((angle + slack) / (2 * TURN)));
}

/**
 * Of the balls that the centre of a probe cannot enter. An atom of radius 0 has none.
 * @param atoms those to measure. Default: all
 */
export async function accessibleArea(
  job: Job,
  { positions, radii }: Pick<Molecule, 'positions' | 'radii'>,
  probe: number,
  atoms?: readonly number[],
): Promise<AccessibleArea> {
  const balls = [...radii.keys()].filter((atom) => radii[atom] > 0);
  const largest = largestOf(radii) + probe;
  const neighbours = new Neighbours(positions, 2 * largest, balls);
  const areas = new Float64Array(radii.length);
  const gradient = new Float64Array(positions.length);
  const measure = (atom: number): void => {
    const [centre, radius] = [pointAt(positions, atom), radii[atom] + probe];
    const caps: Cap[] = [];
    const isBuried = neighbours.around(atom, (neighbour, squared) => {
      const distance = Math.sqrt(squared);
      const other = radii[neighbour] + probe;
      if (distance === 0) return other > radius || (other === radius && neighbour < atom);
      const cosine = (squared + radius ** 2 - other ** 2) / (2 * distance * radius);
      if (Math.abs(cosine) >= 1) return cosine < 0;
      const x = (positions[3 * neighbour] - centre[0]) / distance;
      const y = (positions[3 * neighbour + 1] - centre[1]) / distance;
      const z = (positions[3 * neighbour + 2] - centre[2]) / distance;
      caps.push({ neighbour, distance, x, y, z, cosine, sine: Math.sqrt(1 - cosine ** 2) });
      return false;
    });
    if (!isBuried) areas[atom] = radius ** 2 * openAngle(atom, radius, outermost(caps), gradient);
  };
  const measured = atoms?.filter((atom) => radii[atom] > 0) ?? balls;
  for (let first = 0; first < measured.length; first += ATOMS_PER_CHECKPOINT) {
    await job.checkpoint();
    measured.slice(first, first + ATOMS_PER_CHECKPOINT).forEach(measure);
  }
  return { areas, gradient };
}
