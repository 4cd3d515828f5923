import { Span } from '../../core/parallel/span.as';
import { BURIED, CROWDED } from '../constants';
import { Arc, arcAt, setProbe } from './arc.as';
import { ballAt, SesTree } from './tree.as';

/** Å. A point this near the surface is on it, and so is solvent. */
export const TIE: f64 = 1e-9;

/**
 * The border of the accessible set, where the probe's centre fits. A point is solvent if it lies within the
 * probe's radius of that set, so cusps, holes and overlapping probes need no case of their own.
 */
@unmanaged
export class SesShape {
  probe: f64;
  tree: SesTree;
  /** The tree's boxes around all atoms, and around those that the probe reaches. */
  boxes: Span<f64>;
  exposedBoxes: Span<f64>;
  /** For each atom, the neighbours that suffice to tell where on it the probe fits. */
  blockerStarts: Span<i32>;
  blockerCounts: Span<i32>;
  blockers: Span<i32>;
  /** An arc is listed once, under the smaller of its two atoms. */
  arcStarts: Span<i32>;
  arcCounts: Span<i32>;
  arcs: Span<f64>;

  @inline
  arc(index: i32): Arc {
    return arcAt(this.arcs, index);
  }

  @inline
  isExposed(atom: i32): bool {
    return this.blockerCounts[atom] !== BURIED;
  }

  /** Whether a point lies more than `depth` inside some grown atom. */
  @inline
  isDeeperThan(depth: f64, x: f64, y: f64, z: f64): bool {
    return this.tree.holdsDeeper(this.boxes, depth, x, y, z);
  }

  /** Sets the probe on `atom`, towards a point that lies `distance` from its centre, if it fits there. */
  placeProbe(atom: i32, x: f64, y: f64, z: f64, distance: f64): bool {
    const count = this.blockerCounts[atom];
    if (count === BURIED) return false;
    const balls = this.tree.balls;
    const ball = ballAt(balls, atom);
    const scale = distance > 0 ? ball.radius / distance : 0;
    const centreX = ball.x + (distance > 0 ? scale * (x - ball.x) : ball.radius);
    const centreY = ball.y + scale * (y - ball.y);
    const centreZ = ball.z + scale * (z - ball.z);
    if (count === CROWDED && this.isDeeperThan(TIE / 4, centreX, centreY, centreZ)) return false;
    const blockers = this.blockers.from(this.blockerStarts[atom]);
    for (let at = 0; at < count; at++) {
      const other = ballAt(balls, blockers[at]);
      if (other.distanceSquared(centreX, centreY, centreZ) < other.radius * (other.radius - TIE / 2))
        return false;
    }
    setProbe(centreX, centreY, centreZ, atom);
    return true;
  }
}
