// The state of each group, and the hydrogens that follow from it.
import { CARBON } from '../../core/elements.ts';
import { type Account, signed } from '../account.ts';
import {
  type Atom,
  hasCarbonHydrogens,
  heavyAtom,
  hydrogensOf,
  isHeavy,
  linksOf,
  type Residue,
  removeAtoms,
} from '../graph.ts';
import { addHydrogens } from '../hydrogens.ts';
import { headOf } from './links.ts';
import {
  AMINE_END,
  BRIDGED_CYSTEINE,
  BRIDGING_HISTIDINE,
  CARBOXYL_END,
  FIVE_PRIME,
  PHOSPHATE_END,
  PROLINE_END,
  type ProtonationSite,
  SIDE_CHAINS,
  type SiteState,
  type State,
  THREE_PRIME,
} from './protonation.ts';
import type { Template } from './templates.ts';

export interface Evidence {
  /** Whether a hydrogen that is absent means something. Many files have all hydrogens but those that can turn. */
  readonly isThorough: boolean;
  /** By `siteKey`. */
  readonly asked: ReadonlyMap<string, SiteState>;
}

const AS_ASKED = 'at this pH';

const siteKey = ({ chain, number }: Pick<SiteState, 'chain' | 'number'>, kind: string): string =>
  `${chain} ${number} ${kind}`;

export function evidenceOf(residues: readonly Residue[], asked: readonly SiteState[] = []): Evidence {
  const lacksHydroxyl = (residue: Residue): boolean => {
    const name = residue.template?.name;
    const oxygen =
      name === 'SER' || name === 'THR' ? heavyAtom(residue, name === 'SER' ? 'OG' : 'OG1') : undefined;
    return oxygen?.bonded.length === 1 && hasCarbonHydrogens(residue);
  };
  return {
    isThorough: !residues.some(lacksHydroxyl),
    asked: new Map(asked.map((state) => [siteKey(state, state.kind), state])),
  };
}

function sideChainOf(residue: Residue, { name }: Template): ProtonationSite | undefined {
  const sulphur = name === 'CYS' ? heavyAtom(residue, 'SG') : undefined;
  if (sulphur && linksOf(sulphur).length > 0) return BRIDGED_CYSTEINE;
  const bridges = name === 'HIS' && ['ND1', 'NE2'].every((each) => heavyAtom(residue, each)?.isCoordinated);
  return bridges ? BRIDGING_HISTIDINE : SIDE_CHAINS[name];
}

function sitesOf(residue: Residue, template: Template): ProtonationSite[] {
  const { isFirst, isLast } = residue;
  if (template.kind === 'nucleotide') {
    const first = headOf(residue)?.name === 'P' ? PHOSPHATE_END : FIVE_PRIME;
    return [...(isFirst ? [first] : []), ...(isLast ? [THREE_PRIME] : [])];
  }
  if (template.kind !== 'amino acid') return [];
  const side = sideChainOf(residue, template);
  const first = template.parent === 'PRO' ? PROLINE_END : AMINE_END;
  return [...(side ? [side] : []), ...(isFirst ? [first] : []), ...(isLast ? [CARBOXYL_END] : [])];
}

/** The states that a site may have, tautomers of each other, and why. */
function candidates(
  residue: Residue,
  site: ProtonationSite,
  evidence: Evidence,
): { states: readonly State[]; reason: string } {
  const { states } = site;
  const atoms = Object.keys(states[0].protons).flatMap((name) => heavyAtom(residue, name) ?? []);
  const asked = evidence.asked.get(siteKey(residue, site.kind));
  if (asked && states.length > 1) {
    const charge = (asked.protonated ? Math.max : Math.min)(...states.map((state) => state.charge));
    const tautomers = states.filter((state) => state.charge === charge);
    const chosen = tautomers.filter(({ protons }) => protons[asked.proton ?? '']?.length > 0);
    return { states: chosen.length > 0 ? chosen : tautomers, reason: AS_ASKED };
  }
  const shown = states.filter(({ protons }) =>
    atoms.every((atom) => protons[atom.name].length === hydrogensOf(atom).length),
  );
  const isTelling =
    atoms.some((atom) => hydrogensOf(atom).length > 0) ||
    (evidence.isThorough && hasCarbonHydrogens(residue) && !atoms.some(({ isBuilt }) => isBuilt));
  if (shown.length > 0 && isTelling) return { states: shown, reason: "by the file's hydrogens" };
  const named = states.filter(({ names }) => names?.test(residue.name));
  if (named.length > 0) return { states: named, reason: 'by its name' };
  const held = atoms.filter(({ isCoordinated }) => isCoordinated);
  const load = ({ protons }: State): number => held.reduce((sum, { name }) => sum + protons[name].length, 0);
  const least = Math.min(...states.map(load));
  const fitting = site.kind === 'ARG' ? states : states.filter((state) => load(state) === least);
  return { states: fitting.filter(({ charge }) => charge === fitting[0].charge), reason: 'on a metal' };
}

