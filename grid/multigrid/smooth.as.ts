import { Span } from '../../core/parallel/span.as';
import { widened } from '../seven-point.as';
import { firstLanes, MultigridLevel, multiplyAdd } from './level.as';
import { addCorrection } from './transfer.as';

/** Gauss–Seidel on the nodes of plane `k` whose i + j + k has the parity `colour`. */
function relaxPlane(level: MultigridLevel, k: i32, colour: i32): void {
  const nx = level.system.nx;
  const ny = level.system.ny;
  const plane = nx * ny;
  const xFaces = level.system.xFaces;
  const yFaces = level.system.yFaces;
  const zFaces = level.system.zFaces;
  const diagonal = level.system.diagonal;
  const x = level.x;
  const rhs = level.rhs;
  for (let j = 1; j < ny - 1; j++) {
    const first = k * plane + j * nx + 1;
    const end = first + nx - 2;
    let chosen = (j + k + colour) & 1 ? i32x4(-1, 0, -1, 0) : i32x4(0, -1, 0, -1);
    let left = x.lanes(first - 1);
    for (let at = first; at < end; at += 4) {
      if (at + 4 > end) chosen = v128.and(chosen, firstLanes(end - at));
      const west = xFaces.lanes(at - 1);
      const east = xFaces.lanes(at);
      let sum = multiplyAdd(multiplyAdd(rhs.lanes(at), west, left), east, x.lanes(at + 1));
      let centre = f32x4.add(diagonal.lanes(at), f32x4.add(west, east));
      const south = yFaces.lanes(at - nx);
      const north = yFaces.lanes(at);
      sum = multiplyAdd(multiplyAdd(sum, south, x.lanes(at - nx)), north, x.lanes(at + nx));
      centre = f32x4.add(centre, f32x4.add(south, north));
      const down = zFaces.lanes(at - plane);
      const up = zFaces.lanes(at);
      sum = multiplyAdd(multiplyAdd(sum, down, x.lanes(at - plane)), up, x.lanes(at + plane));
      centre = f32x4.add(centre, f32x4.add(down, up));
      // Loaded before the store that it overlaps, which would stall it.
      left = x.lanes(at + 3);
      const connected = v128.and(chosen, f32x4.gt(centre, f32x4.splat(0)));
      x.setLanes(at, v128.bitselect(f32x4.div(sum, centre), x.lanes(at), connected));
    }
  }
}

function narrow(source: Span<f64>, out: Span<f32>, count: i32): void {
  for (let at = 0; at + 2 <= count; at += 2)
    v128.store64_lane(out.address(at), f32x4.demote_f64x2_zero(source.lanes(at)), 0);
  out[count - 1] = <f32>source[count - 1];
}

function widen(source: Span<f32>, out: Span<f64>, count: i32): void {
  for (let at = 0; at + 2 <= count; at += 2) out.setLanes(at, widened(source, at));
  out[count - 1] = source[count - 1];
}

/** A run of half sweeps: from x = 0 on the way down, and after the coarse correction on the way up. */
@unmanaged
export class MultigridPass {
  level: MultigridLevel;
  halfSweeps: i32;
  planesPerSlab: i32;
  /** Not given on the way down. */
  correction: Span<f32>;
  /** On the finest level: the right side on the way down, and the result on the way up. */
  vector: Span<f64>;
}

/** Stage 0 prepares a plane, and each later one is a half sweep. The way up reverses the colours. */
function runStage(pass: MultigridPass, stage: i32, k: i32): void {
  const level = pass.level;
  if (k < 1 || k >= level.system.nz - 1) return;
  const plane = level.system.nx * level.system.ny;
  const rising = pass.correction.given;
  if (stage > 0) {
    relaxPlane(level, k, (stage + <i32>rising) & 1);
    if (rising && stage === pass.halfSweeps && pass.vector.given)
      widen(level.x.from(k * plane), pass.vector.from(k * plane), plane);
  } else if (rising) {
    addCorrection(level, pass.correction, k);
  } else {
    level.x.from(k * plane).clear(plane);
    if (pass.vector.given) narrow(pass.vector.from(k * plane), level.rhs.from(k * plane), plane);
  }
}

/**
 * All stages move through a slab together, each a plane behind the last, so that the slab is read from memory
 * once. Stage s stays s planes away from the neighbouring slabs; `multigridSmoothSeams` then does those.
 * The result is that of whole sweeps in turn, however the slabs are cut.
 */
export function multigridSmoothSlabs(task: i32, pass: MultigridPass): void {
  const nz = pass.level.system.nz;
  const first = task * pass.planesPerSlab;
  const end = min(first + pass.planesPerSlab, nz);
  for (let front = first; front < end + pass.halfSweeps; front++) {
    for (let stage = 0; stage <= pass.halfSweeps; stage++) {
      const k = front - stage;
      if ((first === 0 || k >= first + stage) && (end === nz || k < end - stage)) runStage(pass, stage, k);
    }
  }
}

export function multigridSmoothSeams(task: i32, pass: MultigridPass): void {
  const seam = (task + 1) * pass.planesPerSlab;
  for (let stage = 1; stage <= pass.halfSweeps; stage++)
    for (let k = seam - stage; k < seam + stage; k++) runStage(pass, stage, k);
}
