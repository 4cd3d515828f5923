import { InputError } from '../../core/errors.ts';
import { boundsOf, centreOf, type Grid, gridAround, nodeCount, nodePosition } from '../../core/geometry.ts';
import type { Membrane } from '../../core/model.ts';
import { type Molecule, selectAtoms } from '../../core/molecule.ts';
import { flood, sideNodes } from '../../grid/flood.ts';

/** A cylinder along z that the membrane keeps out of. Lengths in Å. */
export interface Pore {
  readonly axis: readonly [x: number, y: number];
  readonly radius: number;
}

/** Å: the pixel of the molecule's shadow, and the narrowest hole in it that counts as a pore. */
const PIXEL = 0.25;
const LEAST_CLEARANCE = 0.5;
/** Å: about a turn of a helix, so that each layer holds a whole ring of the pore's wall. */
const LAYER = 5;

function shadowOf({ positions, radii }: Molecule, picture: Grid): Uint8Array {
  const shadow = new Uint8Array(nodeCount(picture));
  for (const [atom, radius] of radii.entries()) {
    const [x, y] = [0, 1].map((axis) => (positions[3 * atom + axis] - picture.origin[axis]) / PIXEL);
    const reach = radius / PIXEL;
    for (let j = Math.ceil(y - reach); j <= y + reach; j++) {
      const half = Math.sqrt(Math.max(0, reach ** 2 - (j - y) ** 2));
      const row = j * picture.size[0];
      shadow.fill(1, row + Math.ceil(x - half), row + Math.floor(x + half) + 1);
    }
  }
  return shadow;
}

/** The middle of the largest hole in the atoms' shadow along z. */
function findAxis(wall: Molecule): Pore['axis'] | undefined {
  if (wall.atomCount === 0) return undefined;
  const box = gridAround({ origin: [0, 0, 0], spacing: PIXEL }, boundsOf(wall.positions, wall.radii), 1);
  const picture: Grid = { ...box, size: [box.size[0], box.size[1], 1] };
  const shadow = shadowOf(wall, picture);
  const seen = flood(picture, sideNodes(picture), (pixel) => !shadow[pixel]);
  let largest: number[] = [];
  for (let first = 0; first < shadow.length; first++) {
    if (shadow[first] || seen[first]) continue;
    const hole: number[] = [];
    flood(picture, [first], (pixel) => !shadow[pixel] && hole.push(pixel) > 0);
    for (const pixel of hole) seen[pixel] = 1;
    if (hole.length > largest.length) largest = hole;
  }
  if (largest.length * PIXEL ** 2 < Math.PI * LEAST_CLEARANCE ** 2) return undefined;
  const mean = (axis: number): number =>
    largest.reduce((sum, pixel) => sum + nodePosition(picture, pixel)[axis], 0) / largest.length;
  return [mean(0), mean(1)];
}

/** How far the nearest atom's centre is from the axis, in the median layer. Infinite if most layers have none. */
function wallRadius(
  { positions, atomCount }: Molecule,
  { zMin, zMax }: Membrane,
  [x, y]: Pore['axis'],
): number {
  const nearest = new Float64Array(Math.ceil((zMax - zMin) / LAYER)).fill(Infinity);
  for (let at = 0; at < 3 * atomCount; at += 3) {
    const layer = Math.floor((nearest.length * (positions[at + 2] - zMin)) / (zMax - zMin));
    nearest[layer] = Math.min(nearest[layer], Math.hypot(positions[at] - x, positions[at + 1] - y));
  }
  return nearest.sort()[(nearest.length - 1) >> 1];
}

/** The pore as given, with what is missing found from the atoms. A molecule with no straight hole has none. */
export function findPore(molecule: Molecule, membrane: Membrane): Pore | undefined {
  const { positions, radii } = molecule;
  const { zMin, zMax, poreAxis, poreRadius } = membrane;
  const isInSlab = (atom: number): boolean =>
    positions[3 * atom + 2] > zMin && positions[3 * atom + 2] < zMax;
  const wall = selectAtoms(
    molecule,
    [...radii.keys()].filter((atom) => radii[atom] > 0 && isInSlab(atom)),
  );
  const axis = poreAxis ?? findAxis(wall);
  if (poreRadius !== undefined) {
    const [x, y] = axis ?? centreOf(boundsOf(positions, radii));
    return { axis: [x, y], radius: poreRadius };
  }
  const radius = axis ? wallRadius(wall, membrane, axis) : Infinity;
  if (axis && radius < Infinity) return { axis, radius };
  if (poreAxis)
    throw new InputError('too few atoms lie in the membrane to size the pore; give --pore-radius');
  return undefined;
}
