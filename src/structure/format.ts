import type { AtomChange, Finding } from '../../chemistry/account.ts';
import type { ForceFieldName } from '../../chemistry/force-field-names.ts';
import type { RadiusSet } from '../../chemistry/radius-sets.ts';
import type { SiteState } from '../../chemistry/residues/protonation.ts';
import type { ForceField, LennardJones } from '../../core/force-field.ts';
import type { Job } from '../../core/job.ts';
import type { Molecule } from '../../core/molecule.ts';
import type { IndexGroup } from '../../formats/gromacs/ndx.ts';
import type { ByteSource, Deferred } from '../../formats/text/source.ts';

export type FormatName = 'pqr' | 'pdb' | 'mmcif' | 'mol2' | 'sdf' | 'prmtop' | 'tpr' | 'psf';

export type { AtomChange, Finding, ForceFieldName };

export interface StructureOptions {
  /** Default: told by content and name. */
  readonly inputFormat?: FormatName;
  /** Which model or frame, counted from 1. Default: the first, with a warning if there are more. */
  readonly model?: number;
  /** A file whose positions replace those of the structure. */
  readonly coordinates?: string;
  /** Default: keep in a PQR file, drop in any other. */
  readonly waters?: 'keep' | 'drop';
  /** Ions that the solute does not hold. Default: drop; in a topology, they go where its waters go. */
  readonly freeIons?: 'keep' | 'drop';
  /** Those of a topology's bilayer. Default: drop if the study `hasSlab` to take their place, else keep. */
  readonly lipids?: 'keep' | 'drop';
  readonly hasSlab?: boolean;
  /** A GROMACS index file, and those of its groups whose atoms are kept. */
  readonly index?: string;
  readonly groups?: readonly string[];
  /** CHARMM's parameter files, for a PSF file. */
  readonly parameters?: readonly string[];
  /** Names of residues to leave out. */
  readonly strip?: readonly string[];
  /** Names of crystallisation additives and free ions to keep. */
  readonly keep?: readonly string[];
  /** The name of a biological assembly, or `models` for all models as one. Default: the atoms of the file. */
  readonly assembly?: string;
  /** Who adds hydrogens, charges and radii. Default: native. */
  readonly prepare?: 'native' | 'pdb2pqr';
  /** Default: parse, or amber for a structure with DNA. */
  readonly forceField?: ForceFieldName;
  /** Those of the file. Default: keep. */
  readonly hydrogens?: 'keep' | 'rebuild';
  /** MOL2 or SDF files that give ligands their chemistry. */
  readonly with?: readonly string[];
  /** Of a MOL2 or SDF file. Default: its own, if it has any. */
  readonly charges?: 'file' | 'compute';
  /** Default: standard protonation states. */
  readonly ph?: number;
  /** Titrates a molecule in its standard states. `ph` needs it, unless pdb2pqr prepares. */
  readonly statesAt?: (standard: Molecule, ph: number) => Promise<readonly SiteState[]>;
  /** Which alternate location. Default: the most occupied in each residue. */
  readonly altLoc?: string;
  /** Default: the file's own, or the force field's. */
  readonly radii?: RadiusSet;
}

/** How charges and radii were assigned to a file that had none. */
export interface Preparation {
  readonly program: 'bjerrum' | 'pdb2pqr';
  readonly forceField: ForceFieldName;
  readonly ph: number | null;
}

export interface Structure {
  readonly molecule: Molecule;
  readonly format: FormatName;
  /** How the file is laid out, in a few words. */
  readonly dialect: string;
  /** Every atom that the molecule has and the file has not, or the other way round. */
  readonly changes: readonly AtomChange[];
  /** What was recognised or decided in preparing it. */
  readonly findings?: readonly Finding[];
  readonly preparation?: Preparation;
  /** The file that gave the positions, where that is another. */
  readonly coordinates?: string;
  readonly simulation?: Simulation;
  /** Of the frame, ps. */
  readonly time?: number;
  /** The heights of the two faces of the bilayer whose lipids were dropped, Å. */
  readonly bilayer?: readonly [zMin: number, zMax: number];
}

export type Prepared = Pick<Structure, 'molecule' | 'changes' | 'findings' | 'preparation'>;

/** What a topology knows of the molecule's atoms besides. It is the same in every frame. */
export interface Simulation {
  /** Those that `groups` names, in its order. */
  readonly groups?: readonly IndexGroup[];
  lennardJones(): Promise<LennardJones>;
  readonly forceField?: () => Promise<ForceField>;
}

export interface FormatRequest {
  readonly path: string;
  readonly source: ByteSource;
  readonly options: StructureOptions;
  /** The caller expects several frames. */
  readonly expectsFrames: boolean;
}

/** A MOL2 or SDF file gives each molecule a title, which is known even if the rest cannot be read. */
export type UnreadModel = Deferred<Structure> & { readonly title?: string };

/** Yields each model of a file in turn, and at least one. */
export type FormatReader = (job: Job, request: FormatRequest) => AsyncGenerator<UnreadModel>;
