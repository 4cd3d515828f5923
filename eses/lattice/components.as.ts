import { squared } from '../../core/geometry.as';
import { Span } from '../../core/parallel/span.as';
import { MOMENT_DOUBLES, NONE } from '../constants';
import { SesBlocks } from './blocks.as';
import { SesCrossings } from './crossings.as';

/** What is known of each component. Volumes and node counts are negative for a cavity. */
@unmanaged
export class SesSurvey {
  count: i32;
  /** Its crossing that lies lowest on a line along x, and the component met next below that, or `NONE`. */
  lowest: Span<i32>;
  behind: Span<i32>;
  nodeCounts: Span<f64>;
  /** Whether it has a convex crossing. */
  touchesAtom: Span<u8>;
  areas: Span<f64>;
  volumes: Span<f64>;
  moments: Span<f64>;
}

/** Sums over a component's crossings, with positions taken from its lowest one. */
@unmanaged
class Moments {
  x: f64;
  y: f64;
  z: f64;
  normalX: f64;
  normalY: f64;
  normalZ: f64;
  flux: f64;
  spread: f64;
  /** The length of the lattice lines inside, Å. */
  chords: f64;
}

/**
 * Root-mean-square radii, in spacings, between which the divergence theorem gives the better volume. Its error grows
 * with the lever arm, and it fails on a few crossings; the chords' sum depends on neither.
 */
const SMALLEST_FOR_FLUX: f64 = 1.5;
const LARGEST_FOR_FLUX: f64 = 32;

function momentsOf(survey: SesSurvey, component: i32): Moments {
  return changetype<Moments>(survey.moments.address(MOMENT_DOUBLES * component));
}

function addCrossing(survey: SesSurvey, component: i32, crossings: SesCrossings, cut: i32): void {
  const sums = momentsOf(survey, component);
  const base = crossings.positions.from(3 * survey.lowest[component]);
  const position = crossings.positions.from(3 * cut);
  const normal = crossings.normals.from(3 * cut);
  const x = position[0] - base[0];
  const y = position[1] - base[1];
  const z = position[2] - base[2];
  const weight = crossings.weights[cut];
  const axis = <i32>crossings.axes[cut];
  const outward: f64 = crossings.lowerLabels[cut] ? 1 : -1;
  survey.areas[component] += weight;
  sums.x += weight * x;
  sums.y += weight * y;
  sums.z += weight * z;
  sums.normalX += weight * normal[0];
  sums.normalY += weight * normal[1];
  sums.normalZ += weight * normal[2];
  sums.flux += weight * (x * normal[0] + y * normal[1] + z * normal[2]);
  sums.spread += weight * squared(x, y, z);
  sums.chords += outward * (position[axis] - base[axis]);
  if (axis === 0) survey.nodeCounts[component] += outward * crossings.nodes[3 * cut];
  if (crossings.contacts[3 * cut + 1] === NONE) survey.touchesAtom[component] = 1;
}

function volumeOf(sums: Moments, area: f64, spacing: f64): f64 {
  const radius = sqrt(sums.spread / area - squared(sums.x, sums.y, sums.z) / (area * area)) / spacing;
  if (radius > SMALLEST_FOR_FLUX && radius < LARGEST_FOR_FLUX)
    return (sums.flux - (sums.x * sums.normalX + sums.y * sums.normalY + sums.z * sums.normalZ) / area) / 3;
  return (sums.chords * spacing * spacing) / 3;
}

export function sesSurveyComponents(
  _task: i32,
  blocks: SesBlocks,
  crossings: SesCrossings,
  survey: SesSurvey,
): void {
  const nodes = crossings.nodes;
  for (let component = 0; component < survey.count; component++) survey.lowest[component] = NONE;
  for (let cut = 0; cut < crossings.count; cut++) {
    if (crossings.axes[cut] !== 0) continue;
    const component = blocks.cutComponents[cut];
    const lowest = survey.lowest[component];
    if (lowest === NONE || nodes[3 * cut] < nodes[3 * lowest]) survey.lowest[component] = cut;
  }
  for (let cut = 0; cut < crossings.count; cut++)
    addCrossing(survey, blocks.cutComponents[cut], crossings, cut);
  for (let component = 0; component < survey.count; component++) {
    const node = nodes.from(3 * survey.lowest[component]);
    const before = blocks.cutBefore(node[0], node[1], node[2]);
    survey.behind[component] = before === NONE ? NONE : blocks.cutComponents[before];
    survey.volumes[component] = volumeOf(
      momentsOf(survey, component),
      survey.areas[component],
      blocks.spacing,
    );
  }
}

function moveCrossing(crossings: SesCrossings, from: i32, to: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    crossings.positions[3 * to + axis] = crossings.positions[3 * from + axis];
    crossings.normals[3 * to + axis] = crossings.normals[3 * from + axis];
    crossings.contacts[3 * to + axis] = crossings.contacts[3 * from + axis];
    crossings.nodes[3 * to + axis] = crossings.nodes[3 * from + axis];
  }
  crossings.axes[to] = crossings.axes[from];
  crossings.lowerLabels[to] = crossings.lowerLabels[from];
  crossings.fractions[to] = crossings.fractions[from];
  crossings.weights[to] = crossings.weights[from];
  crossings.owners[to] = crossings.owners[from];
}

/** Closes up the crossings of the components that have a new number. */
export function sesKeepComponents(
  _task: i32,
  blocks: SesBlocks,
  crossings: SesCrossings,
  renumbered: Span<i32>,
  keptCount: Span<i32>,
): void {
  let kept = 0;
  for (let cut = 0; cut < crossings.count; cut++) {
    const component = renumbered[blocks.cutComponents[cut]];
    if (component === NONE) continue;
    if (kept < cut) moveCrossing(crossings, cut, kept);
    crossings.components[kept++] = component;
  }
  keptCount[0] = kept;
}
