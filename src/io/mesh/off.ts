import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import type { Mesh } from '../../../core/surface.ts';
import type { ByteSource } from '../text/bytes.ts';
import { quote } from '../text/lines.ts';
import { isNumber } from '../text/numbers.ts';
import {
  checkMeshCount,
  cutShort,
  forEachRecord,
  MeshBuilder,
  NORMAL_AXES,
  parseTriple,
  parseWhole,
} from './builder.ts';
import { lines, triple } from './text.ts';

/** Geomview's OFF, with or without its keyword. Colours and texture coordinates are passed over. */
export async function readOff(job: Job, source: ByteSource): Promise<Mesh> {
  const builder = new MeshBuilder();
  let keyword: string | undefined;
  let counts: { vertices: number; faces: number } | undefined;
  let faces = 0;
  await forEachRecord(source, (fields) => {
    if (keyword === undefined) {
      keyword = isNumber(fields[0]) ? 'OFF' : fields.splice(0, 1)[0];
      if (!/^(ST)?C?N?OFF$/.test(keyword))
        throw new InputError(`an OFF file starts with OFF, found ${quote(keyword)}`);
      if (fields.length === 0) return;
    }
    if (!counts) {
      const [vertices, faces] = ['vertices', 'faces'].map((what, at) =>
        checkMeshCount(parseWhole(fields[at], `the number of ${what}`), what),
      );
      counts = { vertices, faces };
    } else if (builder.vertexCount < counts.vertices) {
      builder.addVertex(parseTriple(fields, 0));
      if (keyword.includes('N')) builder.addNormal(parseTriple(fields, 3, NORMAL_AXES));
    } else {
      if (++faces > counts.faces)
        throw new InputError(
          `there is more than the ${counts.faces} faces of the header; correct its counts`,
        );
      const size = parseWhole(fields[0], "the face's number of vertices");
      if (size >= fields.length)
        throw new InputError(`a face of ${size} vertices lists ${fields.length - 1}`);
      builder.addFace(
        fields.slice(1, size + 1).map((field) => parseWhole(field, 'a vertex number')),
        0,
      );
    }
  });
  if (counts && builder.vertexCount < counts.vertices)
    throw cutShort(builder.vertexCount, counts.vertices, 'vertices');
  if (counts && faces < counts.faces) throw cutShort(faces, counts.faces, 'faces');
  return builder.finish(job);
}

export function* offText({ positions, triangles }: Mesh): Generator<string> {
  yield `OFF\n${positions.length / 3} ${triangles.length / 3} 0\n`;
  yield* lines(positions.length / 3, (vertex) => triple(positions, vertex));
  yield* lines(triangles.length / 3, (triangle) => `3 ${triple(triangles, triangle)}`);
}
