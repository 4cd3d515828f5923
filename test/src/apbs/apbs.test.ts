import { execFileSync, execSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDx } from 'molstar/lib/commonjs/mol-io/reader/dx/parser.js';
import { expect, test } from 'vitest';
import { type ApbsOptions, apbs, InputError } from '../../../src/index.ts';
import { COMMAND, scratchFolder } from '../../support/cli.ts';
import { deckOf, elec, pqr, SALT } from './decks.ts';

/** kJ·Å/(mol·e²), and kT at 298.15 K in kJ/mol. */
const [COULOMB, KT] = [1389.35458, 2.478957];
/** 1/Å, at 0.1 M in a dielectric of 80. */
const KAPPA = Math.sqrt((8.482714675 * 0.1) / 80);

const files = {
  'ion.pqr': pqr('0 0 0 1 3'),
  'far.pqr': pqr('30 0 0 -1 2'),
  'both.pqr': pqr('0 0 0 1 3', '30 0 0 -1 2'),
  'point.pqr': pqr('0 0 0 1 0'),
  'points.pqr': pqr('0 0 0 1 0', '2 0 0 1 0'),
};

const run = (content: string, options: ApbsOptions = {}) =>
  apbs({ name: 'deck.in', content }, { files, threads: 1, ...options });
const born = (charge = 1, radius = 3): number => ((-COULOMB * charge ** 2) / (2 * radius)) * (1 - 1 / 80);
const SOLVATION = [
  elec('solvated'),
  elec('reference', 'sdie 1'),
  'print elecEnergy solvated - reference end',
];

test("a solvated ion less its reference is Born's energy, within the bar", async () => {
  const { prints, units, warnings } = await run(deckOf(['ion.pqr'], ...SOLVATION, 'print energy 2 - 1 end'));
  expect(prints.map(({ expression }) => expression)).toEqual(['solvated - reference', '2 - 1']);
  expect(Math.abs(prints[0].value - born())).toBeLessThanOrEqual(prints[0].error ?? 0);
  expect(prints[1].value).toBeCloseTo(-prints[0].value, 6);
  expect(units.energy).toBe('kJ/mol');
  expect(warnings).toEqual([expect.stringMatching(/cglen, cgcent, bcfl do not apply/)]);
});

test("ions stay out by the largest one's radius, and in a tabi block reach the surface", async () => {
  const screening = (reach: number): number => (-COULOMB * KAPPA) / (2 * 80 * (1 + KAPPA * reach));
  const deck = deckOf(['ion.pqr'], elec('salt', SALT), elec('water'), 'print elecEnergy salt - water end');
  expect((await run(deck, { spacing: 0.5 })).prints[0].value).toBeCloseTo(screening(5), 1);
  const [tabi] = (await run(deckOf(['ion.pqr'], elec('tabi', `tabi ${SALT}`)))).solvation;
  expect(Math.abs(tabi.value - born() - screening(3))).toBeLessThanOrEqual(tabi.error ?? 0);
});

const BINDING = [
  elec('complex'),
  elec('a', 'mol 2'),
  elec('b', 'mol 3'),
  'print elecEnergy complex - a - b end',
];

test('a binding energy holds the Coulomb energy between the parts', async () => {
  const [{ value }] = (
    await run(deckOf(['both.pqr', 'ion.pqr', 'far.pqr'], ...BINDING), { absoluteTolerance: 0.1 })
  ).prints;
  expect(Math.abs(value + COULOMB / (80 * 30))).toBeLessThan(0.1);
});

test('a large molecule with srad 0 ends at its first bar, unless a tolerance is asked for', async () => {
  // Neutral atoms within the ion make it large, and leave it a sphere.
  const crowd = Array.from({ length: 200 }, (_, at) => `${at / 200} 0 0 0 1`);
  const options = { files: { 'crowd.pqr': pqr('0 0 0 1 3', ...crowd) } };
  const deck = deckOf(['crowd.pqr'], ...SOLVATION).replaceAll('srad 1.4', 'srad 0');
  const { prints, model, warnings, failures } = await run(deck, options);
  expect(Math.abs(prints[0].value - born())).toBeLessThanOrEqual(prints[0].error ?? 0);
  expect([prints[0].solver, model.absoluteTolerance, failures]).toEqual(['mib', undefined, []]);
  expect(warnings.join()).toContain('ends at the first error bar');
  const { commands } = await run(deck, { ...options, explain: true, minRadius: 0.4 });
  expect(commands?.[1]).toContain('--solver mib');
  expect(commands?.[1]).toContain('--min-radius 0.4');
  const asked = await run(deck, { ...options, absoluteTolerance: 5, solver: 'bem' });
  expect([asked.prints[0].solver, asked.model.absoluteTolerance]).toEqual(['bem', 5]);
  expect(asked.warnings.join()).not.toContain('first error bar');
});

test("points in a uniform medium have Coulomb's energy, whatever the surface", async () => {
  const uniform = 'pdie 80 srfm spl2';
  const blocks = [
    elec('pair', uniform),
    elec('one', `mol 2 ${uniform}`),
    'print elecEnergy pair - one - one end',
  ];
  const { prints, warnings } = await run(deckOf(['points.pqr', 'point.pqr'], ...blocks));
  expect(prints[0].value).toBeCloseTo(COULOMB / (80 * 2), 5);
  expect(warnings[0]).toMatch(/^line 4: .* holds some self-energy/);
});

