import { type AtomChange, describeResidue, type ResidueLabel } from '../../../chemistry/account.ts';
import { InputError } from '../../../core/errors.ts';
import { pointAt, vec3 } from '../../../core/geometry.ts';
import { type Molecule, type Residue, residuesOf } from '../../../core/molecule.ts';
import { MOST_SITES } from '../../options/sites.ts';
import type { PointCharge, Site } from './site.ts';

/** e. A residue with this much net charge is an ion, not a sum of rounded partial charges. */
const CHARGED = 0.5;

interface ResidueSite extends Site {
  readonly residue: Residue;
}

function siteOf({ positions, charges }: Molecule, residue: Residue): ResidueSite {
  const members: PointCharge[] = [];
  for (let atom = residue.first; atom < residue.end; atom++) {
    if (charges[atom] !== 0) members.push({ position: pointAt(positions, atom), charge: charges[atom] });
  }
  return {
    label: describeResidue(residue),
    position: vec3((axis) => members.reduce((sum, { position }) => sum + position[axis], 0) / members.length),
    charge: members.reduce((sum, { charge }) => sum + charge, 0),
    members,
    residue,
  };
}

/** Whether a residue is [CHAIN:] and a name, a number, a range of numbers or nothing. */
export function residueMatcher(selector: string): (residue: ResidueLabel) => boolean {
  const [, chain, which] = /^(?:([^:]*):)?(.*)$/s.exec(selector) ?? [];
  const [, low, high] = /^(-?\d+)-(-?\d+)$/.exec(which)?.map(Number) ?? [];
  return (residue) => {
    if (chain !== undefined && residue.chain !== chain) return false;
    const number = Number.parseInt(residue.number, 10);
    const isNamed = [residue.name, residue.number].some((word) => word.toUpperCase() === which.toUpperCase());
    return which === '' || isNamed || (low <= number && number <= high);
  };
}

/** Refuses a selector that fits only what was dropped in reading, and says why that was. */
export function requireUndropped(
  molecule: Molecule,
  changes: readonly AtomChange[] = [],
  selectors: readonly string[] = [],
): void {
  const kept = residuesOf(molecule);
  for (const matches of selectors.map(residueMatcher)) {
    if (kept.some(matches)) continue;
    for (const { change, residue, reason } of changes) {
      const words = residue.split(' ');
      const label = {
        name: words[0],
        chain: words.length > 2 ? words[1] : '',
        number: words[words.length - 1],
      };
      if (change === 'dropped' && matches(label)) throw new InputError(`${residue} was dropped (${reason})`);
    }
  }
}

/** A selector of `residueMatcher`, or `all`, or `charged`. */
function matcher(selector: string): (site: ResidueSite) => boolean {
  if (selector === 'all') return () => true;
  if (selector === 'charged') return ({ charge }) => Math.abs(charge) >= CHARGED;
  const matches = residueMatcher(selector);
  return ({ residue }) => matches(residue);
}

/** The residues that match any of `selectors`, in file order, each with its own charges. */
export function residueSites(molecule: Molecule, selectors: readonly string[]): Site[] {
  const all = residuesOf(molecule)
    .map((residue) => siteOf(molecule, residue))
    .filter(({ members }) => members.length > 0);
  const matchers = selectors.map(matcher);
  const wayOut = 'choose sites with --residues, --atoms, --at or --sites';
  const unmatched = selectors.find((_, index) => !all.some(matchers[index]));
  if (unmatched) throw new InputError(`no residue that carries charges is "${unmatched}"; ${wayOut}`);
  const sites = all.filter((site) => matchers.some((matches) => matches(site)));
  if (sites.length >= 2 && sites.length <= MOST_SITES) return sites;
  throw new InputError(
    `"${selectors}" selects ${sites.length} of the 2 to ${MOST_SITES} residues needed; ${wayOut}`,
  );
}
