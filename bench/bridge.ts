import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Job } from '../core/job.ts';
import { createModel } from '../core/model.ts';
import { fixed, formatCount } from '../core/text.ts';
import { meshShape } from '../eses/bridge/shape.ts';
import { inspectMesh } from '../eses/mesh/inspect.ts';
import { table } from '../src/cli/text.ts';
import { boundingMesh, readMesh } from '../src/io/read-mesh.ts';
import { writeMesh } from '../src/io/write-mesh.ts';
import { Solute } from '../src/solute/solute.ts';
import { measured } from '../validation/cases/solve.ts';
import { moleculeAt } from '../validation/references.ts';

/** Å. Our mesh of 1AJJ then has a million triangles. */
const MESH_SPACING = 0.08;

/** Sampling a mesh at 0.5 Å against reading it, on one thread. Sampling includes the check that it is closed. */
export async function bridge(): Promise<void> {
  const job = new Job({ threads: 1 });
  using solute = new Solute(
    job,
    await moleculeAt(fileURLToPath(new URL('../examples/1ajj.pqr', import.meta.url))),
    createModel(),
  );
  using fine = await solute.sample(solute.lattice(MESH_SPACING));
  const folder = mkdtempSync(join(tmpdir(), 'bjerrum-'));
  const rows = [];
  try {
    for (const name of ['mesh.off', 'mesh.ply']) {
      const path = join(folder, name);
      await writeMesh(job, path, await fine.mesh());
      const { result: mesh, seconds: reading } = await measured(() => readMesh(job, path));
      const { result: crossings, seconds: sampling } = await measured(async () => {
        const inspection = await inspectMesh(job, mesh);
        using shape = await meshShape(
          job,
          boundingMesh(job, { mesh, inspection }, path),
          inspection.area,
          solute.molecule,
        );
        using surface = await shape.sample(solute.lattice(0.5));
        return surface.crossings.count;
      });
      rows.push([
        name,
        ...[mesh.triangles.length / 3, crossings].map(formatCount),
        ...[reading, sampling, sampling / reading].map((each) => fixed(each)),
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(table(['file', 'triangles', 'crossings', 'reading: CPU s', 'sampling', 'ratio'], rows, 1));
}
