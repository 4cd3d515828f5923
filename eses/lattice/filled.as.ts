import { squared } from '../../core/geometry.as';
import { NONE } from '../constants';
import { SesBlocks } from './blocks.as';

function isSealed(blocks: SesBlocks, i: i32, j: i32, k: i32): bool {
  const cut = blocks.cutBefore(i, j, k);
  return cut !== NONE && blocks.sealed[blocks.cutComponents[cut]] !== 0;
}

/**
 * Whether a probe's centre lies in a cavity of `blocks`, if those are given. The nearest solvent node tells,
 * which is inside the probe unless the lattice is coarse. A void with no such node near it counts as a cavity.
 */
export function isFilled(blocks: SesBlocks, x: f64, y: f64, z: f64): bool {
  if (changetype<usize>(blocks) === 0) return false;
  const u = (x - blocks.originX) / blocks.spacing;
  const v = (y - blocks.originY) / blocks.spacing;
  const w = (z - blocks.originZ) / blocks.spacing;
  if (max(abs(u), max(abs(v), abs(w))) > i32.MAX_VALUE / 2) return false;
  for (let reach = 0; reach <= 2; reach++) {
    let least = Infinity;
    let sealed = false;
    for (let k = <i32>nearest(w) - reach; k <= <i32>nearest(w) + reach; k++) {
      for (let j = <i32>nearest(v) - reach; j <= <i32>nearest(v) + reach; j++) {
        for (let i = <i32>nearest(u) - reach; i <= <i32>nearest(u) + reach; i++) {
          const apart = squared(u - i, v - j, w - k);
          if (apart >= least || blocks.isSolute(i, j, k)) continue;
          least = apart;
          sealed = isSealed(blocks, i, j, k);
        }
      }
    }
    if (least < Infinity) return sealed;
  }
  return true;
}
