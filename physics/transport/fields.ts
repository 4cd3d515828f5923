// What a solved channel holds, in the units that users read.
import { meanOf } from '../../core/arrays.ts';
import { type Grid, nodeCount, nodePosition, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { SOLUTE } from '../../core/surface.ts';
import { flood } from '../../grid/flood.ts';
import { coulombField } from '../../treecode/coulomb.ts';
import type { Channel } from './channel.ts';

/** The nodes that hold values: all but the side walls. */
export function fieldGrid({ domain: { grid } }: Channel): Grid {
  const { origin, spacing, size } = grid;
  return {
    origin: vec3((axis) => origin[axis] + (axis < 2 ? spacing : 0)),
    spacing,
    size: vec3((axis) => size[axis] - (axis < 2 ? 2 : 0)),
  };
}

/** The channel's nodes that make up `block`, a box of the same lattice, in the block's order. */
export function nodesOfBlock({ domain: { grid } }: Channel, block: Grid): Int32Array {
  return Int32Array.from({ length: nodeCount(block) }, (_, node) => {
    const [i, j, k] = nodePosition(block, node).map((at, axis) =>
      Math.round((at - grid.origin[axis]) / grid.spacing),
    );
    return i + grid.size[0] * (j + grid.size[1] * k);
  });
}

/** The total potential against the upper bath, kT/e. */
export async function potentialsAt(job: Job, channel: Channel, nodes: Int32Array): Promise<Float64Array> {
  const { domain, state, potentialOffset } = channel;
  const isInside = (node: number): boolean => domain.cut.labels[node] === SOLUTE;
  const points = Float64Array.from(
    [...nodes.filter(isInside)].flatMap((node) => nodePosition(domain.grid, node)),
  );
  const coulomb = (await coulombField(job, domain, domain.molecule, points)).potentials;
  let next = 0;
  return Float64Array.from(
    nodes,
    (node) =>
      (state.x[node] + potentialOffset + (isInside(node) ? coulomb[next++] : 0)) / domain.model.thermalEnergy,
  );
}

/** Of one species, mol/L. */
export function concentrationsAt({ state }: Channel, index: number, nodes: Int32Array): Float64Array {
  const { rate, levels } = state.species[index];
  const { access } = state.pathways;
  return Float64Array.from(
    nodes,
    (node) => access[node] && access[node] * levels[node] * Math.exp(-rate * state.x[node]),
  );
}

/** Means over the pore's cross-section at one height. */
export interface ProfilePoint {
  /** Å. */
  readonly z: number;
  /** Of a disc of the cross-section's area, Å; null beyond the membrane. */
  readonly radius: number | null;
  /** kT/e. */
  readonly potential: number;
  /** Of each species, mol/L. */
  readonly concentrations: readonly number[];
}

/** Å. In the baths a profile follows a disc of this radius. */
const BATH_RADIUS = 3;

/** The node of plane `k` through which a plain conductor would carry the most. */
export function busiestNode({ domain: { cut }, pathways: { open }, shares }: Channel, k: number): number {
  const plane = cut.nx * cut.ny;
  let [best, most] = [0, -Infinity];
  for (let node = k * plane; node < (k + 1) * plane; node++) {
    const next = k < cut.nz - 1 ? node + plane : node - plane;
    const drop = open[node] && open[next] ? Math.abs(shares[node] - shares[next]) : -Infinity;
    if (drop > most) [best, most] = [node, drop];
  }
  return best;
}

export async function poreProfile(job: Job, channel: Channel): Promise<ProfilePoint[]> {
  const { grid, membrane } = channel.domain;
  const [nx, ny, nz] = grid.size;
  const sheet: Grid = { ...grid, size: [nx, ny, 1] };
  const profile: ProfilePoint[] = [];
  for (let k = 0; k < nz; k++) {
    const z = grid.origin[2] + grid.spacing * k;
    const isInPore = z > membrane.zMin && z < membrane.zMax;
    const first = k * nx * ny;
    const seed = busiestNode(channel, k) - first;
    const isNear = (at: number): boolean =>
      grid.spacing * Math.hypot((at % nx) - (seed % nx), Math.floor(at / nx) - Math.floor(seed / nx)) <=
      BATH_RADIUS;
    const section = flood(
      sheet,
      [seed],
      (at) => channel.pathways.open[first + at] === 1 && (isInPore || isNear(at)),
    );
    const nodes = Int32Array.from(section.keys(), (at) => first + at).filter((_, at) => section[at]);
    profile.push({
      z,
      radius: isInPore ? grid.spacing * Math.sqrt(nodes.length / Math.PI) : null,
      potential: meanOf(await potentialsAt(job, channel, nodes)),
      concentrations: channel.state.species.map((_, index) =>
        meanOf(concentrationsAt(channel, index, nodes)),
      ),
    });
  }
  return profile;
}