test("a focusing chain is one solve, and each map has its block's grid, in kT/e", async () => {
  const folder = scratchFolder();
  const fine = `elec mg-manual dime 5 5 70 grid 0.5 0.25 0.125 gcent 6 1 -2 mol 1 bcfl focus pdie 1 sdie 80 write pot dx "${folder}/a b" end`;
  const solvesOf = async (...blocks: string[]): Promise<number> => {
    const iterations: number[] = [];
    await run(deckOf(['ion.pqr'], ...blocks), {
      onProgress: ({ iteration }) => void (iteration && iterations.push(iteration)),
    });
    return iterations.length;
  };
  const alone = await solvesOf(fine);
  expect(alone).toBeGreaterThan(0);
  expect(await solvesOf(elec('coarse', `write dielx gz ${folder}/x`), fine)).toBe(alone);
  expect(readdirSync(folder)).toEqual(['a b.dx', 'x.dx.gz']);
  const parsed = await parseDx(readFileSync(join(folder, 'a b.dx'), 'utf8'), '').run();
  if (parsed.isError) throw new Error(parsed.message);
  const { header, values } = parsed.result;
  expect([header.dim, header.min, header.h].map((each) => [...each])).toEqual([
    [5, 5, 65],
    [5, 0.5, -6],
    [0.5, 0.25, 0.125],
  ]);
  expect((values[values.length - 1] * KT * 80 * Math.hypot(7, 1.5, 2)) / COULOMB).toBeCloseTo(1, 2);
});

test('a deck as pdb2pqr writes it gives its map, and no number for its print', async () => {
  const stem = join(scratchFolder(), 'ion.pqr');
  const deck = deckOf(['ion.pqr'], elec('a', `write pot dx ${stem}`), 'print elecEnergy 1 end');
  const { prints, written, warnings } = await run(deck, { spacing: 1 });
  expect([prints, written.map(({ file }) => file)]).toEqual([[], [`${stem}.dx`]]);
  expect(warnings).toContainEqual(expect.stringMatching(/^line 3: this print is left out/));
});

test.each<[string[], number, RegExp]>([
  [[elec('a'), 'print elecEnergy a end'], 3, /self-energies of 1 charge do not cancel/],
  [[elec('a'), elec('b', 'pdie 2'), 'print elecEnergy a - b end'], 4, /do not cancel/],
  [[elec('a', '\nusemap diel 1')], 3, /usemap takes the model from a map/],
  [[elec('a', '\n\nsmpbe vol 1 size 1')], 4, /smpbe gives the ions a size/],
  [[elec('a', '\nsrfm spl2')], 3, /spline surface/],
  [[elec('a', '\npdie -1')], 3, /pdie must be a number above 0/],
  [[elec('a', '\nsdie eighty')], 3, /sdie is not a number/],
  [[elec('a', '\nmol 2')], 3, /there is no mol 2/],
  [[elec('a', '\nion 1 0.1 2')], 3, /must be neutral/],
  [[elec('a', '\nwrite lap dx a')], 3, /does not write "lap"/],
  [[elec('a', 'dime 2049 2049 2049\nwrite pot dx a')], 3, /past the limit .* smaller dime/],
  [[elec('a', '\nsdei 1')], 3, /"sdei" is no keyword/],
  [[elec('a'), 'print elecEnergy a - c end'], 3, /no elec block .* "c"/],
  [[elec('a'), 'print elecEnergy a - end'], 3, /between blanks/],
  [[elec('a'), 'print elecForce a end'], 3, /use bjerrum forces/],
  [['elec mg-auto'], 3, /lacks its "end"/],
  [['read mol pqr absent.pqr end', elec('a')], 2, /no file "absent.pqr"/],
  [Array(1001).fill('elec tabi end'), 1002, /limit of 1,000/],
  [Array(2000).fill(`read ${'pot dx a '.repeat(100)} end`), 664, /limit of 200,000 words/],
])('refusal %#: by line', async (statements, line, reason) => {
  const error = await run(deckOf(['ion.pqr'], ...statements)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ file: 'deck.in', line, reason: expect.stringMatching(reason) });
});

test("bjerrum-apbs prints APBS's line, and the command of --explain gives the same number", () => {
  const cwd = scratchFolder();
  const names = ['both.pqr', 'ion.pqr', "$(touch x) it's.pqr"];
  for (const [at, text] of [files['both.pqr'], files['ion.pqr'], files['far.pqr']].entries())
    writeFileSync(join(cwd, names[at]), text);
  writeFileSync(
    join(cwd, 'deck.in'),
    deckOf(
      names.map((name) => `"${name}"`),
      ...BINDING,
    ),
  );
  const program = (...words: string[]): string =>
    execFileSync(process.execPath, [COMMAND.replace(/\.js$/, '-apbs.js'), ...words], {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  expect(program('--version')).toMatch(/^\d+\.\d+/);
  const output = program('deck.in', '--spacing', '0.5', '--threads', '1');
  expect(output).toContain('print energy 1 (complex) - 2 (a) - 3 (b) end\n');
  const [, value] = /^ {2}Global net ELEC energy = (-\d\.\d{12}E[+-]\d\d) kJ\/mol$/m.exec(output) ?? [];
  const line = program('deck.in', '--explain')
    .trim()
    .replace(/^bjerrum/m, `"${process.execPath}" "${COMMAND}"`);
  const { binding } = JSON.parse(
    execSync(`${line} --spacing 0.5 --threads 1 --json`, { cwd, encoding: 'utf8' }),
  );
  expect(binding.total).toBeCloseTo(Number(value), 2);
  expect(readdirSync(cwd)).not.toContain('x');
});
