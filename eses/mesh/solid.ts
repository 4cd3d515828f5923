// What a closed mesh encloses, by the triangles that a ray along +x passes through.
import { boundsOf, pointAt, type Vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { inSlices } from '../../core/slices.ts';
import { type Component, type Mesh, SOLUTE, SOLVENT } from '../../core/surface.ts';
import { pointOn, sumPieces } from './inspect.ts';
import { edgesOf, nextCorner, shareMesh } from './topology.ts';

/** With columns this many times fewer than the triangles, a triangle lies in only a few of them. */
const TRIANGLES_A_COLUMN = 16;

/** The triangles, sorted into columns along x. */
class Columns {
  readonly #mesh: Mesh;
  readonly #min: Vec3;
  readonly #max: Vec3;
  readonly #side: number;
  readonly #columns: number[][];

  constructor(mesh: Mesh) {
    const { positions, triangles } = mesh;
    this.#mesh = mesh;
    ({ min: this.#min, max: this.#max } = boundsOf(positions));
    this.#side = Math.ceil(Math.sqrt(triangles.length / 3 / TRIANGLES_A_COLUMN));
    this.#columns = Array.from({ length: this.#side ** 2 }, () => []);
  }

  add(first: number, end: number): void {
    const { positions, triangles } = this.#mesh;
    const extreme = (pick: typeof Math.min, corner: number, axis: number): number => {
      const at = (step: number): number => positions[3 * triangles[corner + step] + axis];
      return this.#cell(pick(at(0), at(1), at(2)), axis);
    };
    for (let corner = 3 * first; corner < 3 * end; corner += 3) {
      const [firstZ, lastZ] = [extreme(Math.min, corner, 2), extreme(Math.max, corner, 2)];
      for (let y = extreme(Math.min, corner, 1), lastY = extreme(Math.max, corner, 1); y <= lastY; y++) {
        for (let z = firstZ; z <= lastZ; z++) this.#columns[y * this.#side + z].push(corner / 3);
      }
    }
  }

  /** The triangles that the ray from a point meets. */
  hits(x: number, y: number, z: number): number[] {
    const column = this.#columns[this.#cell(y, 1) * this.#side + this.#cell(z, 2)];
    return column.filter((triangle) => this.#meets(triangle, x, y, z));
  }

  #cell(value: number, axis: number): number {
    const share = (value - this.#min[axis]) / (this.#max[axis] - this.#min[axis] || 1);
    return Math.max(0, Math.min(this.#side - 1, Math.floor(share * this.#side)));
  }

  /** Both triangles of an edge cut it with the same arithmetic, so a ray through it meets exactly one of them. */
  #meets(triangle: number, x: number, y: number, z: number): boolean {
    const { positions, triangles } = this.#mesh;
    let [cuts, firstX, firstZ] = [0, 0, 0];
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const a = 3 * Math.min(triangles[corner], triangles[nextCorner(corner)]);
      const b = 3 * Math.max(triangles[corner], triangles[nextCorner(corner)]);
      if (positions[a + 1] > y === positions[b + 1] > y) continue;
      const along = (y - positions[a + 1]) / (positions[b + 1] - positions[a + 1]);
      const cutX = positions[a] + along * (positions[b] - positions[a]);
      const cutZ = positions[a + 2] + along * (positions[b + 2] - positions[a + 2]);
      if (cuts++ === 0) [firstX, firstZ] = [cutX, cutZ];
      else if (firstZ > z !== cutZ > z)
        return firstX + ((z - firstZ) / (cutZ - firstZ)) * (cutX - firstX) > x;
    }
    return false;
  }
}

export interface MeshSolid {
  readonly components: readonly Component[];
  /** Each triangle's index into `components`. */
  readonly triangleComponents: Int32Array;
  /** `SOLUTE` or `SOLVENT` for any x, y, z points. */
  classify(points: Float64Array): Promise<Uint8Array>;
}

/** `mesh` must be watertight. */
export async function solidOf(job: Job, mesh: Mesh): Promise<MeshSolid> {
  using arena = new Arena();
  const shared = shareMesh(arena, mesh);
  const { ofTriangles, largest, areas, volumes } = await sumPieces(
    job,
    arena,
    shared,
    await edgesOf(job, arena, shared),
  );
  const columns = new Columns(mesh);
  await inSlices(job, shared.triangleCount, (first, end) => columns.add(first, end));
  const components = Array.from(largest, (triangle, piece): Component => {
    const around = new Set<number>();
    for (const hit of columns.hits(...pointOn(shared, triangle))) {
      if (!around.delete(ofTriangles[hit])) around.add(ofTriangles[hit]);
    }
    around.delete(piece);
    const [enclosedBy = -1] = [...around].sort((a, b) => Math.abs(volumes[a]) - Math.abs(volumes[b]));
    return {
      area: areas[piece],
      volume: Math.abs(volumes[piece]),
      cavity: around.size % 2 === 1,
      enclosedBy,
    };
  });
  return {
    components,
    triangleComponents: ofTriangles.slice(),
    async classify(points) {
      const labels = new Uint8Array(points.length / 3);
      await inSlices(job, labels.length, (first, end) => {
        for (let point = first; point < end; point++)
          labels[point] = columns.hits(...pointAt(points, point)).length % 2 ? SOLUTE : SOLVENT;
      });
      return labels;
    },
  };
}
