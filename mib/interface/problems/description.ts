import { InputError, quote } from '../../../core/errors.ts';
import { requireKeys } from '../checks.ts';
import type { Field, InterfacePoint, Scalar } from '../fields.ts';

/** What a region of either kind of problem has. */
export interface RegionOf<Value, Geometry> {
  /** For `jumps` and for messages. */
  readonly name?: string;
  /** A point belongs to the first region whose shape contains it. The last region has none: it is the rest. */
  readonly shape?: Geometry;
  /** The right side. Default 0. */
  readonly source?: Field<Value>;
  /** The solution on this region's part of the box. Default: the problem's `boundary`. */
  readonly boundary?: Field<Value>;
}

/** Jumps are the value in `to` less that in `from`, and the normal points from `from` into `to`. */
export interface Jump<Value> {
  /** A region's name or index. With two regions, `from` is by default the first and `to` the second. */
  readonly from?: string | number;
  readonly to?: string | number;
  /** Of the solution. It is differentiated along the interface, so it must be smooth a little way off it. */
  readonly value?: Field<Value>;
  /** Of the flux along the normal; in elasticity, of the traction. */
  readonly flux?: Field<Value, InterfacePoint>;
}

export interface ProblemOf<Value, Region> {
  /** Two coordinates each, or three. */
  readonly box: { readonly min: readonly number[]; readonly max: readonly number[] };
  readonly regions: readonly Region[];
  /** Between regions that are not listed, the solution and the flux are continuous. */
  readonly jumps?: readonly Jump<Value>[];
  /** The solution on the box. Default 0. */
  readonly boundary?: Field<Value>;
}

/** The data of a problem, checked, with one function for each component. */
export interface Data {
  /** By region. */
  readonly sources: readonly Scalar[][];
  readonly boundaries: readonly Scalar[][];
  readonly jumps: readonly {
    readonly from: number;
    readonly to: number;
    readonly values: readonly Scalar[];
    readonly fluxes: readonly Scalar<InterfacePoint>[];
  }[];
}

export const REGION_KEYS = ['name', 'shape', 'source', 'boundary'];

export function describeRegion(regions: readonly { name?: string }[], index: number): string {
  const name = regions[index]?.name;
  return name === undefined ? `region ${index}` : `region "${name}"`;
}

export function regionIndex(
  regions: readonly { name?: string }[],
  what: string,
  key: string | number | undefined,
): number {
  const index = typeof key === 'string' ? regions.findIndex(({ name }) => name === key) : (key ?? -1);
  if (Number.isInteger(index) && regions[index]) return index;
  const known = regions.map(({ name }, at) => (name === undefined ? at : `"${name}"`));
  throw new InputError(`${what} is ${quote(key)}; it must be one of the regions ${known.join(', ')}`);
}

/** @param check turns a field, or the 0 that stands for a missing one, into its checked components */
export function dataOf<Value>(
  { regions, jumps = [], boundary }: ProblemOf<Value, RegionOf<Value, unknown>>,
  check: <Place extends InterfacePoint>(
    name: string,
    field: Field<Value, Place> | undefined,
  ) => Scalar<Place>[],
): Data {
  const ofPoint = check as (name: string, field: Field<Value> | undefined) => Scalar[];
  const name = (region: number): string => describeRegion(regions, region);
  if (!Array.isArray(jumps)) throw new InputError('jumps must be a list of { from, to, value, flux }');
  const pairs = new Set<string>();
  return {
    sources: regions.map(({ source }, region) => ofPoint(`the source of ${name(region)}`, source)),
    boundaries: regions.map((own, region) =>
      ofPoint(`the boundary value of ${name(region)}`, own.boundary ?? boundary),
    ),
    jumps: jumps.map((jump: Jump<Value>, at) => {
      requireKeys(`jumps[${at}]`, jump, ['from', 'to', 'value', 'flux']);
      const implied = regions.length === 2 && jump.from === undefined && jump.to === undefined;
      const from = regionIndex(regions, `jumps[${at}].from`, implied ? 0 : jump.from);
      const to = regionIndex(regions, `jumps[${at}].to`, implied ? 1 : jump.to);
      const between = `from ${name(from)} to ${name(to)}`;
      if (from === to) throw new InputError(`jumps[${at}] leads ${between}; it must join two regions`);
      const pair = `${Math.min(from, to)} ${Math.max(from, to)}`;
      if (pairs.has(pair)) throw new InputError(`the jump ${between} is given twice; keep one`);
      pairs.add(pair);
      const values = ofPoint(`the jump in value ${between}`, jump.value);
      return { from, to, values, fluxes: check(`the jump in flux ${between}`, jump.flux) };
    }),
  };
}
