// Arithmetic on four floats at once.

export function sumLanes(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function laneOf(lanes: v128, index: i32): f64 {
  if (index < 2) return index === 0 ? f32x4.extract_lane(lanes, 0) : f32x4.extract_lane(lanes, 1);
  return index === 2 ? f32x4.extract_lane(lanes, 2) : f32x4.extract_lane(lanes, 3);
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function dot(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  return f32x4.add(f32x4.add(f32x4.mul(ax, bx), f32x4.mul(ay, by)), f32x4.mul(az, bz));
}

/** exp(−x) for x ≥ 0, to single precision: a power of two, made in the exponent's bits, times a series. */
export function decay(x: v128): v128 {
  // Adding 1.5 · 2²³ rounds to a whole number and leaves it in the low bits.
  const rounder = f32x4.splat(12582912);
  const clamped = f32x4.pmin(x, f32x4.splat(80));
  const shifted = f32x4.sub(rounder, f32x4.mul(clamped, f32x4.splat(<f32>Math.LOG2E)));
  const rest = f32x4.sub(f32x4.mul(f32x4.sub(rounder, shifted), f32x4.splat(<f32>Math.LN2)), clamped);
  // In pairs of terms (Estrin), because the pair loops wait on this chain.
  const squared = f32x4.mul(rest, rest);
  const low = f32x4.add(rest, f32x4.splat(1));
  const middle = mulAdd(rest, f32x4.splat(0.166671), f32x4.splat(0.4999923));
  const high = mulAdd(rest, f32x4.splat(0.0083125), f32x4.splat(0.04189));
  const series = mulAdd(mulAdd(high, squared, middle), squared, low);
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

/** Writes the transpose of four rows of four floats to `out`, as four vectors. */
export function transpose(a: v128, b: v128, c: v128, d: v128, out: usize): void {
  const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(out, v128.shuffle<f64>(lowAB, lowCD, 0, 2));
  v128.store(out, v128.shuffle<f64>(lowAB, lowCD, 1, 3), 16);
  v128.store(out, v128.shuffle<f64>(highAB, highCD, 0, 2), 32);
  v128.store(out, v128.shuffle<f64>(highAB, highCD, 1, 3), 48);
}
