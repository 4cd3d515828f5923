import { type Grid, nodeCount, pointAt, type Vec3, vec3 } from '../../../core/geometry.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { VERSION } from '../../version.ts';

export interface MapHeading {
  readonly grid: Grid;
  /** The quantity and its unit, in ASCII. */
  readonly title: string;
  readonly molecule: Molecule;
}

/** A text format whose values run along z first and along x last. */
export interface MapFormat {
  header(heading: MapHeading): Iterable<string>;
  readonly valuesPerLine: number;
  /** Whether each run along z starts a line. */
  readonly breaksRuns: boolean;
  readonly footer: string;
}

/** As APBS writes it: several readers go by its wording and by its three values a line. */
const openDx: MapFormat = {
  *header({ grid, title }) {
    const counts = grid.size.join(' ');
    const triple = (values: Vec3): string => values.map((value) => value.toFixed(8)).join(' ');
    yield `# Data from bjerrum ${VERSION}\n# ${title}\n`;
    yield `object 1 class gridpositions counts ${counts}\norigin ${triple(grid.origin)}\n`;
    for (let axis = 0; axis < 3; axis++)
      yield `delta ${triple(vec3((each) => (each === axis ? grid.spacing : 0)))}\n`;
    yield `object 2 class gridconnections counts ${counts}\n`;
    yield `object 3 class array type double rank 0 items ${nodeCount(grid)} data follows\n`;
  },
  valuesPerLine: 3,
  breaksRuns: false,
  footer: `attribute "dep" string "positions"
object "regular positions regular connections" class field
component "positions" value 1
component "connections" value 2
component "data" value 3
`,
};

/** Å (CODATA 2018). */
const BOHR = 0.529177210903;

const ELEMENTS: { readonly [symbol: string]: number } = {
  ...{ H: 1, B: 5, C: 6, N: 7, O: 8, F: 9, P: 15, S: 16, K: 19, I: 53 },
  ...{
    LI: 3,
    NA: 11,
    MG: 12,
    CL: 17,
    CA: 20,
    MN: 25,
    FE: 26,
    CO: 27,
    NI: 28,
    CU: 29,
    ZN: 30,
    SE: 34,
    BR: 35,
  },
};
/** Within a residue, these begin the names of carbons and nitrogens: CA is Cα, and NA is in a haem. */
const AMBIGUOUS = /^(?:CA|CO|NA|NI)/;

/** Guessed from the atom's name; 0, a dummy atom, where that says nothing. */
function atomicNumber({ labels }: Molecule, atom: number): number {
  const letters = (text = ''): string => text.toUpperCase().replace(/[^A-Z]/g, '');
  const name = letters(labels?.names[atom]);
  const isIon = name === letters(labels?.residueNames[atom]);
  return ((isIon || !AMBIGUOUS.test(name)) && ELEMENTS[name.slice(0, 2)]) || (ELEMENTS[name[0]] ?? 0);
}

function cubeLine(count: number, numbers: readonly number[]): string {
  const fields = numbers.map((value) => ` ${value.toFixed(6).padStart(11)}`);
  return `${String(count).padStart(5)}${fields.join('')}\n`;
}

/** Gaussian's, whose lengths are in bohr. */
const cube: MapFormat = {
  *header({ grid, title, molecule }) {
    const inBohr = (lengths: Vec3): number[] => lengths.map((length) => length / BOHR);
    yield `${title}, from bjerrum ${VERSION}\nOUTER LOOP: X, MIDDLE LOOP: Y, INNER LOOP: Z\n`;
    yield cubeLine(molecule.atomCount, inBohr(grid.origin));
    for (let axis = 0; axis < 3; axis++)
      yield cubeLine(grid.size[axis], inBohr(vec3((each) => (each === axis ? grid.spacing : 0))));
    for (let atom = 0; atom < molecule.atomCount; atom++) {
      const position = inBohr(pointAt(molecule.positions, atom));
      yield cubeLine(atomicNumber(molecule, atom), [molecule.charges[atom], ...position]);
    }
  },
  valuesPerLine: 6,
  breaksRuns: true,
  footer: '',
};

/** By extension. */
export const MAP_FORMATS: { readonly [extension: string]: MapFormat } = {
  '.dx': openDx,
  '.cube': cube,
  '.cub': cube,
};
