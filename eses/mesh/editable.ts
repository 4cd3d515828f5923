import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { inSlices } from '../../core/slices.ts';
import type { Mesh } from '../../core/surface.ts';
import { NONE } from '../constants.ts';
import { edgesOf, nextCorner, previousCorner, shareMesh } from './topology.ts';

/** A watertight mesh as a corner table (Rossignac 2001), with the two edits that keep it so. */
export class EditableMesh {
  readonly positions: Float64Array;
  readonly normals: Float64Array;
  /** Each corner's vertex. */
  readonly vertices: Uint32Array;
  /** The corner whose edge runs the other way; `NONE` in a triangle that is gone. */
  readonly twins: Int32Array;
  /** A corner at each vertex; `NONE` for one that is gone, or that joins two fans and must be left alone. */
  readonly homes: Int32Array;

  static async of(job: Job, mesh: Mesh): Promise<EditableMesh> {
    using arena = new Arena();
    const { watertight, twins } = await edgesOf(job, arena, shareMesh(arena, mesh));
    if (!watertight) throw new RangeError('only a watertight mesh can be edited');
    const editable = new EditableMesh(mesh, twins);
    const { vertices, homes } = editable;
    const valences = new Int32Array(homes.length);
    await inSlices(job, vertices.length, (first, end) => {
      for (let corner = first; corner < end; corner++) {
        homes[vertices[corner]] = corner;
        valences[vertices[corner]]++;
      }
    });
    await inSlices(job, homes.length, (first, end) => {
      for (let vertex = first; vertex < end; vertex++)
        if (valences[vertex] > 0 && editable.valence(homes[vertex]) < valences[vertex]) homes[vertex] = NONE;
    });
    return editable;
  }

  private constructor({ positions, normals, triangles }: Mesh, twins: Int32Array) {
    this.positions = positions.slice();
    this.normals = normals.slice();
    this.vertices = triangles.slice();
    this.twins = twins.slice();
    this.homes = new Int32Array(positions.length / 3).fill(NONE);
  }

  /** The next corner around the same vertex. */
  swing(corner: number): number {
    return this.twins[previousCorner(corner)];
  }

  /** The vertex at the far end of a corner's edge. */
  ahead(corner: number): number {
    return this.vertices[nextCorner(corner)];
  }

  /** The vertex that faces a corner's edge. */
  across(corner: number): number {
    return this.vertices[previousCorner(corner)];
  }

  valence(start: number): number {
    let count = 1;
    for (let corner = this.swing(start); corner !== start; corner = this.swing(corner)) count++;
    return count;
  }

  /** Whether an edge joins the vertex of `start` to `vertex`. */
  reaches(start: number, vertex: number): boolean {
    let corner = start;
    do {
      if (this.ahead(corner) === vertex) return true;
      corner = this.swing(corner);
    } while (corner !== start);
    return false;
  }

  /** The link condition (Dey et al. 1999): the ends share no neighbour but the two that face the edge. */
  canCollapse(edge: number): boolean {
    const twin = this.twins[edge];
    if (this.homes[this.vertices[edge]] === NONE || this.homes[this.vertices[twin]] === NONE) return false;
    if (this.valence(previousCorner(edge)) <= 3 || this.valence(previousCorner(twin)) <= 3) return false;
    let shared = 0;
    for (let corner = this.swing(edge); corner !== edge; corner = this.swing(corner))
      shared += Number(this.reaches(twin, this.ahead(corner)));
    return shared === 2;
  }

  /** Merges the start of an edge into its end. */
  collapse(edge: number): void {
    const twin = this.twins[edge];
    const gone = this.vertices[edge];
    const kept = this.vertices[twin];
    for (let corner = this.swing(edge); corner !== edge; corner = this.swing(corner))
      this.vertices[corner] = kept;
    this.homes[gone] = NONE;
    for (const side of [edge, twin]) {
      this.#join(this.twins[nextCorner(side)], this.twins[previousCorner(side)]);
      this.twins[side] = this.twins[nextCorner(side)] = this.twins[previousCorner(side)] = NONE;
    }
  }

  canFlip(edge: number): boolean {
    const facing = this.across(this.twins[edge]);
    const own = this.across(edge);
    return own !== facing && this.homes[own] !== NONE && !this.reaches(previousCorner(edge), facing);
  }

  /** Replaces an edge with the one between the two vertices that face it. */
  flip(edge: number): void {
    const twin = this.twins[edge];
    const afterEdge = this.twins[nextCorner(edge)];
    const afterTwin = this.twins[nextCorner(twin)];
    this.vertices[nextCorner(edge)] = this.across(twin);
    this.vertices[nextCorner(twin)] = this.across(edge);
    this.#join(edge, afterTwin);
    this.#join(twin, afterEdge);
    this.#join(nextCorner(edge), nextCorner(twin));
  }

  #join(a: number, b: number): void {
    this.twins[a] = b;
    this.twins[b] = a;
    if (this.homes[this.vertices[a]] !== NONE) this.homes[this.vertices[a]] = a;
    if (this.homes[this.vertices[b]] !== NONE) this.homes[this.vertices[b]] = b;
  }

  /** What is left, with the vertices numbered as the triangles first use them. */
  async toMesh(job: Job): Promise<Mesh> {
    const numbers = new Int32Array(this.homes.length).fill(NONE);
    const [positions, normals] = [0, 1].map(() => new Float64Array(this.positions.length));
    const triangles = new Uint32Array(this.vertices.length);
    let [vertexCount, cornerCount] = [0, 0];
    await inSlices(job, triangles.length, (first, end) => {
      for (let corner = first; corner < end; corner++) {
        if (this.twins[corner] === NONE) continue;
        const vertex = this.vertices[corner];
        if (numbers[vertex] === NONE) numbers[vertex] = vertexCount++;
        triangles[cornerCount++] = numbers[vertex];
        for (let axis = 0; axis < 3; axis++) {
          positions[3 * numbers[vertex] + axis] = this.positions[3 * vertex + axis];
          normals[3 * numbers[vertex] + axis] = this.normals[3 * vertex + axis];
        }
      }
    });
    return {
      positions: positions.slice(0, 3 * vertexCount),
      normals: normals.slice(0, 3 * vertexCount),
      triangles: triangles.slice(0, cornerCount),
    };
  }
}
