import type { Job } from '../../../core/job.ts';
import type { Mesh } from '../../../core/surface.ts';
import type { ByteSource } from '../text/bytes.ts';
import { parseNumber } from '../text/numbers.ts';
import { forEachRecord, MeshBuilder, NORMAL_AXES, parseTriple } from './builder.ts';
import { CREDIT, lines, triple } from './text.ts';

/** Wavefront's OBJ. Its normals belong to corners, so they count only if each has its vertex's number. */
export async function readObj(job: Job, source: ByteSource): Promise<Mesh> {
  const builder = new MeshBuilder();
  let normalsMatch = true;
  await forEachRecord(source, (fields) => {
    if (fields[0] === 'v') builder.addVertex(parseTriple(fields, 1));
    else if (fields[0] === 'vn') builder.addNormal(parseTriple(fields, 1, NORMAL_AXES));
    else if (fields[0] === 'f') {
      const corners = fields.slice(1).map((field) => {
        const [vertex, , normal = vertex] = field.split('/');
        normalsMatch &&= normal === vertex;
        const number = parseNumber(vertex, 'a vertex number');
        return number < 0 && -number <= builder.vertexCount ? builder.vertexCount + 1 + number : number;
      });
      builder.addFace(corners, 1);
    }
  });
  return builder.finish(job, normalsMatch);
}

export function* objText({ positions, normals, triangles }: Mesh): Generator<string> {
  const corner = (at: number): string => `${triangles[at] + 1}//${triangles[at] + 1}`;
  yield `# ${CREDIT}\n`;
  yield* lines(positions.length / 3, (vertex) => `v ${triple(positions, vertex)}`);
  yield* lines(positions.length / 3, (vertex) => `vn ${triple(normals, vertex)}`);
  yield* lines(
    triangles.length / 3,
    (at) => `f ${corner(3 * at)} ${corner(3 * at + 1)} ${corner(3 * at + 2)}`,
  );
}
