import { Account } from '../../../chemistry/account.ts';
import { bondsOf } from '../../../chemistry/covalent.ts';
import { elementsOf } from '../../../core/elements.ts';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { moleculeOf, residuesOf } from '../../../core/molecule.ts';
import { LabelList } from '../../../formats/atoms.ts';
import type { AtomSite } from '../../../formats/pdb/site.ts';
import { PqrParser } from '../../../formats/pqr/read.ts';
import { fileAccess } from '../../io/file-access.ts';
import { describeResidue } from '../changes.ts';
import type { Preparation, Prepared, StructureOptions } from '../format.ts';
import { compareResidue, type PreparedAtom } from './compare.ts';
import { IONS, originOf, pdbText } from './handover.ts';
import { type Numbered, relabeller, renumber } from './numbering.ts';
import type { SiteSelection } from './select.ts';

/** pdb2pqr's own default. */
const DEFAULT_FORCE_FIELD = 'parse';

/** The atoms that came back for each residue. */
function atomsByResidue(
  pqr: string,
  numbered: readonly Numbered[],
  origin: readonly number[],
): PreparedAtom[][] {
  const parser = new PqrParser(pqr.split('\n').length);
  if (!/^(?:ATOM|HETATM)/m.test(pqr))
    throw new InputError('the force field has charges for none of its atoms; try another --force-field');
  parser.read({ text: `${pqr}\n`, firstLine: 1 });
  const { molecule } = parser.finish();
  const { positions, charges, radii, labels } = molecule;
  const atoms = new Map<string, PreparedAtom[]>(
    numbered.map(({ chain, number }) => [`${chain} ${number}`, []]),
  );
  for (const residue of residuesOf(molecule)) {
    const list = atoms.get(`${residue.chain} ${residue.number}`);
    if (!list)
      throw new InputError('pdb2pqr has split a chain by itself; put a TER record between the molecules');
    for (let atom = residue.first; atom < residue.end; atom++) {
      const position = origin.map((shift, axis) => positions[3 * atom + axis] + shift);
      list.push({ name: labels?.names[atom] ?? '', position, charge: charges[atom], radius: radii[atom] });
    }
  }
  return [...atoms.values()];
}

/** Force fields have no selenium, and selenomethionine stands in for methionine only to phase the crystal. */
function asMethionine(site: AtomSite): AtomSite {
  return { ...site, residueName: 'MET', ...(site.name === 'SE' && { name: 'SD', element: 'S' }) };
}

/** Has pdb2pqr prepare the residues, and finds what it did by comparing them before and after. */
export async function prepareByPdb2pqr(
  job: Job,
  selection: SiteSelection,
  options: StructureOptions,
): Promise<Prepared> {
  const { forceField = DEFAULT_FORCE_FIELD, ph = null } = options;
  const preparation: Preparation = { program: 'pdb2pqr', forceField, ph };
  const account = new Account();
  const residues = selection.residues.map((residue) => {
    if (residue.name !== 'MSE') return residue;
    account.change('replaced', residue, [{ name: 'SE' }], 'selenomethionine is read as methionine');
    return { ...residue, name: 'MET', sites: residue.sites.map(asMethionine) };
  });
  if (forceField === 'parse' && residues.some(({ name }) => /^D[ACGT][35]?$/.test(name))) {
    throw new InputError('it has DNA, which the parse force field lacks; give --force-field amber or charmm');
  }
  const numbered = renumber(residues);
  const origin = originOf(residues);
  const { pqr, warnings } = await fileAccess().pdb2pqr(
    job,
    pdbText(numbered, origin, forceField),
    preparation,
    relabeller(numbered),
  );
  for (const warning of warnings) job.warn(warning);

  const atoms = atomsByResidue(pqr, numbered, origin);
  const labels = new LabelList();
  numbered.forEach(({ residue }, index) => {
    compareResidue(residue, atoms[index], forceField, account);
    const label = {
      residueName: residue.name,
      residueNumber: residue.number,
      chain: residue.chain,
    };
    for (const { name } of atoms[index]) labels.push({ name, ...label });
    if (atoms[index].length === 0 && residue.sites.length === 1 && IONS.charmm?.[residue.name]) {
      job.warn(
        `without the ion ${describeResidue(residue)} the net charge is lower; --force-field charmm keeps it`,
      );
    }
  });
  const molecule = { ...moleculeOf(atoms.flat()), labels: { ...labels } };
  return {
    molecule: { ...molecule, elements: elementsOf(molecule), bonds: bondsOf(molecule) },
    changes: [...selection.changes, ...account.changes],
    preparation,
  };
}
