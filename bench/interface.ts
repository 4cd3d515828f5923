import { fileURLToPath } from 'node:url';
import { table } from '../src/cli/text.ts';
import { fixed } from '../src/format.ts';
import { solvate } from '../src/index.ts';
import { type Geometry, molecularSurface, solveElliptic, sphere } from '../src/interface.ts';

const PROTEIN = fileURLToPath(new URL('../examples/1ajj.pqr', import.meta.url));
/** Å. The molecular solver's box around the protein then has about 129³ nodes. */
const SPACING = 0.265;
const CELLS = 128;
const CENTRE = [9.4, 6.6, 2.4];

async function secondRun<Result>(work: () => Promise<Result>): Promise<[seconds: number, result: Result]> {
  await work();
  const started = performance.now();
  const result = await work();
  return [(performance.now() - started) / 1000, result];
}

function general(shape: Geometry) {
  const [min, max] = [-1, 1].map((way) => CENTRE.map((middle) => middle + (way * SPACING * CELLS) / 2));
  return solveElliptic(
    {
      box: { min, max },
      regions: [{ shape, coefficient: 1, source: ({ x, y }) => Math.cos(x + y) }, { coefficient: 80 }],
      jumps: [{ value: ({ x, z }) => x * z, flux: ({ ny }) => ny }],
      boundary: ({ x }) => x,
    },
    { cells: CELLS },
  );
}

/** A general second-order problem on 129³ nodes against the molecular solver at that size, geometry included. */
export async function interfaceProblems(): Promise<void> {
  const [molecular] = await secondRun(() => solvate(PROTEIN, { solver: 'mib', spacing: SPACING }));
  const rows = [['solvate --solver mib', fixed(molecular), '']];
  const shapes = {
    sphere: sphere({ centre: CENTRE, radius: 11 }),
    'the same protein': molecularSurface(PROTEIN),
  };
  for (const [name, shape] of Object.entries(shapes)) {
    const [seconds] = await secondRun(() => general(shape));
    rows.push([`solveElliptic, ${name}`, fixed(seconds), fixed(seconds / molecular, 1)]);
  }
  console.log(table(['solve', 'seconds', 'ratio'], rows, 1));
}
