// Problems at seeded random settings. The error model's constants are chosen on one set and judged on another.
import { radiiOf } from '../../chemistry/radii.ts';
import { type Vec3, vec3 } from '../../core/geometry.ts';
import { createModel } from '../../core/model.ts';
import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import { Random } from '../../core/random.ts';
import { kirkwoodPotential } from '../kirkwood.ts';
import { acidAndBase, boundPair, fragment, isShared, load, oneOf } from './molecules.ts';

export type Command = 'solvate' | 'bind' | 'pka';

export interface Settings {
  readonly probe: number;
  readonly epsIn: number;
  readonly epsOut?: number;
  readonly salt: number;
  readonly stern?: number;
  readonly nonlinear?: boolean;
}

export interface Problem {
  /** It holds all that was drawn, so a stored reference cannot pass for another problem's. */
  readonly name: string;
  readonly family: string;
  readonly command: Command;
  readonly settings: Settings;
  readonly needsShared: boolean;
  /** The command's structures, in its order. */
  molecules(): Promise<Molecule[]>;
  /** The closed form, or else the finest spacing that its reference may take, Å. */
  readonly truth: { readonly exact: number } | { readonly finest: number };
}

/** A set whose results have led to any change of the model is held out no longer, and a new seed must take its place. */
export const SEEDS = { fitted: 2, 'held-out': 3 };
export type ProblemSet = keyof typeof SEEDS;

const PEPTIDES = ['examples/1ajj.pqr', 'examples/peptides.pqr'];
const DNA = ['shared/proteins/binding/1d30_monomer1.pqr'];
const SMALL = [
  'small/gly',
  'small/imidazole_zap',
  'small/methanol',
  'small/methoxide',
  'binding/1d30_monomer2',
].map((name) => `shared/proteins/${name}.pqr`);
/** The first three are the fitted set's. */
const PROTEINS = ['1bor', '1fxd', '1ptq', '1hpt', '4mn3', '1neq'].map(
  (name) => `shared/proteins/more/${name}.pqr`,
);

interface Family {
  readonly command: Command;
  readonly files: readonly string[];
  readonly cut: (molecule: Molecule, random: Random) => Molecule[];
  readonly count: number;
  readonly finest: number;
  /** Set where only a smooth surface and the linear equation allow a reference in a minute. */
  readonly isLarge?: boolean;
}

const FAMILIES: Record<string, Family> = {
  residue: {
    command: 'solvate',
    files: PEPTIDES,
    cut: fragment,
    count: 14,
    finest: 0.07,
  },
  small: {
    command: 'solvate',
    files: SMALL,
    cut: fragment,
    count: 6,
    finest: 0.06,
  },
  DNA: { command: 'solvate', files: DNA, cut: fragment, count: 3, finest: 0.1 },
  bind: {
    command: 'bind',
    files: PEPTIDES,
    cut: boundPair,
    count: 7,
    finest: 0.09,
  },
  pka: {
    command: 'pka',
    files: PEPTIDES,
    cut: acidAndBase,
    count: 7,
    finest: 0.09,
  },
  protein: {
    command: 'solvate',
    files: PROTEINS,
    cut: (whole) => [whole],
    count: 3,
    finest: 0.21,
    isLarge: true,
  },
};
const SPHERES = 16;

const twoDigits = (value: number): number => Number(value.toPrecision(2));

function logBetween(random: Random, low: number, high: number): number {
  return twoDigits(low * (high / low) ** random.uniform());
}

/** The ends of each range are what users choose most, so they come up more often. */
function drawSettings(random: Random, isPlain: boolean): Settings {
  const chance = (share: number): boolean => random.uniform() < share;
  const creased = chance(0.6) ? 0 : logBetween(random, 0.03, 0.4);
  const probe = chance(0.3) && !isPlain ? creased : twoDigits(random.between(isPlain ? 1 : 0.4, 3));
  const epsIn = chance(0.25) ? 1 : logBetween(random, 1, 40);
  const salt = chance(0.2) ? 0 : logBetween(random, 0.03, 2);
  if (salt === 0 || isPlain) return { probe, epsIn, salt };
  return {
    probe,
    epsIn,
    salt,
    ...(chance(0.2) && { stern: twoDigits(random.between(0.5, 2.5)) }),
    ...(chance(0.2) && { nonlinear: true }),
  };
}

function randomFor(set: ProblemSet, family: string, index: number): Random {
  const hash = [...`${family} ${index}`].reduce(
    (sum, letter) => Math.imul(sum, 31) + letter.charCodeAt(0),
    SEEDS[set],
  );
  return new Random(2 ** 32 * new Random(hash).uniform());
}

function nameOf(set: ProblemSet, label: string, settings: Settings): string {
  return [`${set} ${label}`, ...Object.entries(settings).map((entry) => entry.join(' '))].join(', ');
}

function moleculeProblem(set: ProblemSet, family: string, index: number): Problem {
  const { command, files, cut, count, finest, isLarge = false } = FAMILIES[family];
  const random = randomFor(set, family, index);
  const file = files[(set === 'fitted' ? index : count + index) % files.length];
  const settings = drawSettings(random, isLarge);
  const radii = oneOf(random, ['own', 'own', 'bondi', 'mbondi2', 'parse'] as const);
  const { state } = random;
  return {
    name: nameOf(set, `${family} ${index}, ${radii} radii`, settings),
    family,
    command,
    settings,
    needsShared: isShared(file),
    async molecules() {
      const whole = await load(file);
      return cut(radii === 'own' ? whole : { ...whole, radii: radiiOf(whole, radii) }, new Random(state));
    },
    truth: { finest },
  };
}

/** One to three charges in a ball, some of them shallow. One solvent in four is so weak that its ions lie in a thin layer. */
function sphereProblem(set: ProblemSet, index: number): Problem {
  const random = randomFor(set, 'sphere', index);
  const settings = {
    ...drawSettings(random, true),
    ...(index % 4 === 3 && { epsOut: logBetween(random, 2, 20) }),
  };
  const radius = random.between(1.5, 4);
  const sources = Array.from({ length: 1 + (index % 3) }, () => {
    const direction = vec3(() => random.normal());
    const scale = (radius - logBetween(random, 0.6, radius - 0.1)) / Math.hypot(...direction);
    return { position: vec3((axis) => scale * direction[axis]), charge: random.between(-1, 1), radius: 0 };
  });
  const model = createModel(settings);
  const potentialAt = (point: Vec3): number =>
    sources.reduce(
      (sum, { position, charge }) => sum + charge * kirkwoodPotential(radius, model, position, point),
      0,
    );
  return {
    name: nameOf(set, `sphere ${index}`, settings),
    family: 'sphere',
    command: 'solvate',
    settings,
    needsShared: false,
    molecules: async () => [moleculeOf([{ position: [0, 0, 0], charge: 0, radius }, ...sources])],
    truth: {
      exact: sources.reduce((sum, { position, charge }) => sum + (charge * potentialAt(position)) / 2, 0),
    },
  };
}

export function problemsOf(set: ProblemSet): Problem[] {
  return [
    ...Array.from({ length: SPHERES }, (_, index) => sphereProblem(set, index)),
    ...Object.entries(FAMILIES).flatMap(([family, { count }]) =>
      Array.from({ length: count }, (_, index) => moleculeProblem(set, family, index)),
    ),
  ];
}

/** Those that can solve it. */
export function solversOf({ settings }: Problem): string[] {
  return settings.stern || settings.nonlinear ? ['mib'] : ['bem', 'mib'];
}
