import * as z from 'zod/mini';
import { FORCE_FIELDS } from '../../chemistry/force-field-names.ts';
import { RADIUS_SETS } from '../../chemistry/radius-sets.ts';
import { parseFrames } from '../../formats/trajectory/selection.ts';
import { alternatives, choice, inputFile, integer, list, number, repeated, text } from '../options/kinds.ts';
import { hasSlab } from '../options/membrane.ts';
import { type OptionGroup, pick, underHeading } from '../options/option.ts';
import type { StructureOptions } from './format.ts';
import { FORMAT_NAMES } from './table.ts';

/** How a file becomes a molecule. Their defaults depend on the format, so the readers fill them in. */
export const readerOptions = underHeading('Input', {
  inputFormat: {
    kind: choice(FORMAT_NAMES),
    placeholder: 'FORMAT',
    help: `${alternatives(FORMAT_NAMES)} (default: by content and name)`,
  },
  model: {
    kind: integer({ min: 1 }),
    placeholder: 'N',
    help: 'which model or frame to read (default: the first)',
  },
  coordinates: {
    kind: inputFile,
    placeholder: 'FILE',
    help: 'positions for a topology or PQR file: XTC, TRR, DCD, NetCDF, GRO, rst7, crd, mdcrd or PDB',
  },
  index: {
    kind: inputFile,
    placeholder: 'FILE.ndx',
    help: "GROMACS's index file for a topology",
    needs: ['groups'],
  },
  groups: {
    kind: list(text, { distinct: true }),
    placeholder: 'NAME,…',
    help: 'keep only these groups of --index; in a binding energy each is a part',
    needs: ['index'],
  },
  parameters: {
    kind: { ...repeated(inputFile), isInput: true },
    placeholder: 'FILE',
    help: "CHARMM's parameter or stream file for a PSF file; it may be repeated",
  },
  assembly: {
    kind: text,
    placeholder: 'ID',
    help: "build this biological assembly of a PDB or mmCIF file; `models` joins the file's models",
  },
  prepare: {
    kind: choice(['native', 'pdb2pqr']),
    placeholder: 'native|pdb2pqr',
    help: 'who adds hydrogens, charges and radii to PDB and mmCIF (default: native)',
  },
  forceField: {
    kind: choice(FORCE_FIELDS),
    placeholder: 'NAME',
    help: `charges and radii for PDB and mmCIF: ${alternatives(FORCE_FIELDS)} (default: parse; amber with DNA)`,
  },
  hydrogens: {
    kind: choice(['keep', 'rebuild']),
    placeholder: 'keep|rebuild',
    help: 'whether the hydrogens of a PDB or mmCIF file stay, and decide the states (default: keep)',
  },
  with: {
    kind: { ...repeated(inputFile), isInput: true },
    placeholder: 'FILE',
    help: "a MOL2 or SDF file that gives a ligand's chemistry; it may be repeated",
  },
  charges: {
    kind: choice(['file', 'compute']),
    placeholder: 'file|compute',
    help: "the charges of a MOL2 or SDF molecule (default: the file's, if it has any)",
  },
  radii: {
    kind: choice(RADIUS_SETS),
    placeholder: 'SET',
    help: `radii by element and bonds: ${alternatives(RADIUS_SETS)} (default: the file's or the force field's)`,
  },
  ph: {
    kind: number({ min: 0, max: 14 }),
    placeholder: 'PH',
    help: 'protonate PDB and mmCIF for this pH, as titrate does; by PROPKA with --prepare pdb2pqr (default: standard states)',
  },
  altLoc: {
    kind: text,
    placeholder: 'ID',
    help: 'which alternate location to keep (default: the most occupied)',
  },
  waters: {
    kind: choice(['keep', 'drop']),
    placeholder: 'keep|drop',
    help: 'whether waters are solute (default: keep in a PQR file, else drop)',
  },
  freeIons: {
    kind: choice(['keep', 'drop']),
    placeholder: 'keep|drop',
    help: 'whether ions that the molecule does not hold are solute (default: drop; in a topology, as its waters)',
  },
  lipids: {
    kind: choice(['keep', 'drop']),
    placeholder: 'keep|drop',
    help: "whether the lipids of a topology's bilayer are solute (default: keep, unless a slab takes their place)",
  },
  keep: {
    kind: list(text),
    placeholder: 'RESNAME,…',
    help: 'keep these additives or free ions of a PDB or mmCIF file',
  },
  strip: { kind: list(text), placeholder: 'RESNAME,…', help: 'leave out the residues with these names' },
});

/** What the readers need of the options of a study that takes `group`. */
export function readingOf(group: OptionGroup, values: StructureOptions): StructureOptions {
  return { ...pick(readerOptions, values), hasSlab: hasSlab(group, values) };
}

/** How a structure is read. */
export const inputOptions = underHeading('Input', {
  ...readerOptions,
  minRadius: {
    kind: number({ min: 0, max: 10 }),
    placeholder: 'R',
    help: 'raise smaller atomic radii to this, Å',
    default: 0,
  },
});

export const frameSelection = {
  ...text,
  schema: z.string().check(z.refine((given) => parseFrames(given) !== undefined)),
  expected:
    'frames counted from 1, such as all, all:10, 5, 1-100, 50- or 1-100:10, with commas between several',
};
