import { type Mutant, mutate } from '../../../chemistry/mutate.ts';
import { TEMPLATES } from '../../../chemistry/residues/templates.ts';
import { sumOf } from '../../../core/arrays.ts';
import { InputError } from '../../../core/errors.ts';
import { residuesOf, selectAtoms } from '../../../core/molecule.ts';
import { Arena } from '../../../core/parallel/arena.ts';
import { Solute } from '../../solute/solute.ts';
import type { Method } from '../../solvers/solver.ts';
import { describeResidue } from '../../structure/changes.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import { readAssembly } from '../bind/assembly.ts';
import { crossShares } from '../bind/coulomb.ts';
import { differenceOf } from '../bind/difference.ts';
import { type Assembly, moleculesOf, partIndices } from '../bind/parts.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import { alanineMutations, mutationOf, type WantedMutation } from './mutations.ts';
import { scanOptions } from './options.ts';

export type ScanOptions = OptionsOf<typeof scanOptions>;

export interface MutationEffect {
  readonly chain: string;
  readonly number: string;
  /** Both in three letters. */
  readonly from: string;
  readonly to: string;
  /** The mutant's electrostatic binding energy less the wild type's. Positive binds less. */
  readonly change: number;
  /** A 95% bound on the error of `change`; null for a run at one spacing. */
  readonly error: number | null;
  /** The two parts of `change`. */
  readonly polar: number;
  readonly coulomb: number;
}

export interface ScanResult extends Result {
  readonly solver: string;
  readonly mutations: readonly MutationEffect[];
  /** The files made for `out`. */
  readonly saved: readonly string[];
}

type ScanStudy = Study<typeof scanOptions>;

/** The wild type, whose shapes serve every mutant. */
interface WildType {
  readonly assembly: Assembly;
  /** The complex, then each part. */
  readonly solutes: readonly Solute[];
  /** Between the parts, kcal/mol. */
  readonly coulomb: number;
}

function mutantOf({ complex }: Assembly, wanted: WantedMutation): Mutant {
  const mutant = mutate(complex, wanted);
  const from = TEMPLATES.get(mutant.from)?.parent ?? mutant.from;
  if (wanted.from !== undefined && wanted.from !== from) {
    const [named, found] = [wanted.from, from].map((name) => describeResidue({ ...wanted, name }));
    throw new InputError(`--mutate names ${named}, and the structure has ${found}; check its numbering`);
  }
  return { ...mutant, from };
}

/** A mutation that was named must be possible. One that the interface suggested is passed over with a warning. */
function possibleMutations({ job, options }: ScanStudy, assembly: Assembly): WantedMutation[] {
  const wanted =
    options.mutate?.map((text) => mutationOf(assembly.complex, text)) ?? alanineMutations(assembly);
  const possible = wanted.filter((each) => {
    try {
      return Boolean(mutantOf(assembly, each));
    } catch (error) {
      if (options.mutate || !(error instanceof InputError)) throw error;
      job.warn(`left out of the scan: ${error.reason}`);
      return false;
    }
  });
  if (possible.length > 0) return possible;
  throw new InputError(
    'no side chain that could become alanine touches another part; name residues with --mutate',
  );
}

async function effectOf(
  study: ScanStudy,
  method: Method,
  wild: WildType,
  wanted: WantedMutation,
): Promise<MutationEffect & { readonly solver: string }> {
  const { job, model } = study;
  const { chain, number, to } = wanted;
  const { molecule, origins, from, warnings } = mutantOf(wild.assembly, wanted);
  for (const warning of warnings) job.warn(warning);
  const owners = partIndices(wild.assembly);
  const residue = residuesOf(wild.assembly.complex).find(
    (each) => each.chain === chain && each.number === number,
  );
  const changed = owners[residue?.first ?? 0];
  const ownerOf = (atom: number): number => (origins[atom] < 0 ? changed : owners[origins[atom]]);
  const parts = wild.assembly.parts.map(({ name }, part) => ({
    name,
    atoms: [...origins.keys()].filter((atom) => ownerOf(atom) === part),
  }));

  // The other parts are the same in both, and cancel.
  using complex = new Solute(job, molecule, model);
  using part = new Solute(job, selectAtoms(molecule, parts[changed].atoms), model);
  const [wildComplex, wildPart] = [wild.solutes[0], wild.solutes[changed + 1]];
  const terms = [
    { solute: complex, sign: 1, from: [wildComplex] },
    { solute: wildComplex, sign: -1 },
    { solute: part, sign: -1, from: [wildPart] },
    { solute: wildPart, sign: 1 },
  ];
  const coulomb = sumOf(await crossShares(job, { complex: molecule, parts }, model)) - wild.coulomb;
  const name = `${describeResidue({ chain, number, name: from })} to ${to}`;
  const { total: change, ...rest } = await differenceOf(study, name, coulomb, { method, terms });
  return { chain, number, from, to, change, ...rest };
}

/** What each mutation does to the electrostatic binding energy. The backbone and all other residues are rigid. */
export async function scan(
  source: MoleculeSource,
  given: ScanOptions,
  report: Reporter<[result: ScanResult, parts: readonly { name: string; solute: Solute }[]]>,
): Promise<ScanResult> {
  const study = await Study.start('scan', scanOptions, given);
  const { job, model, options } = study;
  if (!options.mutate && !options.alanine)
    throw new InputError('say what to mutate: --mutate A:K27A,… or --alanine');
  const method = study.method();
  const assembly = await readAssembly(study, source, []);
  const wanted = possibleMutations(study, assembly);

  using arena = new Arena();
  const solutes = moleculesOf(assembly).map((each) => arena.own(new Solute(job, each, model)));
  const wild = { assembly, solutes, coulomb: sumOf(await crossShares(job, assembly, model)) };
  const mutations: MutationEffect[] = [];
  let solver = method.solver.name;
  for (const each of job.stepsThrough(wanted, ({ chain, number }) => `residue ${chain} ${number}`)) {
    const { solver: used, ...effect } = await effectOf(study, method, wild, each);
    solver = used;
    mutations.push(effect);
  }
  const result = study.finish({ solver, mutations, saved: [] });
  const parts = assembly.parts.map(({ name }, part) => ({ name, solute: solutes[part + 1] }));
  return { ...result, saved: await study.report(report, () => [result, parts], options.out) };
}
