import type { Job } from '../../../core/job.ts';
import type { Deferred, FormatRequest, Structure } from '../format.ts';
import { textPieces } from '../text/decode.ts';
import { splitModels } from '../text/models.ts';
import { mmcifModels } from './mmcif.ts';
import { prepare } from './prepare.ts';
import { readSites } from './read.ts';

export async function* readPdb(
  job: Job,
  { source, options, expectsFrames }: FormatRequest,
): AsyncGenerator<Deferred<Structure>> {
  for await (const model of splitModels(textPieces(source), expectsFrames)) {
    yield async () => ({
      format: 'pdb',
      dialect: 'fixed columns',
      ...(await prepare(job, await readSites(job, model), options)),
    });
  }
}

export async function* readMmcif(
  job: Job,
  { source, options }: FormatRequest,
): AsyncGenerator<Deferred<Structure>> {
  for await (const sites of mmcifModels(textPieces(source))) {
    yield async () => ({ format: 'mmcif', dialect: 'PDBx', ...(await prepare(job, sites, options)) });
  }
}
