// From a topology of any program to the structure in each frame.
import { elementOf, elementsOf, HYDROGEN } from '../../../core/elements.ts';
import { InputError } from '../../../core/errors.ts';
import type { Job } from '../../../core/job.ts';
import { type Molecule, residuesOf } from '../../../core/molecule.ts';
import { counted } from '../../../core/text.ts';
import type { IndexGroup } from '../../../formats/gromacs/ndx.ts';
import type { Deferred } from '../../../formats/text/source.ts';
import type { Topology } from '../../../formats/topology.ts';
import { coordinateFilesBeside } from '../../io/beside.ts';
import { naming } from '../../io/bytes.ts';
import { baseNameOf } from '../../io/paths.ts';
import type { FormatName, FormatRequest, Simulation, Structure } from '../format.ts';
import { lipidsOfBilayer } from './bilayer.ts';
import { Contents } from './contents.ts';
import { groupsAmong, readGroups } from './groups.ts';
import { placeAtoms } from './place.ts';

/** g/mol. A lone pair has no mass, and a Drude particle 0.4. */
const LIGHTEST_ATOM = 0.5;
/** g/mol. Up to oxygen. In such an atom's name, as in CL1 or SE, only the first letter is its element. */
const HEAVIEST_OF_ONE_LETTER = 17.5;
const HEAVIEST_ELEMENT = 118;

function soleCoordinates(job: Job, path: string): string {
  const found = coordinateFilesBeside(job, path);
  if (found.length === 1) return found[0];
  const beside =
    found.length > 1 ? `${found.map(baseNameOf).join(' and ')} both lie` : 'no coordinates of its name lie';
  throw new InputError(`a topology has no positions, and ${beside} beside it; give --coordinates FILE`);
}

/** The file's own, or else by name. Masses only overrule a name, since repartitioning makes carbon as light as boron. */
function elementsIn({ atomicNumbers, masses, labels }: Topology, molecule: Molecule): Uint8Array {
  return elementsOf(molecule).map((named, atom) => {
    const stated = atomicNumbers?.[atom] ?? 0;
    if (stated >= HYDROGEN && stated <= HEAVIEST_ELEMENT) return stated;
    const initial = elementOf(labels.names[atom].replace(/^\d+/, '').charAt(0));
    const mass = masses?.[atom] ?? Infinity;
    if (mass < LIGHTEST_ATOM) return /^\d*H/i.test(labels.names[atom]) ? HYDROGEN : 0;
    return mass < HEAVIEST_OF_ONE_LETTER && initial > 0 ? initial : named;
  });
}

function moleculeOf(topology: Topology): Molecule {
  const { atomCount, charges, labels, bonds, radii = new Float64Array(atomCount) } = topology;
  const molecule = { atomCount, positions: new Float64Array(3 * atomCount), charges, radii, labels, bonds };
  return { ...molecule, elements: elementsIn(topology, molecule) };
}

async function withDefaultRadii(molecule: Molecule): Promise<Molecule> {
  const { radiiOf } = await import('../../../chemistry/radii.ts');
  return { ...molecule, radii: radiiOf(molecule, 'mbondi2') };
}

function simulationOf(
  path: string,
  topology: Topology,
  atoms: readonly number[],
  groups?: readonly IndexGroup[],
): Simulation {
  /** Read when it is first asked for, since the electrostatics need none of it. */
  const kept = <Value>(read: (atoms: readonly number[]) => Promise<Value>): Deferred<Value> => {
    let value: Promise<Value> | undefined;
    return () => {
      value ??= naming(path, () => read(atoms));
      return value;
    };
  };
  return {
    groups: groups && groupsAmong(groups, atoms),
    lennardJones: kept(topology.lennardJones),
    forceField: topology.forceField && kept(topology.forceField),
  };
}

function warnOfIons(job: Job, molecule: Molecule): void {
  const ions = residuesOf(molecule).filter(({ first, end }) => end - first === 1);
  if (ions.length === 0 || ions.length === molecule.atomCount) return;
  const names = [...new Set(ions.map(({ name }) => name))].join(',');
  job.warn(`the solute includes ${counted(ions.length, 'ion')}; --strip ${names} leaves them out`);
}

function warnOfLipids(job: Job, molecule: Molecule): void {
  const lipids = [...lipidsOfBilayer(molecule, residuesOf(molecule))];
  const atomCount = lipids.reduce((sum, { first, end }) => sum + end - first, 0);
  if (atomCount > 0)
    job.warn(
      `the solute includes ${counted(atomCount, 'atom')} of a bilayer's lipids; --lipids drop leaves them out, and --membrane puts a slab in their place`,
    );
}

export async function* framesOfTopology(
  job: Job,
  { path, options }: FormatRequest,
  format: FormatName,
  topology: Topology,
): AsyncGenerator<Deferred<Structure>> {
  const whole = moleculeOf(topology);
  const groups = await readGroups(job, options, whole.atomCount);
  const contents = new Contents(
    whole,
    {
      ...options,
      lipids: options.lipids ?? (options.hasSlab ? 'drop' : 'keep'),
      waters: options.waters ?? 'drop',
    },
    groups,
  );
  const coordinates = options.coordinates ?? topology.snapshot ?? soleCoordinates(job, path);
  const dialect =
    topology.radii || options.radii ? topology.dialect : `${topology.dialect}, given mbondi2 radii`;
  yield* placeAtoms(job, coordinates, {
    contents,
    boxAngles: topology.boxAngles,
    async describe({ molecule, atoms, changes }) {
      if (!options.freeIons && !groups) warnOfIons(job, molecule);
      if (!options.lipids && !options.hasSlab && !groups) warnOfLipids(job, molecule);
      return {
        molecule: topology.radii ? molecule : await withDefaultRadii(molecule),
        format,
        dialect,
        changes,
        simulation: simulationOf(path, topology, atoms, groups),
      };
    },
  });
}
