import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import type { Mesh } from '../../../core/surface.ts';
import { vertexNormals } from '../../../eses/mesh/measure.ts';
import { AXES, checkCoordinate } from '../atoms.ts';
import { formatCount } from '../limits.ts';
import type { ByteSource } from '../text/bytes.ts';
import { textPieces } from '../text/decode.ts';
import { forEachLine, quote } from '../text/lines.ts';
import { parseNumber } from '../text/numbers.ts';

/** The most triangles, and the most vertices, that a mesh file may have. */
export const MESH_LIMIT = 20_000_000;
/** A normal this near to unit length is kept to the bit. */
const UNIT_WITHIN = 1e-12;

export function checkMeshCount(count: number, what: string): number {
  if (count > MESH_LIMIT)
    throw new InputError(
      `there are more ${what} than the limit of ${formatCount(MESH_LIMIT)}; use a coarser mesh`,
    );
  return count;
}

export function parseWhole(field: string | undefined, what: string): number {
  const value = parseNumber(field ?? '', what);
  if (!Number.isInteger(value) || value < 0)
    throw new InputError(`${what} must be a whole number, found ${quote(field ?? '')}`);
  return value;
}

/** The three numbers from field `first` on. */
export function parseTriple(
  fields: readonly string[],
  first: number,
  names: readonly string[] = AXES,
): number[] {
  return names.map((name, axis) => parseNumber(fields[first + axis] ?? '', name));
}

export const NORMAL_AXES = ["the normal's x", "the normal's y", "the normal's z"];

export function cutShort(found: number, expected: number, what: string): InputError {
  return new InputError(
    `it ends after ${formatCount(found)} of its ${formatCount(expected)} ${what}; copy or write it again`,
  );
}

/** Visits the fields of each line that has any, without `#` comments. */
export async function forEachRecord(
  source: ByteSource,
  visit: (fields: string[]) => void,
  firstLine = 1,
): Promise<void> {
  let line = firstLine;
  for await (const text of textPieces(source)) {
    line = forEachLine(
      text,
      (content) => {
        const comment = content.indexOf('#');
        const record = (comment < 0 ? content : content.slice(0, comment)).trim();
        if (record) visit(record.split(/\s+/));
      },
      line,
    );
  }
}

/** Gathers what a file holds. It grows with what is read, never with what a header promises. */
export class MeshBuilder {
  readonly #positions: number[] = [];
  readonly #normals: number[] = [];
  readonly #triangles: number[] = [];
  #collapsed = 0;

  get vertexCount(): number {
    return this.#positions.length / 3;
  }

  addVertex(position: readonly number[]): void {
    checkMeshCount(this.vertexCount + 1, 'vertices');
    for (let axis = 0; axis < 3; axis++) this.#positions.push(checkCoordinate(position[axis], axis));
  }

  /** Normals count only if there is a sound one for each vertex. */
  addNormal([x, y, z]: readonly number[]): void {
    const length = Math.hypot(x, y, z);
    const scale = Math.abs(length - 1) < UNIT_WITHIN ? 1 : length;
    checkMeshCount(this.#normals.push(x / scale, y / scale, z / scale) / 3, 'normals');
  }

  /** A polygon, as a fan of triangles. The file calls its first vertex `base`. */
  addFace(corners: readonly number[], base: number, vertexCount = this.vertexCount): void {
    if (corners.length < 3) throw new InputError(`a face needs 3 vertices or more, found ${corners.length}`);
    const stray = corners.find(
      (corner) => !(Number.isInteger(corner) && corner >= base && corner < vertexCount + base),
    );
    if (stray !== undefined)
      throw new InputError(
        `a face names vertex ${stray}, but there are ${formatCount(vertexCount)}, counted from ${base}`,
      );
    for (let last = 2; last < corners.length; last++) {
      const [a, b, c] = [corners[0], corners[last - 1], corners[last]];
      if (a === b || b === c || c === a) this.#collapsed++;
      else checkMeshCount(this.#triangles.push(a - base, b - base, c - base) / 3, 'triangles');
    }
  }

  finish(job: Job, trustNormals = true): Mesh {
    if (this.#triangles.length === 0) throw new InputError('it holds no triangles');
    if (this.#collapsed > 0)
      job.warn(`triangles of the mesh that repeat a vertex were left out (${formatCount(this.#collapsed)})`);
    const positions = Float64Array.from(this.#positions);
    const triangles = Uint32Array.from(this.#triangles);
    const given =
      trustNormals && this.#normals.length === positions.length && this.#normals.every(Number.isFinite);
    return {
      positions,
      triangles,
      normals: given ? Float64Array.from(this.#normals) : vertexNormals(positions, triangles),
    };
  }
}
