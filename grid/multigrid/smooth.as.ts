import { Span } from '../../core/parallel/span.as';
import { MultigridLevel, relaxHalfRow } from './level.as';
import { addCorrection } from './transfer.as';

/** A run of half sweeps: from x = 0 on the way down, and after the coarse correction on the way up. */
@unmanaged
export class MultigridPass {
  level: MultigridLevel;
  /** The last stage. Even stages are red, and odd ones black. */
  lastStage: i32;
  planesPerSlab: i32;
  /** Not given on the way down. */
  correction: Span<f32>;
  /** Whether the pass ends with the level's result. */
  last: bool;
  /** The right side and the result, one value a node: doubles on the finest level, and `singles` below it. */
  input: Span<f64>;
  output: Span<f64>;
  singles: Span<f32>;
}

function narrowed(values: Span<f64>, at: i32): v128 {
  const low = f32x4.demote_f64x2_zero(values.lanes(at));
  return v128.shuffle<f32>(low, f32x4.demote_f64x2_zero(values.lanes(at + 2)), 0, 1, 4, 5);
}

/** Takes in a plane of the right side, and does the first red half sweep from x = 0. */
function startPlane(pass: MultigridPass, k: i32): void {
  const level = pass.level;
  const half = level.half;
  const input = pass.input;
  const singles = pass.singles;
  for (let j = 1; j < level.ny - 1; j++) {
    const first = (k * level.ny + j) * level.nx;
    const rhs = level.rhs.from(level.halfRow(j, k, 0));
    const red = level.halfRow(j, k, (j + k) & 1);
    const x = level.x.from(red);
    const inverse = level.inverse.from(red);
    let at = 0;
    do {
      const node = first + 2 * at;
      const low = input.given ? inline.always(narrowed(input, node)) : singles.lanes(node);
      const high = input.given ? inline.always(narrowed(input, node + 4)) : singles.lanes(node + 4);
      const even = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
      const odd = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
      rhs.setLanes(at, even);
      rhs.setLanes(half + at, odd);
      x.setLanes(at, f32x4.mul((j + k) & 1 ? odd : even, inverse.lanes(at)));
      at += 4;
    } while (at < half);
  }
}

function storeWidened(out: Span<f64>, at: i32, values: v128): void {
  out.setLanes(at, f64x2.promote_low_f32x4(values));
  out.setLanes(at + 2, f64x2.promote_low_f32x4(v128.shuffle<f32>(values, values, 2, 3, 2, 3)));
}

/** Hands out a plane of the result. Each row's padding, zeros, is overwritten by the next or lands on the shell. */
function finishPlane(pass: MultigridPass, k: i32): void {
  const level = pass.level;
  const half = level.half;
  const output = pass.output;
  const singles = pass.singles;
  if (output.given) {
    output.from(k * level.ny * level.nx).clear(level.nx);
    output.from(((k + 1) * level.ny - 1) * level.nx).clear(level.nx);
  }
  for (let j = 1; j < level.ny - 1; j++) {
    const first = (k * level.ny + j) * level.nx;
    const x = level.x.from(level.halfRow(j, k, 0));
    let at = 0;
    do {
      const node = first + 2 * at;
      const low = v128.shuffle<f32>(x.lanes(at), x.lanes(half + at), 0, 4, 1, 5);
      const high = v128.shuffle<f32>(x.lanes(at), x.lanes(half + at), 2, 6, 3, 7);
      if (output.given) {
        inline.always(storeWidened(output, node, low));
        inline.always(storeWidened(output, node + 4, high));
      } else {
        singles.setLanes(node, low);
        singles.setLanes(node + 4, high);
      }
      at += 4;
    } while (at < half);
  }
}

function runStage(pass: MultigridPass, stage: i32, k: i32): void {
  const level = pass.level;
  if (k < 1 || k >= level.nz - 1) return;
  if (stage === 0) {
    if (pass.correction.given) addCorrection(level, pass.correction, k);
    else startPlane(pass, k);
    return;
  }
  for (let j = 1; j < level.ny - 1; j++) {
    const parity = (j + k + stage) & 1;
    const out = level.x.from(level.halfRow(j, k, parity));
    inline.always(relaxHalfRow(level, j, k, parity, out));
  }
  if (pass.last && stage === pass.lastStage) finishPlane(pass, k);
}

/**
 * All stages move through a slab together, each a plane behind the last, so that the slab is read from memory
 * once. Stage s stays s planes away from the neighbouring slabs; `multigridSmoothSeams` then does those.
 * The result is that of whole sweeps in turn, however the slabs are cut.
 */
export function multigridSmoothSlabs(task: i32, pass: MultigridPass): void {
  const nz = pass.level.nz;
  const first = task * pass.planesPerSlab;
  const end = min(first + pass.planesPerSlab, nz);
  for (let front = first; front < end + pass.lastStage; front++) {
    for (let stage = 0; stage <= pass.lastStage; stage++) {
      const k = front - stage;
      if ((first === 0 || k >= first + stage) && (end === nz || k < end - stage)) runStage(pass, stage, k);
    }
  }
}

export function multigridSmoothSeams(task: i32, pass: MultigridPass): void {
  const seam = (task + 1) * pass.planesPerSlab;
  for (let stage = 1; stage <= pass.lastStage; stage++)
    for (let k = seam - stage; k < seam + stage; k++) runStage(pass, stage, k);
}
