import { pick, place } from '../../../core/arrays.ts';
import { PHOSPHORUS } from '../../../core/elements.ts';
import { InputError } from '../../../core/errors.ts';
import { boundsOf, centreOf, distance, pointAt } from '../../../core/geometry.ts';
import type { Job } from '../../../core/job.ts';
import { describeAtom, type Molecule } from '../../../core/molecule.ts';
import { Images } from '../../../core/periodic.ts';
import { firstFew } from '../../../core/text.ts';
import type { Deferred } from '../../../formats/text/source.ts';
import type { Expected, Snapshot, Snapshots } from '../../../formats/trajectory/positions.ts';
import { chooseReader } from '../../../formats/trajectory/table.ts';
import { naming, openBytes, readFailure } from '../../io/bytes.ts';
import { isWater, type Selection } from '../changes.ts';
import type { Structure } from '../format.ts';
import { facesOf } from './bilayer.ts';
import type { Contents } from './contents.ts';
import { Imaging } from './imaging.ts';

/** Å. No bond stretches so far. */
const BROKEN_BOND_LENGTH = 4;
const MOLECULES_NAMED = 3;

/** Atoms that wait for their positions. */
export interface Unplaced extends Pick<Expected, 'boxAngles'> {
  readonly contents: Contents;
  /** The structure of the atoms that are kept, whose positions each frame replaces. */
  describe(selection: Required<Selection>): Promise<Structure>;
}

/** A frame of all atoms of the topology. Those that its file lacks are at NaN. */
interface WholeFrame extends Snapshot {
  /** Absent without a box. Programs then write zeros, or a cube of 1 Å. */
  readonly images: Images | undefined;
}

function wholeFrame({ layouts, whole }: Contents, snapshot: Snapshot): WholeFrame {
  const layout = layouts.find(({ length }) => 3 * length === snapshot.positions.length);
  let { positions } = snapshot;
  if (layout && layout.length < whole.atomCount) {
    positions = new Float64Array(3 * whole.atomCount).fill(Number.NaN);
    place(snapshot.positions, layout, positions, 3);
  }
  const images = snapshot.box && new Images(snapshot.box);
  return {
    ...snapshot,
    positions,
    images: images && images.width > 2 * BROKEN_BOND_LENGTH ? images : undefined,
  };
}

/** The first frame decides which ions are the solute's, so that every frame has the same atoms. */
function selectAt(contents: Contents, { positions: all, images }: WholeFrame): Required<Selection> {
  const present = contents.select(new Set([...contents.ions].filter((atom) => !Number.isNaN(all[3 * atom]))));
  if (contents.ions.size === 0) return present;
  const positions = pick(all, present.atoms, 3);
  if (images) {
    const imaging = new Imaging(present.molecule);
    imaging.makeWhole(positions, images);
    imaging.gather(positions, images);
  }
  return contents.select(contents.heldIons(present, positions));
}

export function warnOfBrokenBond(job: Pick<Job, 'warn'>, molecule: Molecule): void {
  const { bonds = [], positions } = molecule;
  for (let at = 0; at < bonds.length; at += 2) {
    if (distance(pointAt(positions, bonds[at]), pointAt(positions, bonds[at + 1])) <= BROKEN_BOND_LENGTH)
      continue;
    job.warn(
      `${describeAtom(molecule, bonds[at])} and ${describeAtom(molecule, bonds[at + 1])} are bonded but over ${BROKEN_BOND_LENGTH} Å apart: the molecule is split by a periodic box that is not given, or the coordinates are another's`,
    );
    return;
  }
}

function bilayerIn(
  { lipids, whole }: Contents,
  frame: WholeFrame,
  solute: Float64Array,
): Structure['bilayer'] {
  const heights = (atoms: Int32Array): Float64Array =>
    Float64Array.from(atoms, (atom) => frame.positions[3 * atom + 2]);
  const all = heights(lipids);
  if (all.length === 0 || Number.isNaN(all[0])) return undefined;
  const phosphorus = heights(lipids.filter((atom) => whole.elements?.[atom] === PHOSPHORUS));
  return facesOf({ all, phosphorus }, centreOf(boundsOf(solute))[2], frame.images && frame.box?.[2][2]);
}

/** From a frame to its structure. */
async function placer(
  job: Job,
  { contents, describe }: Unplaced,
  first: WholeFrame,
): Promise<(frame: WholeFrame) => Structure> {
  const selection = selectAt(contents, first);
  const structure = await describe(selection);
  const { molecule } = structure;
  let imaging: Imaging | undefined;
  return (frame) => {
    const { images, time } = frame;
    const positions = pick(frame.positions, selection.atoms, 3);
    if (positions.some(Number.isNaN))
      throw new InputError('the frames differ in their number of atoms; write the trajectory again');
    if (images) {
      imaging ??= new Imaging(molecule);
      if (imaging.makeWhole(positions, images))
        job.warn('the periodic box had split molecules, which were made whole');
      const moved = imaging
        .gather(positions, images)
        .filter((atom) => !isWater(molecule.labels?.residueNames[atom] ?? ''));
      const named = firstFew(moved, MOLECULES_NAMED, (atom) => describeAtom(molecule, atom));
      if (moved.length > 0)
        job.warn(`whole molecules were brought back from another periodic image, with ${named}`);
    }
    warnOfBrokenBond(job, { ...molecule, positions });
    const bilayer = bilayerIn(contents, frame, positions);
    return {
      ...structure,
      molecule: { ...molecule, positions },
      time: Number.isFinite(time) ? time : undefined,
      bilayer,
    };
  };
}

async function* snapshotsIn(job: Job, path: string, expected: Expected): Snapshots {
  try {
    await using source = await openBytes(job, path);
    const read = await chooseReader(source, expected);
    yield* read(job, source, expected);
  } catch (error) {
    throw readFailure(error, path);
  }
}

/** The structure at each frame of a file of coordinates, or at the topology's own. */
export async function* placeAtoms(
  job: Job,
  coordinates: string | Snapshot,
  unplaced: Unplaced,
): AsyncGenerator<Deferred<Structure>> {
  const { contents, boxAngles } = unplaced;
  if (typeof coordinates !== 'string') {
    const frame = wholeFrame(contents, coordinates);
    yield async () => (await placer(job, unplaced, frame))(frame);
    return;
  }
  const atomCounts = contents.layouts.map(({ length }) => length);
  let first: Deferred<WholeFrame> | undefined;
  let structureAt: ((frame: WholeFrame) => Structure) | undefined;
  for await (const load of snapshotsIn(job, coordinates, { atomCounts, boxAngles })) {
    const loadWhole = async (): Promise<WholeFrame> => wholeFrame(contents, await naming(coordinates, load));
    first ??= loadWhole;
    const loadFirst = first;
    yield async () => {
      structureAt ??= await placer(job, unplaced, await loadFirst());
      return { ...structureAt(await loadWhole()), coordinates };
    };
  }
  if (!first)
    throw readFailure(
      new InputError('the trajectory has no frames; check the run that wrote it'),
      coordinates,
    );
}
