import { Matrix, solve } from 'ml-matrix';
import { type SevenPoint, stridesOf } from '../../grid/seven-point.ts';
import { forNodes } from './model-sphere.ts';

/** The solution of a small seven-point system with 0 on the shell, by LU factors of its full matrix. */
export function denseSolution({ grid, faces, diagonal }: SevenPoint, rhs: Float64Array): Float64Array {
  const rows = new Map<number, number>();
  forNodes(grid, (node, _position, onShell) => {
    if (!onShell) rows.set(node, rows.size);
  });
  const matrix = Matrix.zeros(rows.size, rows.size);
  for (const [node, row] of rows) {
    let centre = diagonal[node];
    for (const [axis, stride] of stridesOf(grid).entries()) {
      for (const other of [node - stride, node + stride]) {
        const [face, column] = [faces[axis][Math.min(node, other)], rows.get(other)];
        centre += face;
        if (column !== undefined) matrix.set(row, column, -face);
      }
    }
    matrix.set(row, row, centre);
  }
  const solution = solve(matrix, Matrix.columnVector([...rows.keys()].map((node) => rhs[node])));
  const x = new Float64Array(rhs.length);
  for (const [node, row] of rows) x[node] = solution.get(row, 0);
  return x;
}
