// What Python gives, as the library takes it.
import { radiiOf } from '../../chemistry/radii.ts';
import type { CallOptions } from '../../core/call.ts';
import { InputError } from '../../core/errors.ts';
import type { Molecule } from '../../core/molecule.ts';
import { PDB_END, pdbModel } from '../../formats/pdb/write.ts';
import type { Kind } from '../../src/options/kinds.ts';
import type { OptionGroup } from '../../src/options/option.ts';
import { holdsWaters } from '../../src/structure/changes.ts';
import type { FileSource, MoleculeSource } from '../../src/structure/input.ts';
import { warnOfBrokenBond } from '../../src/structure/simulation/place.ts';

export type Options = Record<string, unknown>;

type Unfinished = Omit<Molecule, 'charges' | 'radii'> & Partial<Molecule>;

/** Other packages' molecules often lack radii, or charges too. */
export type PythonSource = FileSource | Unfinished;

export function sourceFrom(
  source: PythonSource,
  options: Options,
  warn: CallOptions['onWarning'],
): MoleculeSource {
  if (typeof source === 'string' || !('atomCount' in source)) return source;
  const { atomCount, charges, radii, elements, labels } = source;
  if (atomCount === 0) throw new InputError('the molecule has no atoms; check the selection');
  // Any positive radius marks an atom as one that is to have a ball.
  const molecule = {
    ...source,
    charges: charges ?? new Float64Array(atomCount),
    radii: radii ?? new Float64Array(atomCount).fill(1),
  };
  if (warn) warnOfBrokenBond({ warn }, molecule);
  if (!charges) return { name: 'molecule.pdb', content: pdbModel(molecule, 1) + PDB_END };
  if (holdsWaters(molecule))
    warn?.('the molecule holds waters, which count as solute; select the solute alone, or give its files');
  if (radii) return molecule;
  if (!elements && !labels)
    throw new InputError('the molecule has no radii; give them, or its elements or names');
  if (!options.radii)
    warn?.('the molecule has no radii, and gets those of mbondi2; the option --radii names another set');
  return { ...molecule, radii: radiiOf(molecule, 'mbondi2') };
}

/** Numbers, pairs of them, or a dictionary of them, as a command line spells them. */
function spelt(value: unknown): string | undefined {
  const isDictionary = typeof value === 'object' && value !== null && !Array.isArray(value);
  const items = isDictionary
    ? Object.entries(value).map(([key, each]) => [Number(key), each])
    : [value].flat();
  if (!items.flat().every(Number.isFinite)) return undefined;
  return items.map((item) => [item].flat().join(':')).join(',');
}

/** What the library would refuse may be a command's words: `ions="2:0.05,-1:0.1"`, `units="kJ"`, `frames=range(1, 9)`. */
function valueFrom({ schema, read, isInput }: Kind<unknown, unknown>, value: unknown): unknown {
  if (schema.safeParse(value).success) return value;
  const text = typeof value === 'string' ? value : !isInput && spelt(value);
  const meant = text ? read?.(text) : undefined;
  // A number in quotes is a slip, and is refused as one.
  return meant !== undefined && typeof meant !== 'number' && schema.safeParse(meant).success ? meant : value;
}

export function optionsFrom(group: OptionGroup, given: Options): Options {
  return Object.fromEntries(
    Object.entries(given).map(([key, value]) => [key, valueFrom(group[key].kind, value)]),
  );
}
