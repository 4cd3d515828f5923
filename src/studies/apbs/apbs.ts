import { InputError } from '../../../core/errors.ts';
import { type Molecule, netCharge } from '../../../core/molecule.ts';
import { type Deck, readDeck } from '../../../formats/apbs/deck.ts';
import { atLine } from '../../../formats/text/lines.ts';
import { naming } from '../../io/bytes.ts';
import { readText } from '../../io/read-text.ts';
import { DEFAULT_SPACING } from '../../options/accuracy.ts';
import { type FileSource, pathOf } from '../../structure/input.ts';
import { requireKept, requireOutputs } from '../shared/files.ts';
import { type OptionsOf, type Result, Study, UNITS } from '../shared/study.ts';
import { asksEnergy, type Block, blocksOf, remarksOn } from './blocks.ts';
import { type Energy, energyOf, methodFor } from './energies.ts';
import { Explainer } from './explain.ts';
import { gridOf } from './grid.ts';
import { moleculePaths, readPointCharges } from './molecules.ts';
import { apbsOptions } from './options.ts';
import { checkSelfEnergies, type Sum, sumOfBlocks } from './sums.ts';
import { type Output, outputOf, type Written, writeOutputs } from './writes.ts';

export { apbsOptions };

export type ApbsOptions = OptionsOf<typeof apbsOptions>;

export interface Printed extends Energy {
  readonly expression: string;
  /** The same with the blocks' numbers, as APBS echoes it. */
  readonly echo: string;
}

export interface ApbsResult extends Result {
  /** In the deck's order. */
  readonly prints: readonly Printed[];
  /** The polar solvation energy of each `tabi` block; in a deck that neither prints nor writes, of every block that has `calcenergy`. */
  readonly solvation: readonly (Energy & { readonly block: string })[];
  readonly written: readonly Written[];
  /** With `explain`: lines for a shell. Nothing is then solved. */
  readonly commands?: readonly string[];
}

type ApbsStudy = Study<typeof apbsOptions>;

/** All that a deck asks for, checked before any of it is solved. */
interface Work {
  readonly paths: readonly string[];
  readonly molecules: readonly Molecule[];
  readonly prints: readonly (Pick<Printed, 'expression' | 'echo'> & {
    readonly sum: Sum;
    readonly line: number;
  })[];
  readonly solvated: readonly Block[];
  readonly outputs: readonly Output[];
}

async function readMolecules(
  study: ApbsStudy,
  paths: readonly string[],
  blocks: readonly Block[],
): Promise<Molecule[]> {
  const molecules: Molecule[] = [];
  for (const [index, path] of paths.entries()) {
    const isSolved = blocks.some(
      ({ system, elec }) => system.molecule === index && (!system.isUniform || elec.writes.length > 0),
    );
    molecules.push(await (isSolved ? study.read(path) : readPointCharges(study.job, path)));
  }
  return molecules;
}

async function plan(study: ApbsStudy, deck: Deck, deckPath: string): Promise<Work> {
  const { job } = study;
  const blocks = blocksOf(deck);
  const paths = moleculePaths(job, deck, deckPath);
  const molecules = await readMolecules(study, paths, blocks);
  const grids = new Map(blocks.map((block) => [block, gridOf(deck, block.elec, molecules)]));
  const asked = blocks.flatMap((block) =>
    block.elec.writes.map((write) => outputOf(block, write, grids.get(block))),
  );
  // As in APBS, a later file of one name replaces the earlier.
  const outputs = [...new Map(asked.map((output) => [output.file, output])).values()];
  // pdb2pqr's deck is for its map, and ends in a print of its one block, which nothing could cancel.
  const isForMaps = blocks.length === 1 && outputs.length > 0 && blocks[0].elec.method !== 'tabi';
  for (const { line } of isForMaps ? deck.prints : [])
    job.warn(
      `line ${line}: this print is left out, since one block's energy holds the charges' self-energies, which grow without limit as a grid gets finer; bjerrum solvate gives the solvation energy`,
    );
  const prints = (isForMaps ? [] : deck.prints).map((print) => {
    const terms = print.terms.map(({ block, sign }) => ({ item: blocks[block], sign }));
    const warning = checkSelfEnergies(print, terms, molecules, grids);
    if (warning) job.warn(warning);
    const echoes = print.terms.map(({ block, sign }, at) => {
      const { name } = deck.blocks[block];
      return [at > 0 && (sign < 0 ? '-' : '+'), block + 1, name && `(${name})`].filter(Boolean).join(' ');
    });
    return {
      expression: print.expression,
      echo: echoes.join(' '),
      sum: sumOfBlocks(terms, molecules),
      line: print.line,
    };
  });
  const asksNothing = prints.length === 0 && outputs.length === 0;
  const wanted = blocks.filter((block) => asksEnergy(block) && (asksNothing || block.elec.method === 'tabi'));
  const solvated = [...new Map(wanted.map((block) => [block.system, block])).values()];
  if (asksNothing && solvated.length === 0)
    throw new InputError('the deck asks for nothing; add a print, a write or "calcenergy total"');
  for (const remark of remarksOn(deck)) job.warn(remark);
  return { paths, molecules, prints, solvated, outputs };
}

