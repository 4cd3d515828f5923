// Labels any box of nodes from the crossings alone: along x, the label flips at each one.
import { Span } from '../../core/parallel/span.as';
import { SesCrossings } from './crossings.as';

/** A box of nodes: its first one on the lattice, and their number along each axis. */
@unmanaged
export class SesNodeBox {
  i: i32;
  j: i32;
  k: i32;
  nx: i32;
  ny: i32;
  nz: i32;
}

export function sesMarkFlips(_task: i32, crossings: SesCrossings, box: SesNodeBox, labels: Span<u8>): void {
  for (let at = 0; at < crossings.count; at++) {
    if (crossings.axes[at] !== 0) continue;
    const i = max(0, crossings.nodes[3 * at] + 1 - box.i);
    const j = crossings.nodes[3 * at + 1] - box.j;
    const k = crossings.nodes[3 * at + 2] - box.k;
    if (i < box.nx && j >= 0 && j < box.ny && k >= 0 && k < box.nz)
      labels[i + box.nx * (j + box.ny * k)] ^= 1;
  }
}

/** One task a plane. */
export function sesSweepFlips(task: i32, box: SesNodeBox, labels: Span<u8>): void {
  const nx = box.nx;
  for (let j = 0; j < box.ny; j++) {
    const row = labels.from(nx * (j + box.ny * task));
    let label: u8 = 0;
    for (let i = 0; i < nx; i++) {
      label ^= row[i];
      row[i] = label;
    }
  }
}
