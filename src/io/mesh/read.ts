import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import type { Mesh } from '../../../core/surface.ts';
import { inspectMesh } from '../../../eses/mesh/inspect.ts';
import { formatOf } from '../output.ts';
import { type ByteSource, naming, openBytes } from '../text/bytes.ts';
import { readMsms } from './msms.ts';
import { readObj } from './obj.ts';
import { readOff } from './off.ts';
import { readPly } from './ply.ts';

const READERS: { readonly [format: string]: (job: Job, source: ByteSource) => Promise<Mesh> } = {
  '.off': readOff,
  '.obj': readObj,
  '.ply': readPly,
};

/** Reads a mesh by its extension, gzipped or not, whatever its faults. Missing normals come from the triangles. */
export function readMesh(job: Job, path: string): Promise<Mesh> {
  job.report({ stage: 'reading the mesh' });
  return naming(path, async () => {
    const format = formatOf(path);
    if (format === '.vert' || format === '.face') return await readMsms(job, path);
    if (!READERS[format])
      throw new InputError("a mesh's name must end in .off, .obj, .ply, or MSMS's .vert or .face");
    await using source = await openBytes(job, path);
    return await READERS[format](job, source);
  });
}

/** The same for a solver: a mesh that is open or inside out is refused, with the place. */
export async function readClosedMesh(job: Job, path: string): Promise<Mesh> {
  const mesh = await readMesh(job, path);
  const [fault] = inspectMesh(job, mesh).faults;
  if (fault) throw new InputError(fault.message, { file: path });
  return mesh;
}
