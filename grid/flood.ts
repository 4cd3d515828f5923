import { type Grid, nodeCount } from '../core/geometry.ts';

/** 1 on the passable nodes that the grid's edges join to a passable seed, and 0 elsewhere. */
export function flood(
  grid: Grid,
  seeds: Iterable<number>,
  isPassable: (node: number) => boolean,
): Uint8Array {
  const [nx, ny] = grid.size;
  const plane = nx * ny;
  const reached = new Uint8Array(nodeCount(grid));
  const queue = new Int32Array(reached.length);
  let length = 0;
  const visit = (node: number): void => {
    if (reached[node] || !isPassable(node)) return;
    reached[node] = 1;
    queue[length++] = node;
  };
  for (const seed of seeds) visit(seed);
  for (let next = 0; next < length; next++) {
    const node = queue[next];
    if (node % nx > 0) visit(node - 1);
    if (node % nx < nx - 1) visit(node + 1);
    if (node % plane >= nx) visit(node - nx);
    if (node % plane < plane - nx) visit(node + nx);
    if (node >= plane) visit(node - plane);
    if (node + plane < reached.length) visit(node + plane);
  }
  return reached;
}

/** Calls `visit` for each node of the four walls across x and y, with the nearest node that is not on them. */
export function forSideNodes(
  { size: [nx, ny, nz] }: Grid,
  visit: (node: number, inner: number) => void,
): void {
  const within = (index: number, count: number): number => Math.max(1, Math.min(count - 2, index));
  for (let k = 0; k < nz; k++)
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i += j === 0 || j === ny - 1 ? 1 : nx - 1)
        visit(i + nx * (j + ny * k), within(i, nx) + nx * (within(j, ny) + ny * k));
}

export function sideNodes(grid: Grid): number[] {
  const nodes: number[] = [];
  forSideNodes(grid, (node) => nodes.push(node));
  return nodes;
}
