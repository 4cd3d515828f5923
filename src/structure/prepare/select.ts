import { Account } from '../../../chemistry/account.ts';
import { InputError } from '../../../core/errors.ts';
import {
  ATOMS_PER_RESIDUE,
  type AtomSite,
  groupResidues,
  residueOf,
  type SiteResidue,
} from '../../../formats/pdb/site.ts';
import { describeResidue, unwantedResidues } from '../changes.ts';
import type { AtomChange, StructureOptions } from '../format.ts';
import { withChainNames } from './numbering.ts';

export interface SiteSelection {
  readonly residues: readonly SiteResidue[];
  readonly changes: readonly AtomChange[];
}

/** `wanted` if the residue has it, and else the location of the highest mean occupancy, the first among equals. */
function chooseLocation({ sites }: SiteResidue, wanted: string | undefined): string {
  const tallies = new Map<string, { sum: number; count: number }>();
  for (const { altLoc, occupancy } of sites) {
    const { sum = 0, count = 0 } = tallies.get(altLoc) ?? {};
    if (altLoc) tallies.set(altLoc, { sum: sum + occupancy, count: count + 1 });
  }
  if (wanted && tallies.has(wanted)) return wanted;
  // Rounded, so that the order of summation cannot break a tie.
  const means = [...tallies].map(([altLoc, { sum, count }]) => ({
    altLoc,
    mean: Math.round((1e6 * sum) / count),
  }));
  return means.sort((one, other) => other.mean - one.mean)[0]?.altLoc ?? '';
}

/** Force fields know no other spelling, and would leave the atom out. */
function inCapitals(site: AtomSite): AtomSite {
  if (!/[a-z]/.test(site.name + site.residueName)) return site;
  const [name, residueName, element] = [site.name, site.residueName, site.element].map((text) =>
    text.toUpperCase(),
  );
  return { ...site, name, residueName, element };
}

/** The residues that the options keep, each in one location. */
export function selectResidues(sites: readonly AtomSite[], options: StructureOptions): SiteSelection {
  const { altLoc: wanted, waters = 'drop' } = options;
  if (wanted && !sites.some(({ altLoc }) => altLoc === wanted)) {
    throw new InputError(`no atom has the alternate location ${wanted}; check --alt-loc`);
  }
  const all = groupResidues(sites.map(inCapitals));
  const unwanted = unwantedResidues(all, { ...options, waters });
  const residues: SiteResidue[] = [];
  const account = new Account();
  all.forEach((residue, index) => {
    const reason = unwanted[index];
    if (reason) {
      account.change('dropped', residue, residue.sites, reason);
      return;
    }
    if (residue.sites.length > ATOMS_PER_RESIDUE) {
      throw new InputError(
        `${describeResidue(residue)} has ${residue.sites.length} atoms; give each residue a number of its own`,
      );
    }
    const location = chooseLocation(residue, wanted);
    const isKept = ({ altLoc }: AtomSite): boolean => altLoc === '' || altLoc === location;
    const others = residue.sites
      .filter((site) => !isKept(site))
      .map(({ name, altLoc }) => ({ name: `${name}.${altLoc}` }));
    account.change('dropped', residue, others, 'other alternate locations; see --alt-loc');
    residues.push(others.length > 0 ? residueOf(residue.sites.filter(isKept)) : residue);
  });
  return { residues: withChainNames(residues), changes: account.changes };
}
