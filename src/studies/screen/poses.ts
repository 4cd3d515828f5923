// The ligands of a screen: read one by one, so that a bad one costs only itself, and sorted into sites.
import { InputError } from '../../../core/errors.ts';
import { boundsOf, centreOf, distance } from '../../../core/geometry.ts';
import { Job } from '../../../core/job.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { formatCount } from '../../../core/text.ts';
import { LIMITS } from '../../../formats/limits.ts';
import { stemOf } from '../../io/paths.ts';
import { loadMolecule, type MoleculeSource, pathOf } from '../../structure/input.ts';
import { type StructureOptions, streamStructures } from '../../structure/structure.ts';

export interface PoseLabel {
  /** Its own title, or else its file's name, with its index from the second on. */
  readonly name: string;
  /** Null for a molecule in memory. */
  readonly file: string | null;
  /** Its place in its file, counted from 1. */
  readonly index: number;
}

export interface Pose extends PoseLabel {
  readonly molecule: Molecule;
  readonly warnings: readonly string[];
}

export interface Rejection extends PoseLabel {
  readonly reason: string;
}

type Reading = Pick<StructureOptions, 'charges' | 'radii'> & { readonly minRadius: number };

/** Å between the centres of two poses in one site. The surface is fine around all the poses of a site at once. */
const SITE_RADIUS = 5;

export function describePose({ name, file, index }: PoseLabel): string {
  return file === null ? name : `${name} (number ${index} in ${file})`;
}

async function* posesIn(
  job: Job,
  source: MoleculeSource,
  place: number,
  { minRadius, ...options }: Reading,
): AsyncGenerator<Pose | Rejection> {
  const file = pathOf(job, source) ?? null;
  const fallback = file === null ? `ligand ${place + 1}` : stemOf(file);
  const rejecting = (label: PoseLabel, error: unknown): Rejection => {
    if (!(error instanceof InputError)) throw error;
    return {
      ...label,
      reason: error.line === undefined ? error.reason : `line ${error.line}: ${error.reason}`,
    };
  };
  const poseOf = async (label: PoseLabel, load: () => Promise<MoleculeSource>): Promise<Pose | Rejection> => {
    try {
      const { molecule } = await loadMolecule(job, await load(), { minRadius });
      return { ...label, molecule, warnings: job.warnings.splice(0) };
    } catch (error) {
      job.warnings.length = 0;
      return rejecting(label, error);
    }
  };
  if (file === null) return yield await poseOf({ name: fallback, file, index: 1 }, async () => source);
  const labelAt = (index: number, title = ''): PoseLabel => ({
    name: title || (index > 1 ? `${fallback} ${index}` : fallback),
    file,
    index,
  });
  let last = 0;
  try {
    for await (const load of streamStructures(job, file, options))
      yield await poseOf(labelAt(++last, load.title), async () => (await load()).molecule);
  } catch (error) {
    yield rejecting(labelAt(last + 1), error);
  }
}

/** In the order given. */
export async function readPoses(
  job: Job,
  sources: readonly MoleculeSource[],
  options: Reading,
): Promise<(Pose | Rejection)[]> {
  // A job of its own, so that each pose has only its own warnings.
  const reading = new Job({ threads: 1, signal: job.signal, files: Object.fromEntries(job.files) });
  const poses: (Pose | Rejection)[] = [];
  for (const [place, source] of sources.entries()) {
    for await (const pose of posesIn(reading, source, place, options)) {
      if (poses.push(pose) > LIMITS.frames)
        throw new InputError(
          `there are more than the limit of ${formatCount(LIMITS.frames)} poses; split the screen`,
        );
      job.report({ stage: `reading pose ${poses.length}` });
      await job.checkpoint();
    }
  }
  return poses;
}

/** Each pose joins the first site whose first pose is near. */
export function bySite(poses: readonly Pose[]): Pose[][] {
  const sites: { readonly centre: ReturnType<typeof centreOf>; readonly poses: Pose[] }[] = [];
  for (const pose of poses) {
    const centre = centreOf(boundsOf(pose.molecule.positions));
    const site = sites.find((each) => distance(each.centre, centre) < SITE_RADIUS);
    if (site) site.poses.push(pose);
    else sites.push({ centre, poses: [pose] });
  }
  return sites.map((site) => site.poses);
}
