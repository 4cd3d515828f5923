// From the atoms of a deposited structure to a molecule with hydrogens, charges and radii.
import { InputError } from '../core/errors.ts';
import type { Molecule } from '../core/molecule.ts';
import { type Account, AS_FREE_ION, AS_HYDROGEN } from './account.ts';
import { isAdditive } from './additives.ts';
import type { ForceFieldName } from './force-field-names.ts';
import { formOf } from './force-fields.ts';
import { type GivenResidue, residuesOfGiven } from './given.ts';
import { isHydrogen, isLinked, moleculeOfAtoms, type Residue, removeAtoms } from './graph.ts';
import { coordinateMetals, isIon } from './ions.ts';
import { applyComponent, assignComputed, type ComponentBonds } from './ligands/computed.ts';
import { formulaOf, perceive } from './ligands/lewis.ts';
import { copyLigand, describeChemistry, type Ligand } from './ligands/ligand.ts';
import { optimiseNetwork } from './network/optimise.ts';
import { withoutOverlaps } from './overlaps.ts';
import { completeResidues } from './residues/complete.ts';
import { linkResidues } from './residues/links.ts';
import { assignTabulated } from './residues/parameters.ts';
import type { SiteState } from './residues/protonation.ts';
import { recognise } from './residues/recognise.ts';
import { evidenceOf, hasForeignHydrogens, orderAtoms, protonate } from './residues/states.ts';

export interface Recipe {
  /** Default: PARSE, or Amber for a structure with DNA, which PARSE lacks. */
  readonly forceField?: ForceFieldName;
  readonly hydrogens?: 'keep' | 'rebuild';
  readonly freeIons?: 'keep' | 'drop';
  /** Names of additives and free ions to keep all the same, in capitals. */
  readonly keep?: readonly string[];
  readonly states?: readonly SiteState[];
  readonly ligands?: readonly Ligand[];
  /** The bonds of residues, by their names. */
  readonly components?: ReadonlyMap<string, ComponentBonds>;
}

/** Lets a long preparation be watched and stopped between its steps. */
export type Pause = (stage: string) => Promise<void>;

function dropHydrogens(residues: readonly Residue[], account: Account): void {
  for (const residue of residues) {
    const hydrogens = residue.atoms.filter(isHydrogen);
    account.change('dropped', residue, hydrogens, AS_HYDROGEN);
    removeAtoms(residue, hydrogens);
  }
}

/** @returns the residues that got their chemistry from a ligand's file */
function giveLigands(
  residues: readonly Residue[],
  ligands: readonly Ligand[],
  account: Account,
): Set<Residue> {
  const open =
    ligands.length === 0 ? [] : residues.filter((residue) => !residue.template || !isLinked(residue));
  const given = new Set<Residue>();
  const used = new Set<string>();
  for (const residue of open) {
    const ligand = ligands.find((each) => copyLigand(residue, each, account));
    if (ligand) given.add(residue);
    if (ligand) used.add(ligand.name);
  }
  const unused = ligands.find(({ name }) => !used.has(name));
  if (!unused) return given;
  const heavyFormula = ({ atoms }: Residue): string => formulaOf(atoms.filter((atom) => !isHydrogen(atom)));
  const present = new Set(
    open.filter(({ template }) => !template).map((residue) => `${residue.name} ${heavyFormula(residue)}`),
  );
  throw new InputError(
    `no residue has the heavy atoms and bonds of ${unused.name}, ${heavyFormula(unused.residue)} (its ligands: ${[...present].slice(0, 8).join(', ') || 'none'}); check --with`,
  );
}

/** Without the free ions and additives that nothing asks for, unless they are all that there is. */
function withoutBystanders(
  residues: readonly Residue[],
  asked: ReadonlySet<Residue>,
  recipe: Recipe,
  account: Account,
): readonly Residue[] {
  const free = coordinateMetals(residues, account);
  const reasons = residues.map((residue) => {
    if (asked.has(residue) || recipe.keep?.includes(residue.name)) return undefined;
    if (free.has(residue)) return recipe.freeIons === 'keep' ? undefined : AS_FREE_ION;
    return isAdditive(residue.name) && !isLinked(residue)
      ? 'crystallisation additives; --keep RESNAME keeps one'
      : undefined;
  });
  if (reasons.every(Boolean)) return residues;
  return residues.filter((residue, index) => {
    const reason = reasons[index];
    if (reason) account.change('dropped', residue, residue.atoms, reason);
    return !reason;
  });
}

function addAllHydrogens(residues: readonly Residue[], recipe: Recipe, account: Account): void {
  const evidence = evidenceOf(residues, recipe.states);
  for (const residue of residues) {
    if (residue.template && hasForeignHydrogens(residue, residue.template)) residue.template = undefined;
    if (residue.template) protonate(residue, residue.template, evidence, account);
    else perceive(residue, { orders: applyComponent(residue, recipe.components?.get(residue.name)) });
  }
}

function assignParameters(residue: Residue, field: ForceFieldName, account: Account): void {
  const { template } = residue;
  if (template) orderAtoms(residue, template);
  if (template && assignTabulated(residue, template, field, account)) return;
  if (template) perceive(residue);
  assignComputed(residue, field);
  if (template) account.note('fallback', residue, 'from MMFF94, corrected');
  else if (!isIon(residue)) account.note('assumed', residue, describeChemistry(residue));
}

export async function prepareResidues(
  given: readonly GivenResidue[],
  recipe: Recipe,
  account: Account,
  pause: Pause,
): Promise<{ molecule: Molecule; forceField: ForceFieldName }> {
  await pause('recognising residues');
  const read = residuesOfGiven(given, account);
  if (recipe.hydrogens === 'rebuild') dropHydrogens(read, account);
  for (const residue of read) recognise(residue, account);
  const whole = withoutOverlaps(
    read.filter(({ atoms }) => atoms.length > 0),
    account,
  );
  if (whole.length === 0)
    throw new InputError(
      'no atom is of a known element heavier than hydrogen; check the names and columns 77 and 78',
    );
  await pause('bonding residues');
  linkResidues(whole, account);
  const fromFiles = giveLigands(whole, recipe.ligands ?? [], account);
  const residues = withoutBystanders(whole, fromFiles, recipe, account);
  const ours = residues.filter((residue) => !fromFiles.has(residue));
  await pause('building missing atoms');
  completeResidues(ours, residues, account);
  addAllHydrogens(ours, recipe, account);
  await pause('choosing hydrogen bonds');
  optimiseNetwork(residues, residues, account);
  await pause('assigning charges');
  const hasDna = residues.some(
    ({ template }) => template?.kind === 'nucleotide' && !formOf('parse', template.name),
  );
  const forceField = recipe.forceField ?? (hasDna ? 'amber' : 'parse');
  for (const residue of ours) assignParameters(residue, forceField, account);
  for (const residue of residues)
    account.change(
      'added',
      residue,
      residue.atoms.filter((atom) => atom.isBuilt && isHydrogen(atom)),
      AS_HYDROGEN,
    );
  return { molecule: moleculeOfAtoms(residues.flatMap(({ atoms }) => atoms)), forceField };
}
