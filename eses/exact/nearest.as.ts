// biome-ignore-all lint/suspicious/noAssignInExpressions: kernels have no iterators to walk the tree with
import { NONE } from '../constants';
import { SesBlocks } from '../lattice/blocks.as';
import { isFilled } from '../lattice/filled.as';
import { probeX, probeY, probeZ } from './arc.as';
import { SesShape, TIE } from './shape.as';

/** For searches that fill no cavity. */
export const NO_FILLING = changetype<SesBlocks>(0);

/**
 * Sets the probe to the nearest point on the border of the accessible set, and returns its distance, or
 * infinity if none is within `reach`. Stops at the first within `enough`. Passes over the cavities of `filling`.
 */
export function nearestProbe(
  shape: SesShape,
  filling: SesBlocks,
  x: f64,
  y: f64,
  z: f64,
  reach: f64,
  enough: f64,
): f64 {
  const tree = shape.tree;
  const boxes = shape.exposedBoxes;
  const home = tree.leafNear(boxes, x, y, z);
  let best = reach;
  let bestAtom = NONE;
  let bestArc = NONE;
  let deepest = -Infinity;
  for (let leaf = 0; (leaf = tree.nextLeaf(boxes, leaf, home, x, y, z, best)); ) {
    for (let atom = tree.start(leaf), end = tree.start(leaf + 1); atom < end; atom++) {
      if (!shape.isExposed(atom)) continue;
      const distance = sqrt(tree.ball(atom).distanceSquared(x, y, z));
      const height = distance - tree.ball(atom).radius;
      // Where the probe just fits between two atoms, the one that holds the point wins.
      const gap = height > 0 ? height + TIE / 2 : -height;
      if (gap >= best) continue;
      // Within the atoms, only the one that holds the point deepest can have a free place straight above it.
      const mayBeConvex = deepest <= TIE || -height >= deepest - TIE;
      if (-height > deepest) deepest = -height;
      if (
        mayBeConvex &&
        shape.placeProbe(atom, x, y, z, distance) &&
        !isFilled(filling, probeX, probeY, probeZ)
      ) {
        best = gap;
        bestAtom = atom;
        bestArc = NONE;
        continue;
      }
      for (let arc = shape.arcStarts[atom], last = arc + shape.arcCounts[atom]; arc < last; arc++) {
        if (!shape.arc(arc).mayReach(x, y, z, best)) continue;
        const apart = shape.arc(arc).distanceSquared(x, y, z);
        if (apart >= best * best) continue;
        if (filling !== NO_FILLING) {
          shape.arc(arc).placeProbe(x, y, z);
          if (isFilled(filling, probeX, probeY, probeZ)) continue;
        }
        best = sqrt(apart);
        bestAtom = atom;
        bestArc = arc;
      }
    }
    if (bestAtom !== NONE && best <= enough) break;
  }
  if (bestAtom === NONE) return Infinity;
  if (bestArc !== NONE) shape.arc(bestArc).placeProbe(x, y, z);
  else shape.placeProbe(bestAtom, x, y, z, sqrt(tree.ball(bestAtom).distanceSquared(x, y, z)));
  return best;
}
