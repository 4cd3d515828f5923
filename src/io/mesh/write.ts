import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import type { Mesh } from '../../../core/surface.ts';
import { type Content, formatOf, writeOutput } from '../output.ts';
import { objText } from './obj.ts';
import { offText } from './off.ts';
import { plyText, type VertexData } from './ply.ts';
import { stlBytes } from './stl.ts';

const WRITERS: { readonly [format: string]: (mesh: Mesh, data: VertexData) => Content } = {
  '.ply': plyText,
  '.obj': objText,
  '.off': offText,
  '.stl': stlBytes,
};

/** Writes a mesh in a format of one file, by its extension. Only PLY holds `data`. */
export async function writeMesh(job: Job, path: string, mesh: Mesh, data: VertexData = {}): Promise<void> {
  const writer = WRITERS[formatOf(path)];
  if (!writer)
    throw new InputError(`a mesh's name must end in ${Object.keys(WRITERS).join(', ')}`, { file: path });
  await writeOutput(job, path, writer(mesh, data));
}
