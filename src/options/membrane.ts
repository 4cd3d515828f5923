import * as z from 'zod/mini';
import { InputError } from '../../core/errors.ts';
import type { Membrane } from '../../core/model.ts';
import { number, pair } from './kinds.ts';
import type { OptionGroup, ValuesOf } from './option.ts';

const ascending = z.refine<readonly [number, number]>(([low, high]) => low < high);

export const membraneOptions = {
  membrane: {
    kind: { ...pair, schema: pair.schema.check(ascending), expected: 'two rising numbers, such as -14,7' },
    placeholder: 'ZMIN,ZMAX',
    help: "a slab of the solute's dielectric constant between these heights, Å",
    conflicts: ['nonpolar'],
  },
  poreAxis: {
    kind: pair,
    placeholder: 'X,Y',
    help: 'axis of the cylinder that the membrane keeps out of, Å (default: found)',
  },
  poreRadius: {
    kind: number({ min: 0, max: 1e4 }),
    placeholder: 'R',
    help: "that cylinder's radius, Å (default: out to the atoms that line the pore)",
  },
} satisfies OptionGroup;

export function membraneOf(values: Partial<ValuesOf<typeof membraneOptions>>): Membrane | undefined {
  const { membrane, poreAxis, poreRadius } = values;
  if (membrane) return { zMin: membrane[0], zMax: membrane[1], poreAxis, poreRadius };
  if (poreAxis === undefined && poreRadius === undefined) return undefined;
  throw new InputError(
    `${poreAxis ? '--pore-axis' : '--pore-radius'} needs a membrane; add --membrane ZMIN,ZMAX`,
  );
}
