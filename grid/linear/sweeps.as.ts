import { Span } from '../../core/parallel/span.as';
import { SevenPointArrays } from '../seven-point.as';

function centreWeight(system: SevenPointArrays, at: i32): f64 {
  const x = <f64>system.xFaces[at] + system.xFaces[at - 1];
  const y = <f64>system.yFaces[at] + system.yFaces[at - system.nx];
  return x + y + system.zFaces[at] + system.zFaces[at - system.nx * system.ny] + system.diagonal[at];
}

function fromBelow(system: SevenPointArrays, x: Span<f64>, at: i32): f64 {
  const nx = system.nx;
  const down = at - nx * system.ny;
  return (
    system.zFaces[down] * x[down] + system.yFaces[at - nx] * x[at - nx] + system.xFaces[at - 1] * x[at - 1]
  );
}

function fromAbove(system: SevenPointArrays, x: Span<f64>, at: i32): f64 {
  const nx = system.nx;
  return (
    system.zFaces[at] * x[at + nx * system.ny] +
    system.yFaces[at] * x[at + nx] +
    system.xFaces[at] * x[at + 1]
  );
}

/** Over-relaxes the nodes of one colour on an interior plane. */
export function overRelax(
  task: i32,
  system: SevenPointArrays,
  colour: i32,
  omega: f64,
  rhs: Span<f64>,
  x: Span<f64>,
): void {
  const k = task + 1;
  for (let j = 1; j < system.ny - 1; j++) {
    const row = (k * system.ny + j) * system.nx;
    const end = row + system.nx - 1;
    for (let at = row + 1 + ((j + k + colour) & 1); at < end; at += 2) {
      const sum = rhs[at] + inline.always(fromBelow(system, x, at)) + inline.always(fromAbove(system, x, at));
      x[at] += omega * (sum / inline.always(centreWeight(system, at)) - x[at]);
    }
  }
}

/** Jacobi's preconditioner on an interior plane. */
export function divideByCentre(
  task: i32,
  system: SevenPointArrays,
  residual: Span<f64>,
  out: Span<f64>,
): void {
  for (let j = 1; j < system.ny - 1; j++) {
    const row = ((task + 1) * system.ny + j) * system.nx;
    for (let at = row + 1, end = row + system.nx - 1; at < end; at++)
      out[at] = residual[at] / inline.always(centreWeight(system, at));
  }
}

/**
 * The inverse pivots of the incomplete Cholesky factors, in one task. The share `compensation` of the fill that
 * is dropped goes to the diagonal instead (Gustafsson 1978).
 */
export function factorIncomplete(
  _task: i32,
  system: SevenPointArrays,
  compensation: f64,
  inverses: Span<f32>,
): void {
  const nx = system.nx;
  const ny = system.ny;
  const nz = system.nz;
  for (let k = 1; k < nz - 1; k++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let i = 1; i < nx - 1; i++) {
        const at = (k * ny + j) * nx + i;
        let pivot = centreWeight(system, at);
        for (let axis = 0; axis < 3; axis++) {
          const earlier = at - (axis === 0 ? 1 : axis === 1 ? nx : nx * ny);
          const x: f64 = axis === 0 || i < nx - 2 ? system.xFaces[earlier] : 0;
          const y: f64 = axis === 1 || j < ny - 2 ? system.yFaces[earlier] : 0;
          const z: f64 = axis === 2 || k < nz - 2 ? system.zFaces[earlier] : 0;
          const link = axis === 0 ? x : axis === 1 ? y : z;
          pivot -= link * (link + compensation * (x + y + z - link)) * inverses[earlier];
        }
        inverses[at] = <f32>(1 / pivot);
      }
    }
  }
}

/** The sweep forward and the sweep back, in one task: each node waits for the one before. The shell of `out` is 0. */
export function solveIncomplete(
  _task: i32,
  system: SevenPointArrays,
  inverses: Span<f32>,
  residual: Span<f64>,
  out: Span<f64>,
): void {
  const first = system.nx * system.ny;
  const last = first * (system.nz - 1) - 1;
  let at = first;
  do out[at] = (residual[at] + inline.always(fromBelow(system, out, at))) * inverses[at];
  while (++at <= last);
  at = last;
  do out[at] += inline.always(fromAbove(system, out, at)) * inverses[at];
  while (--at >= first);
}
