import { Span } from '../../core/parallel/span.as';

/**
 * Solves a small symmetric positive system in place. `matrix` holds its lower triangle in rows `stride` apart,
 * and the right side as one more row, which comes back as the solution.
 */
export function choleskySolve(matrix: Span<f64>, size: i32, stride: i32): Span<f64> {
  for (let j = 0; j < size; j++) {
    const pivotRow = matrix.from(stride * j);
    for (let i = j; i <= size; i++) {
      const row = matrix.from(stride * i);
      let sum = row[j];
      for (let k = 0; k < j; k++) sum -= row[k] * pivotRow[k];
      // The diagonal keeps its reciprocal.
      row[j] = i === j ? 1 / sqrt(sum) : sum * pivotRow[j];
    }
  }
  const solution = matrix.from(stride * size);
  for (let j = size - 1; j >= 0; j--) {
    const row = matrix.from(stride * j);
    solution[j] *= row[j];
    for (let k = 0; k < j; k++) solution[k] -= row[k] * solution[j];
  }
  return solution;
}
