import type { Grid } from '../../core/geometry.ts';
import type { GridLines } from '../../core/parallel/generated/bindings.ts';
import { stridesOf } from '../seven-point.ts';

export const AXES = [0, 1, 2] as const;

/** The lines along `axis`, and how many sheets of them lie inside the shell. */
export function linesAlong(grid: Grid, axis: number): GridLines & { readonly sheets: number } {
  const strides = stridesOf(grid);
  const [across, outer] = AXES.filter((other) => other !== axis);
  return {
    length: grid.size[axis],
    width: grid.size[across],
    stride: strides[axis],
    lineStride: strides[across],
    sheetStride: strides[outer],
    sheets: grid.size[outer] - 2,
  };
}
