import { Span } from '../../core/parallel/span.as';
import { SidedField } from './sided.as';

/** Trilinear interpolation among the corners of a cell that are on `side`; 0 if none is. */
function sidedTrilinear(field: SidedField, side: u8, x: f64, y: f64, z: f64): f64 {
  const cut = field.cut;
  const i = min(<i32>x, cut.nx - 2);
  const j = min(<i32>y, cut.ny - 2);
  const k = min(<i32>z, cut.nz - 2);
  const t = x - <f64>i;
  let sum: f64 = 0;
  let total: f64 = 0;
  for (let line = 0; line < 4; line++) {
    const node = i + cut.nx * (j + (line & 1) + cut.ny * (k + (line >> 1)));
    // The floor lets the other corners speak where the point sits on a node of the other side.
    const weight = (1 - abs(y - <f64>(j + (line & 1)))) * (1 - abs(z - <f64>(k + (line >> 1)))) + 1e-6;
    const low = cut.labels[node] === side ? weight * (1 - t + 1e-6) : 0;
    const high = cut.labels[node + 1] === side ? weight * (t + 1e-6) : 0;
    sum += low * field.values[node] + high * field.values[node + 1];
    total += low + high;
  }
  return total > 0 ? sum / total : 0;
}

function clamped(position: f64, origin: f64, spacing: f64, size: i32): f64 {
  return max(0, min(<f64>(size - 1), (position - origin) / spacing));
}

/** One plane of a rough copy of `from` onto the box of `to`, as a first guess. */
export function fieldTransfer(task: i32, from: SidedField, to: SidedField): void {
  const source = from.cut;
  const target = to.cut;
  const z = clamped(to.originZ + target.spacing * <f64>task, from.originZ, source.spacing, source.nz);
  for (let j = 0; j < target.ny; j++) {
    const y = clamped(to.originY + target.spacing * <f64>j, from.originY, source.spacing, source.ny);
    const first = target.nx * (j + target.ny * task);
    const values: Span<f64> = to.values.from(first);
    for (let i = 0; i < target.nx; i++) {
      const x = clamped(to.originX + target.spacing * <f64>i, from.originX, source.spacing, source.nx);
      values[i] = sidedTrilinear(from, target.labels[first + i], x, y, z);
    }
  }
}
