// Biological assemblies: which chains are copied, and by which operators.
import { InputError } from '../../core/errors.ts';
import { distance } from '../../core/geometry.ts';
import { checkAtomCount, checkCoordinate } from '../atoms.ts';
import { quote } from '../text/lines.ts';
import { parseNumber } from '../text/numbers.ts';
import type { Deferred } from '../text/source.ts';
import type { AssemblyGenerator, AtomSite, Deposit, Operator } from './site.ts';

const IDENTITY: Operator = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
/** How far from 1 the length of a row of a rotation may be. */
const ROUNDING = 0.01;
/** Å. The atoms of an ensemble's models lie nearer than this to themselves in the first. */
const SAME_PLACE = 3;

/** The generators in the `REMARK 350` lines of a PDB file. */
export function generatorsOfRemarks(lines: readonly string[]): AssemblyGenerator[] {
  const drafts: { assembly: string; members: string[]; numbers: number[] }[] = [];
  let assemblies = ['1'];
  for (const line of lines) {
    const [, label = '', rest = ''] = /(BIOMOLECULE:|TO CHAINS:|AND CHAINS:|BIOMT[123])(.*)/.exec(line) ?? [];
    const words = rest.split(/[\s,]+/).filter(Boolean);
    if (label === 'BIOMOLECULE:') assemblies = words.slice(0, 100);
    else if (label === 'TO CHAINS:')
      drafts.push(...assemblies.map((assembly) => ({ assembly, members: [], numbers: [] })));
    for (const { members, numbers } of drafts.slice(-assemblies.length)) {
      if (label.endsWith('CHAINS:')) members.push(...words.map((word) => (word === 'NULL' ? '' : word)));
      if (!label.startsWith('BIOMT')) continue;
      const row = rest.match(/-?\d+\.\d+/g) ?? [];
      if (row.length !== 4 || (numbers.length / 4) % 3 !== Number(label[5]) - 1)
        throw new InputError(
          `REMARK 350 has a faulty row, ${quote(label + rest)}; mend it, or leave out --assembly`,
        );
      numbers.push(...row.map((text) => parseNumber(text, 'a number of BIOMT')));
    }
  }
  return drafts.map(({ assembly, members, numbers }) => {
    const operators = Array.from({ length: Math.ceil(numbers.length / 12) }, (_, at) =>
      numbers.slice(12 * at, 12 * at + 12),
    );
    return { assembly, by: 'chain', members, factors: [operators] };
  });
}

/** The lists of operators in one of mmCIF's expressions: "1,2", "(1-60)" or "(X0)(1-5,11)". */
export function factorsOf(expression: string, operators: ReadonlyMap<string, Operator>): Operator[][] {
  const named = (id: string): Operator => {
    const operator = operators.get(id);
    if (operator) return operator;
    throw new InputError(
      `an assembly uses the operator ${quote(id)}, which the file lacks; mend it, or leave out --assembly`,
    );
  };
  return expression
    .replace(/\s/g, '')
    .split(/[()]+/)
    .filter(Boolean)
    .map((list) => {
      const found: Operator[] = [];
      for (const item of list.split(',')) {
        const [, first, last] = /^(\d+)-(\d+)$/.exec(item) ?? [];
        if (first === undefined) found.push(named(item));
        else
          for (let id = Number(first); id <= Number(last); id++)
            checkAtomCount(found.push(named(String(id))));
      }
      return found;
    });
}

function product(outer: Operator, inner: Operator): Operator {
  return outer.map((value, at) => {
    const [row, column] = [at - (at % 4), at % 4];
    return [0, 1, 2].reduce(
      (sum, k) => sum + outer[row + k] * inner[4 * k + column],
      column === 3 ? value : 0,
    );
  });
}

function requireRotation(operator: Operator): void {
  const isUnit = (row: number): boolean =>
    Math.abs(Math.hypot(...operator.slice(row, row + 3)) - 1) < ROUNDING;
  if (operator.length !== 12 || ![0, 4, 8].every(isUnit))
    throw new InputError('an operator of the assembly is no rotation; mend it, or leave out --assembly');
}

/** The first copy of a chain keeps its name. Later ones are A-2, A-3, …, as in the PDB's own assemblies. */
const chainOfCopy = (chain: string, copy: number): string => (copy === 1 ? chain : `${chain}-${copy}`);

/** The atoms of the assembly of this name. */
export function buildAssembly(
  sites: readonly AtomSite[],
  generators: readonly AssemblyGenerator[],
  name: string,
): AtomSite[] {
  const chosen = generators.filter(({ assembly }) => assembly === name);
  if (chosen.length === 0) {
    const names = [...new Set(generators.map(({ assembly }) => assembly))].slice(0, 20).join(', ');
    throw new InputError(
      `there is no assembly ${quote(name)}: ${names ? `the file has ${quote(names)}` : 'the file defines none; --assembly models joins its models'}`,
    );
  }
  const built: AtomSite[] = [];
  /** Of each chain, the number of the copy that each operator makes. */
  const copies = new Map<string, Map<string, number>>();
  for (const { by, members, factors } of chosen) {
    const wanted = new Set(members);
    const originals = sites.filter((site) => wanted.has(site[by]));
    checkAtomCount(
      factors.reduce((count, { length }) => count * length, Math.max(1, originals.length)) + built.length,
    );
    for (const operator of factors.flat()) requireRotation(operator);
    const operators = factors.reduce(
      (outers, inners) => outers.flatMap((outer) => inners.map((inner) => product(outer, inner))),
      [IDENTITY],
    );
    for (const m of operators) {
      const key = m.join();
      for (const site of originals) {
        const known = copies.get(site.chain) ?? new Map<string, number>();
        if (!known.has(key)) copies.set(site.chain, known.set(key, known.size + 1));
        const [x, y, z] = site.position;
        const moved = (axis: number): number =>
          checkCoordinate(
            m[4 * axis] * x + m[4 * axis + 1] * y + m[4 * axis + 2] * z + m[4 * axis + 3],
            axis,
          );
        built.push({
          ...site,
          chain: chainOfCopy(site.chain, known.get(key) ?? 1),
          position: [moved(0), moved(1), moved(2)],
        });
      }
    }
  }
  if (built.length === 0)
    throw new InputError(`assembly ${name} is of chains that the file lacks; leave out --assembly`);
  return built;
}

/** The atoms of all models as one assembly. */
export async function joinModels(models: AsyncIterable<Deferred<Deposit>>): Promise<Deposit> {
  const deposits: Deposit[] = [];
  const sites: AtomSite[] = [];
  const copies = new Map<string, number>();
  for await (const load of models) {
    const deposit = await load();
    const firstSites = deposits[0]?.sites ?? [];
    const unmoved = firstSites.filter(
      ({ position }, at) => deposit.sites[at] && distance(position, deposit.sites[at].position) < SAME_PLACE,
    );
    if (unmoved.length > deposit.sites.length / 2)
      throw new InputError(
        'its models lie on top of each other, as an ensemble does, and make no assembly; see --model and --frames',
      );
    deposits[0] ??= deposit;
    for (const chain of new Set(deposit.sites.map((site) => site.chain)))
      copies.set(chain, (copies.get(chain) ?? 0) + 1);
    for (const site of deposit.sites)
      checkAtomCount(sites.push({ ...site, chain: chainOfCopy(site.chain, copies.get(site.chain) ?? 1) }));
  }
  return { ...deposits[0], sites };
}
