import { expect, test } from 'vitest';
import { boundsOf } from '../../core/geometry.ts';
import { createModel } from '../../core/model.ts';
import { elementDomain, solvedByElements } from '../../validation/cases/elements.ts';
import {
  exactCases,
  moleculeAt,
  referenceEnergies,
  referenceJson,
  referencePath,
} from '../../validation/references.ts';
import { expectSoundMesh, job } from '../fem/support.ts';

/** Å. The walls are open, so a tight box costs little accuracy and saves most of the time. */
const MARGIN = 1;
/** Across a solute whose every tetrahedron is checked. */
const MOST_CELLS = 14;

const kirkwood = exactCases().filter(({ name, depth }) => name.startsWith('kirkwood') && depth >= 1);

test.each(kirkwood)('$name is within 1% at 0.25 Å', async ({ file, model, energy }) => {
  const run = { job, spacing: 0.25, margin: MARGIN };
  using result = await solvedByElements(await moleculeAt(file), createModel(model), run);
  expect(Math.abs(result.solution.energy / energy - 1)).toBeLessThan(0.01);
});

test('1AJJ is within 2% at 0.5 Å', async () => {
  const [{ file, salted }] = referenceEnergies().filter(({ file }) => file.endsWith('benchmark/1ajj.pqr'));
  using result = await solvedByElements(await moleculeAt(file), createModel(), { job, spacing: 0.5 });
  expect(Math.abs(result.solution.energy / salted - 1)).toBeLessThan(0.02);
});

for (const { name, file, probe } of referenceJson('geometry/expected.json')) {
  test(`the tetrahedra of ${name} are positive, conform and fill the box`, async () => {
    const molecule = await moleculeAt(referencePath(`geometry/${file}`));
    const { min, max } = boundsOf(molecule.positions, molecule.radii);
    const side = Math.cbrt((max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]));
    const spacing = Math.max(0.7, side / MOST_CELLS);
    using domain = await elementDomain(job, molecule, createModel({ probe }), {
      spacing,
      margin: MARGIN,
    });
    await expectSoundMesh(domain.mesh);
  });
}
