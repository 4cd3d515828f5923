// Arithmetic on flat arrays of the caller's own. Such loops stay out of async functions, which are slow to optimise.

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

export function meanOf(values: ArrayLike<number>): number {
  return sumOf(values) / values.length;
}

/** Of sizes, such as radii: 0 if there are none. */
export function largestOf(sizes: ArrayLike<number>): number {
  let largest = 0;
  for (let at = 0; at < sizes.length; at++) largest = Math.max(largest, sizes[at]);
  return largest;
}

/** The first item with the highest score. There must be one. */
export function maxBy<Item>(items: readonly Item[], score: (item: Item) => number): Item {
  return items.reduce((best, item) => (score(item) > score(best) ? item : best));
}

export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function times(factor: number, values: Float64Array): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) scaled[at] = factor * values[at];
  return scaled;
}

/** Entry by entry. */
export function products(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let at = 0; at < a.length; at++) out[at] = a[at] * b[at];
  return out;
}

/** Adds `factor` times `values` to `out`, and returns that. */
export function addTimes(factor: number, values: Float64Array, out: Float64Array): Float64Array {
  for (let at = 0; at < out.length; at++) out[at] += factor * values[at];
  return out;
}

/** `base` plus `factor` times `values`, as a new array. */
export function plus(base: Float64Array, factor: number, values: Float64Array): Float64Array {
  return addTimes(factor, values, base.slice());
}

/** One after the other, each times its sign. */
export function joined(arrays: readonly ArrayLike<number>[], signs?: readonly number[]): Float64Array {
  const all = new Float64Array(arrays.reduce((length, array) => length + array.length, 0));
  let at = 0;
  for (const [index, array] of arrays.entries()) {
    const part = all.subarray(at, at + array.length);
    part.set(array);
    if (signs && signs[index] !== 1) part.set(times(signs[index] ?? 1, part));
    at += array.length;
  }
  return all;
}

/** The indices from 0 to `count` − 1 that pass a test. */
export function indicesWhere(count: number, passes: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (passes(index)) indices[found++] = index;
  return indices.slice(0, found);
}

/** The same for the indices whose label is wanted, that is, 1 in `isWanted`. */
export function indicesLabelled(labels: Int32Array, isWanted: Uint8Array): Int32Array {
  const indices = new Int32Array(labels.length);
  let found = 0;
  for (let index = 0; index < labels.length; index++) if (isWanted[labels[index]]) indices[found++] = index;
  return indices.slice(0, found);
}

/** The entries of `values`, `width` numbers each, that `indices` name. */
export function pick(values: Float64Array, indices: ArrayLike<number>, width = 1): Float64Array {
  const picked = new Float64Array(width * indices.length);
  for (let at = 0; at < indices.length; at++)
    for (let part = 0; part < width; part++) picked[width * at + part] = values[width * indices[at] + part];
  return picked;
}

/** The reverse of `pick`: writes the entries of `picked` to their places in `out`. */
export function place(picked: Float64Array, indices: ArrayLike<number>, out: Float64Array, width = 1): void {
  for (let at = 0; width * at < picked.length; at++)
    for (let part = 0; part < width; part++) out[width * indices[at] + part] = picked[width * at + part];
}

/** The part of each x, y, z vector along its normal. */
export function alongNormals(
  vectors: Float64Array,
  normals: Float64Array,
  out: Float64Array = new Float64Array(vectors.length / 3),
): Float64Array {
  for (let point = 0, at = 0; point < out.length; point++, at += 3)
    out[point] =
      vectors[at] * normals[at] + vectors[at + 1] * normals[at + 1] + vectors[at + 2] * normals[at + 2];
  return out;
}

/** Gives each x, y, z vector this part along its unit normal, and leaves it the rest. */
export function setAlongNormals(vectors: Float64Array, normals: Float64Array, parts: Float64Array): void {
  const before = alongNormals(vectors, normals);
  for (let point = 0; point < parts.length; point++)
    for (let at = 3 * point; at < 3 * point + 3; at++)
      vectors[at] += (parts[point] - before[point]) * normals[at];
}

/** The places of a hash table for `count` keys: a power of two, so that a mask picks one. */
export function tableSize(count: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(64, count)));
}
