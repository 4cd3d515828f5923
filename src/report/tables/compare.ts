// What the terminal and the report both show of a comparison.
import {
  cell,
  fixed,
  formatCount,
  NONE,
  type NumberCell,
  percent,
  rounded,
  type Table,
} from '../../../core/text.ts';
import { alternatives } from '../../options/kinds.ts';
import type { CompareResult } from '../../studies/compare/compare.ts';
import { type ComparedSolver, finestOf } from '../../studies/compare/verdict.ts';

/** Stands for the spacing of an energy that has none. */
const AS_GIVEN = 'as given';

export function countCell(count: number | null | undefined): NumberCell {
  return { value: count, text: typeof count === 'number' ? formatCount(count) : NONE };
}

export function spacingCell(spacing: number | null): NumberCell | string {
  return spacing === null ? AS_GIVEN : { value: spacing, text: String(spacing) };
}

/** Those that any of the solvers has, falling, and then null for the energies without one. */
export function spacingsIn(solvers: readonly ComparedSolver[]): (number | null)[] {
  const all = new Set(solvers.flatMap(({ energies }) => energies.map(({ spacing }) => spacing)));
  return [...all].sort((a, b) => Number(b) - Number(a));
}

/** A column a solver, with the extrapolation below where there is one. */
export function energyTable({ solvers, units }: CompareResult): Table {
  const forDifference = <Item>(item: Item): Item[] => (solvers.length > 1 ? [item] : []);
  const withSpread = (energies: readonly (number | null | undefined)[]): NumberCell[] => {
    const known = energies.filter((energy) => typeof energy === 'number');
    const spread = known.length > 1 ? Math.max(...known) - Math.min(...known) : null;
    return [...energies, ...forDifference(spread)].map((energy) => cell(energy));
  };
  const rows = spacingsIn(solvers).map((spacing) => [
    spacingCell(spacing),
    ...withSpread(solvers.map(({ energies }) => energies.find((each) => each.spacing === spacing)?.energy)),
  ]);
  const extrapolated = [
    ['limit', ...withSpread(solvers.map(({ limit }) => limit))],
    ['uncertainty', ...solvers.map(({ limitError }) => cell(limitError)), ...forDifference('')],
    ['fitted order', ...solvers.map(({ order }) => cell(order, fixed, 1)), ...forDifference('')],
  ];
  return [
    ['spacing (Å)', ...solvers.map(({ solver }) => solver), ...forDifference('difference')],
    [...rows, ...(solvers.some(({ energies }) => energies.length > 1) ? extrapolated : [])],
    1,
    `Polar solvation energy, ${units.energy}`,
  ];
}

export function costTable({ solves, solvers, surfacePotentials, units }: CompareResult): Table {
  const reference = surfacePotentials[0]?.solvers[0];
  const rows = solves.map(({ solver, spacing, nodes, triangles, iterations, seconds, memory }) => {
    const gap = surfacePotentials.find((each) => each.solvers[1] === solver && each.spacing === spacing);
    const isRefined = solvers.some((each) => each.solver === solver && finestOf(each).spacing !== null);
    return [
      solver,
      spacingCell(isRefined ? spacing : null),
      ...[nodes, triangles, iterations].map(countCell),
      cell(seconds),
      cell(memory / 2 ** 20, fixed, 1),
      ...(reference
        ? [{ value: gap?.rms, text: gap ? `${rounded(gap.rms, 2)} (${percent(gap.relative)})` : NONE }]
        : []),
    ];
  });
  return [
    [
      'solver',
      'spacing (Å)',
      'nodes',
      'triangles',
      'iterations',
      'seconds',
      'MiB',
      ...(reference ? [`surface rms to ${reference}`] : []),
    ],
    rows,
    1,
    reference ? `Cost, and difference of the surface potentials, ${units.potential}` : 'Cost',
  ];
}

/** Which test passed, in a sentence without a full stop. */
export function compareVerdict({ solvers, difference, limitDifference, passedBy }: CompareResult): string {
  const names = solvers.map(({ solver }) => solver);
  if (difference === null) return `Only ${names[0]} was run, so there is no other energy to compare`;
  const subject = `The energies of ${names.length > 3 ? `${names.length} solvers` : alternatives(names, 'and')}`;
  const [spacing, ...others] = new Set(solvers.flatMap((each) => finestOf(each).spacing ?? []));
  const finest = `${percent(difference)} ${spacing && others.length === 0 ? `at ${spacing} Å` : 'at their finest'}`;
  const limits = `${percent(limitDifference)} in their limits`;
  if (passedBy === 'limits') return `${subject} agree to ${limits}, though they differ by ${finest}`;
  if (passedBy === 'either') return `${subject} agree pair by pair, at their finest or in their limits`;
  if (passedBy === 'both') return `${subject} agree to ${finest}, and to ${limits}`;
  if (passedBy === 'finest') return `${subject} agree to ${finest}`;
  return `${subject} differ by ${finest}${limitDifference === null ? '' : `, and by ${limits}`}`;
}
