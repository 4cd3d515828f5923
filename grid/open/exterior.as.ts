import { Span } from '../../core/parallel/span.as';

/** The solvent's potential on a box, and the blocks of nodes in which its sources are lumped. */
@unmanaged
export class ExteriorBlocks {
  nx: i32;
  ny: i32;
  nz: i32;
  /** 1 in the solute, 0 in the solvent. */
  labels: Span<u8>;
  values: Span<f64>;
  /** Nodes whose screening is `bulk` obey the bulk's equation, and hold no source. Negative: none does. */
  screening: Span<f32>;
  bulk: f32;
  /** (κ h)². */
  decay: f64;
  /** Nodes along a block's side, and blocks along x and y. */
  side: i32;
  columns: i32;
  rows: i32;
  /** For each block, of its positive and then its negative sources: the sum, and the sums times i, j and k. */
  moments: Span<f64>;
}

function solventValue(blocks: ExteriorBlocks, node: i32): f64 {
  return blocks.labels[node] ? 0 : blocks.values[node];
}

/** One layer of blocks: the bulk's operator, applied to the solvent's potential with 0 in the solute. */
export function lumpExterior(task: i32, blocks: ExteriorBlocks): void {
  const nx = blocks.nx;
  const ny = blocks.ny;
  const plane = nx * ny;
  const labels = blocks.labels;
  const side = blocks.side;
  for (let k = 1 + task * side; k < min(blocks.nz - 1, 1 + (task + 1) * side); k++) {
    for (let j = 1; j < ny - 1; j++) {
      const moments = blocks.moments.from(8 * blocks.columns * ((j - 1) / side + blocks.rows * task));
      for (let i = 1, node = 1 + nx * j + plane * k; i < nx - 1; i++, node++) {
        let inside: i32 = labels[node];
        inside += labels[node - 1] + labels[node + 1] + labels[node - nx] + labels[node + nx];
        inside += labels[node - plane] + labels[node + plane];
        if (inside === 7 || (inside === 0 && blocks.screening[node] === blocks.bulk)) continue;
        let source = (6 + blocks.decay) * solventValue(blocks, node);
        source -= solventValue(blocks, node - 1) + solventValue(blocks, node + 1);
        source -= solventValue(blocks, node - nx) + solventValue(blocks, node + nx);
        source -= solventValue(blocks, node - plane) + solventValue(blocks, node + plane);
        const sums = moments.from(8 * ((i - 1) / side) + (source < 0 ? 4 : 0));
        sums[0] += source;
        sums[1] += source * <f64>i;
        sums[2] += source * <f64>j;
        sums[3] += source * <f64>k;
      }
    }
  }
}
