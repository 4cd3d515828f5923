import { expect, test } from 'vitest';
import { COULOMB } from '../../../core/units.ts';
import { bind, inspect, mmpbsa, moleculeOf, solvate } from '../../../src/index.ts';
import { gro, PARAMETERS, type PsfAtom, psf } from './samples.ts';

test('an ion that leaves the membrane for water gives back its cost of transfer', async () => {
  const ion = { position: [0, 0, 0], charge: 1, radius: 3 };
  // The host has no charge and lies far off in the water, so it changes nothing but stays where it is.
  const host = [12, 13].map((z) => ({ position: [0, 0, z], charge: 0, radius: 1.5 }));
  const [complex, ...parts] = [[...host, ion], host, [ion]].map(moleculeOf);
  const options = {
    membrane: [-6, 6],
    epsMembrane: 4,
    epsOut: 1000,
    salt: 1,
    spacing: 0.6,
    threads: 1,
  } as const;
  const { binding, warnings, solver } = await bind(complex, parts, options);
  // Born's energy in the membrane less that in a conductor, and its images (Parsegian 1969).
  const exact = (COULOMB / 4) * (1 / (2 * 3) - Math.LN2 / 12);
  expect(Math.abs(binding.total - exact)).toBeLessThan(0.4);
  expect([solver, warnings]).toEqual([
    'mib',
    expect.arrayContaining([expect.stringContaining('part 2 is taken to be in water')]),
  ]);
});

/** A rod through a bilayer that the box cuts in two, and an ion at its end. Its phosphates are at 50 ± 9 Å. */
function bilayer({ tilt = 0, head = 'POPC', tail = 'POPC' } = {}): Record<string, string> {
  const atoms: PsfAtom[] = [];
  const positions: number[] = [];
  const bonds = Array.from({ length: 8 }, (_, at) => [at, at + 1]).flat();
  const add = (atom: PsfAtom, x: number, z: number): void => {
    atoms.push(atom);
    positions.push(x, 5, z % 52);
  };
  for (let at = 0; at < 9; at++) add(['PROA', 1, 'ROD', 'C', 'CT3', -1 / 9, 12], 5, 42 + 2 * at);
  add(['LIG', 1, 'LIG', 'N', 'NH1', 1, 14], 5, 62);
  for (let lipid = 0; lipid < 20; lipid++) {
    const side = lipid % 2 ? 1 : -1;
    bonds.push(atoms.length, atoms.length + 1);
    add(['MEMB', lipid, head, 'P', 'PL', 0, 31], 10 + lipid, 50 + side * (9 + tilt * (lipid - 10)));
    add(['MEMB', lipid, tail, 'C', 'CT3', 0, 12], 10 + lipid, 50 + side * 6);
  }
  return { 'a.psf': psf(atoms, bonds), 'a.gro': gro(positions, [40, 40, 52]), 'a.prm': PARAMETERS };
}

const run = {
  coordinates: 'a.gro',
  parameters: ['a.prm'],
  ligand: ['LIG'],
  spacing: 1,
  margin: 5,
  threads: 1,
};

test("the lipids give way to a slab between their phosphates, in the solute's image", async () => {
  const files = bilayer();
  const found = await mmpbsa('a.psf', { ...run, files });
  expect(found.input.atoms).toBe(10);
  expect(found.model.membrane).toEqual({ zMin: expect.closeTo(41, 4), zMax: expect.closeTo(59, 4), eps: 2 });
  const given = await bind('a.psf', { ...run, files, strip: ['POPC'], membrane: [41, 59] });
  expect(found.binding.polar).toBeCloseTo(given.binding.polar, 2);
  const inWater = await bind('a.psf', { ...run, files, strip: ['POPC'], solver: 'mib' });
  // The rod loses its solvation to the membrane, and the ion keeps its own.
  expect(given.parts[0].polar - inWater.parts[0].polar).toBeGreaterThan(5);
  expect(given.parts[1].polar).toBeCloseTo(inWater.parts[1].polar, 2);
});

test("a lipid in Amber's pieces goes whole, though only its tail has a known name", async () => {
  const { input, model } = await bind('a.psf', { ...run, files: bilayer({ head: 'P2B', tail: 'OL' }) });
  expect([input.atoms, model.membrane?.zMin]).toEqual([10, expect.closeTo(41, 4)]);
});

test('the lipids stay where no slab takes their place', async () => {
  const reading = { coordinates: 'a.gro', files: bilayer() };
  const { atoms, warnings } = await inspect('a.psf', reading);
  expect([atoms, warnings]).toEqual([
    50,
    expect.arrayContaining([expect.stringContaining('40 atoms of a bilayer')]),
  ]);
  const inSlab = await solvate('a.psf', {
    ...reading,
    membrane: [41, 59],
    spacing: 1,
    margin: 5,
    threads: 1,
  });
  expect(inSlab.input.atoms).toBe(10);
});

test('lipids that form no bilayer, and a membrane that is not there, are refused', async () => {
  await expect(bind('a.psf', { ...run, files: bilayer({ tilt: 0.8 }) })).rejects.toThrow('no flat bilayer');
  const stripped = bind('a.psf', { ...run, files: bilayer(), strip: ['POPC'], epsMembrane: 7 });
  await expect(stripped).rejects.toThrow('--eps-membrane does nothing without a membrane');
});