/** The names of the hydrogens that an atom has in the residue's states. */
function wantedHydrogens(atom: Atom, template: Template): readonly string[] {
  for (const { protons } of atom.residue.states.values()) if (protons[atom.name]) return protons[atom.name];
  const names = template.atoms.get(atom.name)?.hydrogens ?? [];
  return names.slice(atom.name === 'N' ? 0 : linksOf(atom).length);
}

/** Whether the file shows a state that no table has, such as a protonated base. */
export function hasForeignHydrogens(residue: Residue, template: Template): boolean {
  const sites = sitesOf(residue, template);
  return residue.atoms.some((atom) => {
    const count = hydrogensOf(atom).length;
    if (count === 0 || !isHeavy(atom) || atom.element === CARBON || atom.name === 'N') return false;
    const inStates = sites.flatMap(({ states }) =>
      states.map(({ protons }) => protons[atom.name]?.length ?? 0),
    );
    return count > Math.max(template.atoms.get(atom.name)?.hydrogens.length ?? 0, ...inStates);
  });
}

function chooseStates(residue: Residue, template: Template, evidence: Evidence, account: Account): void {
  for (const site of sitesOf(residue, template)) {
    const { states, reason } = candidates(residue, site, evidence);
    const [state] = states;
    residue.states.set(site, state);
    if (states.length > 1) residue.undecided.push(site);
    const end = site.kind === 'CTR' ? 'last' : 'first';
    if (site.isTerminus)
      account.note('terminus', residue, `${end} of its chain, charge ${signed(state.charge)}`);
    if (state.charge !== site.states[0].charge)
      account.note(
        reason === AS_ASKED ? 'titrated' : 'state',
        residue,
        `${site.isTerminus ? 'terminus ' : ''}${signed(state.charge)} ${reason}`,
      );
    const amine = site.kind === 'NTR' ? heavyAtom(residue, 'N') : undefined;
    if (amine) amine.shape = 4;
  }
}

/** Gives a residue its states and their hydrogens. Those of the file stay where they are, under the template's names. */
export function protonate(residue: Residue, template: Template, evidence: Evidence, account: Account): void {
  chooseStates(residue, template, evidence, account);
  for (const atom of residue.atoms.filter(isHeavy)) {
    const wanted = wantedHydrogens(atom, template);
    const given = hydrogensOf(atom);
    const surplus = given.splice(wanted.length);
    account.change('dropped', residue, surplus, 'hydrogens that its state has no place for');
    removeAtoms(residue, surplus);
    const named = wanted.map((name) => given.find((hydrogen) => hydrogen.name === name));
    const unnamed = given.filter((hydrogen) => !named.includes(hydrogen));
    const lacking = wanted.filter((_, at) => !named[at]);
    for (const [at, hydrogen] of unnamed.entries()) hydrogen.name = lacking[at];
    addHydrogens(atom, lacking.slice(unnamed.length));
  }
}

/** The heavy atoms in the template's order and then their hydrogens, whatever the file's order was. */
export function orderAtoms(residue: Residue, template: Template): void {
  const heavy = [...template.atoms.keys()].flatMap((name) => heavyAtom(residue, name) ?? []);
  residue.atoms = [
    ...heavy,
    ...heavy.flatMap((atom) => hydrogensOf(atom).sort((one, other) => (one.name < other.name ? -1 : 1))),
  ];
}
