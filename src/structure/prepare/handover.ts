// The PDB text that pdb2pqr is given.
import type { SiteResidue } from '../../../formats/pdb/site.ts';
import { atomRecord, PDB_END } from '../../../formats/pdb/write.ts';
import { isWater } from '../changes.ts';
import type { ForceFieldName } from '../format.ts';
import type { Numbered } from './numbering.ts';

/** Å from the origin. Within this, coordinates fit the columns of a PDB file with room for added atoms. */
const COLUMN_REACH = 990;

/** The residue and atom names under which a force field knows the ions of the Protein Data Bank. */
export const IONS: Partial<Record<ForceFieldName, Readonly<Record<string, readonly [string, string]>>>> = {
  charmm: { CA: ['CAL', 'CAL'], MG: ['MG', 'MG'], NA: ['SOD', 'SOD'], ZN: ['ZN2', 'ZN'] },
};

/** What to take off the coordinates so that they fit their columns: whole Ångströms, so that no digit changes. */
export function originOf(residues: readonly SiteResidue[]): number[] {
  const sites = residues.flatMap((residue) => residue.sites);
  const fits = sites.every(({ position }) => position.every((value) => Math.abs(value) < COLUMN_REACH));
  return [0, 1, 2].map((axis) =>
    fits ? 0 : Math.floor(sites.reduce((least, { position }) => Math.min(least, position[axis]), Infinity)),
  );
}

/** Atom records alone: pdb2pqr stops reading at a blank line, and stumbles over many a header. */
export function pdbText(
  numbered: readonly Numbered[],
  origin: readonly number[],
  forceField: ForceFieldName,
): string {
  let serial = 0;
  const chains = new Map<string, string>();
  for (const { residue, chain, number } of numbered) {
    const ion = residue.sites.length === 1 ? IONS[forceField]?.[residue.name] : undefined;
    // Cut to three letters, a longer name could pass for another residue's.
    const residueName =
      ion?.[0] ?? (isWater(residue.name) ? 'HOH' : residue.name.length > 3 ? 'UNL' : residue.name);
    const records = residue.sites.map(({ name, position, element }) => {
      const label = { name: ion?.[1] ?? name, residueName, chain, residueNumber: number };
      return atomRecord(
        ++serial,
        label,
        position.map((value, axis) => value - origin[axis]),
        element,
      );
    });
    chains.set(chain, (chains.get(chain) ?? '') + records.join(''));
  }
  return `${[...chains.values()].join('TER\n')}TER\n${PDB_END}`;
}
