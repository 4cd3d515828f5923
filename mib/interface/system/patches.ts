import { LuDecomposition, Matrix } from 'ml-matrix';
import { vec3 } from '../../../core/geometry.ts';
import { type Job, taskCount } from '../../../core/job.ts';
import type { Operator } from '../../../core/linalg/iteration.ts';
import { VectorSpace } from '../../../core/linalg/vector.ts';
import { type Arena, NO_F64 } from '../../../core/parallel/arena.ts';
import type { Closure } from '../closure/closure.ts';
import { Form, FormList } from '../closure/form.ts';
import type { BoxGrid } from '../geometry/box-grid.ts';
import { FORM_CHUNK } from './chunks.ts';
import { shareForms } from './forms.ts';
import type { ClosedOperator } from './operator.ts';

/** By dimension: the nodes along a tile's edge, and how far its patch reaches beyond it. A few hundred in all. */
const TILES: { readonly [dimension: number]: { readonly edge: number; readonly overlap: number } } = {
  2: { edge: 6, overlap: 3 },
  3: { edge: 4, overlap: 2 },
};

/** The nodes of the cube of `edge` nodes whose first lies `back` before `corner`, as far as the box has them. */
function cubeOfNodes(grid: BoxGrid, corner: number, back: number, edge: number): number[] {
  const low = vec3((axis) => Math.max(0, grid.indexAlong(corner, axis) - back));
  const high = vec3((axis) => Math.min(grid.size[axis], grid.indexAlong(corner, axis) - back + edge));
  const nodes: number[] = [];
  for (let k = low[2]; k < high[2]; k++) {
    for (let j = low[1]; j < high[1]; j++) {
      for (let i = low[0]; i < high[0]; i++) nodes.push(i + j * grid.strides[1] + k * grid.strides[2]);
    }
  }
  return nodes;
}

/** For the stored rows of each tile that an interface runs through: their rows of the inverse on its patch. */
async function patchInverses(job: Job, closure: Closure, { rows }: ClosedOperator): Promise<FormList> {
  const { grid } = closure.partition;
  const { components } = closure.variables;
  const { edge, overlap } = TILES[grid.dimension];
  const rowOf = new Map(Array.from(rows.targets, (variable, row) => [variable, row]));
  const storedAt = (nodes: number[]): number[] =>
    nodes
      .flatMap((node) => Array.from({ length: components }, (_, own) => components * node + own))
      .filter((variable) => rowOf.has(variable));
  const cornerOf = (node: number): number =>
    grid.indices(node).reduce((corner, index, axis) => corner - (index % edge) * grid.strides[axis], node);
  const corners = [...new Set(closure.irregularNodes().map(cornerOf))];
  const expand = closure.variables.expander();
  const inverses = new FormList();
  for (const [done, corner] of corners.entries()) {
    job.report({ stage: 'interface patches', done, total: corners.length });
    await job.checkpoint();
    const own = storedAt(cubeOfNodes(grid, corner, 0, edge));
    const patch = storedAt(cubeOfNodes(grid, corner, overlap, edge + 2 * overlap));
    const places = new Map(patch.map((variable, place) => [variable, place]));
    const transpose = Matrix.zeros(patch.length, patch.length);
    patch.forEach((variable, column) => {
      const add = (nodal: number, weight: number): void => {
        const place = places.get(nodal);
        if (place !== undefined) transpose.set(place, column, transpose.get(place, column) + weight);
      };
      const row = rowOf.get(variable) ?? 0;
      for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++)
        expand(rows.variables[at], rows.weights[at], add);
    });
    const factors = new LuDecomposition(transpose);
    if (factors.isSingular()) continue;
    const solved = factors.solve(
      new Matrix(patch.map((variable) => own.map((wanted) => (variable === wanted ? 1 : 0)))),
    );
    own.forEach((variable, column) => {
      const form = new Form();
      for (let place = 0; place < patch.length; place++) form.append(patch[place], solved.get(place, column));
      inverses.push(variable, form);
    });
  }
  return inverses;
}

/**
 * `cycle` between two exact solves on overlapping patches along the interfaces (restricted additive Schwarz:
 * Cai and Sarkis 1999). It costs far more to set up, and serves where rows at the tips of a stiff material
 * are too unlike the seven-point ones for the cycle alone.
 */
export async function patchedPreconditioner(
  job: Job,
  arena: Arena,
  closure: Closure,
  operator: ClosedOperator,
  cycle: Operator,
): Promise<Operator> {
  const inverses = shareForms(arena, await patchInverses(job, closure, operator));
  const { nodalCount } = closure.variables;
  const space = arena.own(new VectorSpace(job, nodalCount));
  const [rest, step] = [space.zeros(), space.zeros()];
  const patches: Operator = (residual, out) =>
    job.run.interfaceForms(
      taskCount(inverses.count, FORM_CHUNK),
      inverses,
      nodalCount,
      residual,
      NO_F64,
      0,
      out.fill(0),
    );
  return async (residual, out) => {
    await patches(residual, out);
    for (const correct of [cycle, patches]) {
      operator.apply(out, rest);
      space.combine(rest, 1, residual, -1, rest);
      await correct(rest, step);
      space.combine(out, 1, out, 1, step);
    }
  };
}
