import { type Account, AS_HYDROGEN } from '../../../chemistry/account.ts';
import type { Atom } from '../../../core/molecule.ts';
import { type AtomSite, isHydrogen, type SiteResidue } from '../../../formats/pdb/site.ts';
import type { ForceFieldName } from '../format.ts';

/** Å. Twice the rounding of a PDB file's coordinates. */
const SAME_PLACE = 0.002;

export interface PreparedAtom extends Atom {
  readonly name: string;
}

const inPlace = (site: AtomSite, atom: PreparedAtom): boolean =>
  site.position.every((value, axis) => Math.abs(value - atom.position[axis]) < SAME_PLACE);

/** Records what pdb2pqr did to a residue. It says little of this itself, and nothing of the atoms that it has no charge for. */
export function compareResidue(
  residue: SiteResidue,
  prepared: readonly PreparedAtom[],
  forceField: ForceFieldName,
  account: Account,
): void {
  if (prepared.length === 0) {
    account.change(
      'dropped',
      residue,
      residue.sites,
      `the ${forceField} force field has no charges for them`,
    );
    return;
  }
  const added = new Set(prepared);
  const claim = (matches: (atom: PreparedAtom) => boolean): boolean => {
    const atom = prepared.find((each) => added.has(each) && matches(each));
    return atom !== undefined && added.delete(atom);
  };
  // By place first, since pdb2pqr renames atoms; what it has turned or rebuilt is then found by name.
  const displaced = residue.sites.filter((site) => !claim((atom) => inPlace(site, atom)));
  const dropped = displaced.filter((site) => !claim(({ name }) => name === site.name));
  const isHeavy = (atom: AtomSite | PreparedAtom): boolean => !isHydrogen(atom);
  const moved = displaced.filter((site) => !dropped.includes(site) && isHeavy(site));
  account.change('dropped', residue, dropped.filter(isHeavy), 'repeated, or not in the force field');
  account.change('dropped', residue, dropped.filter(isHydrogen), AS_HYDROGEN);
  account.change('added', residue, [...added].filter(isHeavy), 'missing, and built by pdb2pqr');
  account.change('added', residue, [...added].filter(isHydrogen), AS_HYDROGEN);
  account.change('moved', residue, moved, 'turned by pdb2pqr to mend a clash or a hydrogen bond');
}
