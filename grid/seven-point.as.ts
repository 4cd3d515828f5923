import { Span } from '../core/parallel/span.as';

/** See `SevenPoint` in seven-point.ts. */
@unmanaged
export class SevenPointArrays {
  nx: i32;
  ny: i32;
  nz: i32;
  xFaces: Span<f32>;
  yFaces: Span<f32>;
  zFaces: Span<f32>;
  diagonal: Span<f32>;
}

/** Two single-precision values as doubles. */
export function widened(values: Span<f32>, at: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(values.address(at)));
}

/** What leaves the nodes `at` and `at` + 1, which hold `centre`, along one axis. */
export function outflow(faces: Span<f32>, x: Span<f64>, at: i32, stride: i32, centre: v128): v128 {
  return f64x2.add(
    f64x2.mul(widened(faces, at), f64x2.sub(centre, x.lanes(at + stride))),
    f64x2.mul(widened(faces, at - stride), f64x2.sub(centre, x.lanes(at - stride))),
  );
}

/** One plane of A x. */
export function sevenPointApply(task: i32, system: SevenPointArrays, x: Span<f64>, out: Span<f64>): void {
  const nx = system.nx;
  const plane = nx * system.ny;
  const first = task * plane;
  if (task === 0 || task === system.nz - 1) {
    out.from(first).clear(plane);
    return;
  }
  const xFaces = system.xFaces;
  const yFaces = system.yFaces;
  const zFaces = system.zFaces;
  const diagonal = system.diagonal;
  const end = first + plane - nx;
  let at = first + nx;
  do {
    const centre = x.lanes(at);
    let sum = f64x2.mul(widened(diagonal, at), centre);
    sum = f64x2.add(sum, inline.always(outflow(xFaces, x, at, 1, centre)));
    sum = f64x2.add(sum, inline.always(outflow(yFaces, x, at, nx, centre)));
    out.setLanes(at, f64x2.add(sum, inline.always(outflow(zFaces, x, at, plane, centre))));
    at += 2;
  } while (at < end);
  out.from(first).clear(nx);
  out.from(end).clear(nx);
  for (let row = first + nx; row < end; row += nx) {
    out[row] = 0;
    out[row + nx - 1] = 0;
  }
}

/** One plane of `out` = `inside` where the label is not 0, else `outside`. */
export function fillByLabel(
  task: i32,
  plane: i32,
  labels: Span<u8>,
  inside: f32,
  outside: f32,
  out: Span<f32>,
): void {
  for (let at = task * plane, end = at + plane; at < end; at++)
    out[at] = select<f32>(inside, outside, labels[at] !== 0);
}
