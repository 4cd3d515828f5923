// From a finished molecule back to the residues around one of them, and to the parameters that they were given.
import { elementsOf, symbolOf } from '../core/elements.ts';
import { pointAt } from '../core/geometry.ts';
import type { Molecule, Residue as Run } from '../core/molecule.ts';
import { Account } from './account.ts';
import { FORCE_FIELDS, type ForceFieldName } from './force-field-names.ts';
import { formOf } from './force-fields.ts';
import { residuesOfGiven } from './given.ts';
import type { Atom, Residue } from './graph.ts';
import { radiusOf } from './radii.ts';
import { RADIUS_SETS } from './radius-sets.ts';
import { linkResidues } from './residues/links.ts';
import { recognise } from './residues/recognise.ts';
import { SIDE_CHAIN_REACH } from './residues/rotamers.ts';
import { apart } from './space.ts';

/** The residues near one, recognised and linked, and the index that each of their atoms has in the molecule. */
export function neighbourhood(
  molecule: Molecule,
  runs: readonly Run[],
  centre: Run,
): { residues: Residue[]; indices: Map<Atom, number> } {
  const { positions, labels, charges, radii } = molecule;
  const elements = elementsOf(molecule);
  const atomsOf = ({ first, end }: Run): number[] =>
    Array.from({ length: end - first }, (_, at) => first + at).filter((atom) => elements[atom] > 0);
  const middle = pointAt(positions, centre.first);
  const near = runs.filter((run) =>
    atomsOf(run).some((atom) => apart(pointAt(positions, atom), middle) < 1.5 * SIDE_CHAIN_REACH),
  );
  const indices = new Map<Atom, number>();
  const account = new Account();
  const residues = near.flatMap((run) => {
    const places = new Map(atomsOf(run).map((atom) => [pointAt(positions, atom), atom]));
    const sites = [...places].map(([position, atom]) => ({
      name: labels?.names[atom] ?? '',
      element: symbolOf(elements[atom]),
      position,
      part: '',
    }));
    const parts = residuesOfGiven([{ ...run, name: run.name.toUpperCase(), sites }], account);
    for (const atom of parts.flatMap(({ atoms }) => atoms)) {
      const index = places.get(atom.position) ?? -1;
      indices.set(Object.assign(atom, { charge: charges[index], radius: radii[index] }), index);
    }
    return parts;
  });
  for (const residue of residues) recognise(residue, account);
  linkResidues(residues, account);
  return { residues, indices };
}

/** The candidate whose values the atoms have most nearly, the first among equals. */
function closest<Candidate>(
  candidates: readonly Candidate[],
  atoms: readonly Atom[],
  misfit: (candidate: Candidate, atom: Atom) => number,
): Candidate {
  const totals = candidates.map((candidate) => atoms.reduce((sum, atom) => sum + misfit(candidate, atom), 0));
  return candidates[totals.indexOf(Math.min(...totals))];
}

/** The force field that the molecule's charges are from, and the rule that its radii follow. */
export function parametersIn(residues: readonly Residue[]): {
  field: ForceFieldName;
  radius(atom: Atom): number;
} {
  const atoms = residues.flatMap((residue) => (residue.template?.kind === 'amino acid' ? residue.atoms : []));
  const tabulated = (field: ForceFieldName, { residue, name }: Atom) =>
    formOf(field, residue.template?.name ?? '')?.get(name);
  const field = closest(FORCE_FIELDS, atoms, (each, atom) => {
    const { charge = atom.charge, radius = atom.radius } = tabulated(each, atom) ?? {};
    return Math.abs(charge - atom.charge) + Math.abs(radius - atom.radius) / 100;
  });
  const set = closest(
    [undefined, ...RADIUS_SETS],
    atoms.filter((atom) => tabulated(field, atom)),
    (each, atom) =>
      Math.abs(atom.radius - (each ? radiusOf(atom, each) : (tabulated(field, atom)?.radius ?? 0))),
  );
  return { field, radius: (atom) => (set ? radiusOf(atom, set) : atom.radius) };
}