const solvationOf = ({ system }: Block): Sum => ({
  polar: system.isUniform ? [] : [{ item: system, sign: 1 }],
  coulomb: [],
});

function explain({ paths, molecules, prints, solvated, outputs }: Work, minRadius?: number): string[] {
  const explainer = new Explainer(paths, molecules, minRadius);
  return [
    ...solvated.flatMap((block) => explainer.sum(`block ${block.name}`, solvationOf(block))),
    ...prints.flatMap(({ expression, sum }) => explainer.sum(`print ${expression}`, sum)),
    ...outputs.flatMap((output) => explainer.output(output)),
  ];
}

/** Gives a refusal the line of the statement that was being solved. */
function forLine<Value>(line: number, work: () => Promise<Value>): Promise<Value> {
  return work().catch((error) => Promise.reject(error?.name === 'InputError' ? atLine(error, line) : error));
}

async function solve(study: ApbsStudy, { molecules, prints, solvated, outputs }: Work) {
  const { job, options } = study;
  const findings = {
    prints: [] as Printed[],
    solvation: [] as (Energy & { block: string })[],
    written: [] as Written[],
  };
  for (const block of job.stepsThrough(solvated, ({ name }) => `block ${name}`)) {
    const energy = await forLine(block.elec.line, () => energyOf(study, solvationOf(block), molecules));
    findings.solvation.push({ block: block.name, ...energy });
  }
  for (const { sum, line, ...names } of job.stepsThrough(prints, (_, at) => `print ${at + 1}`))
    findings.prints.push({ ...names, ...(await forLine(line, () => energyOf(study, sum, molecules))) });
  for (const system of new Set(outputs.map(({ block }) => block.system))) {
    const own = outputs.filter(({ block }) => block.system === system);
    const written = await forLine(own[0].block.elec.line, async () => {
      const method = methodFor([system.model], study.given);
      return await writeOutputs(job, own, {
        molecule: molecules[system.molecule],
        method,
        spacing: options.spacing ?? DEFAULT_SPACING,
      });
    });
    findings.written.push(...written);
  }
  return findings;
}

/** Runs an APBS input deck: its printed energies, in kJ/mol with their error bars, and its maps. */
export async function apbs(source: FileSource, given: ApbsOptions = {}): Promise<ApbsResult> {
  const study = await Study.start('apbs', apbsOptions, given);
  const { job, options } = study;
  const path = pathOf(job, source);
  if (path === undefined)
    throw new InputError('give the path of a deck, its bytes, or its text as { content }');
  const work = await naming(path, async () => await plan(study, readDeck(await readText(job, path)), path));
  const [first] = work.molecules;
  const about = {
    input: { file: path, format: 'apbs', atoms: first.atomCount, netCharge: netCharge(first) },
    units: UNITS.kj,
  };
  if (options.explain)
    return study.finish({
      ...about,
      prints: [],
      solvation: [],
      written: [],
      commands: explain(work, study.options.minRadius),
    });
  const files = work.outputs.map(({ file }) => file);
  await requireOutputs(files);
  await requireKept([path, ...work.paths], files);
  return study.finish({ ...about, ...(await naming(path, () => solve(study, work))) });
}
