import * as z from 'zod/mini';
import type { Membrane } from '../../core/model.ts';
import { number, pair } from './kinds.ts';
import { modelOptions } from './model.ts';
import { givenKeys, type OptionGroup, underHeading, type ValuesOf } from './option.ts';

const ascending = z.refine<readonly [number, number]>(([low, high]) => low < high);

export const membraneOptions = underHeading('Membrane', {
  membrane: {
    kind: {
      ...pair,
      schema: pair.schema.check(ascending),
      expected: pair.expected.replace('two', 'two rising'),
    },
    placeholder: 'ZMIN,ZMAX',
    help: 'a slab of membrane between these heights, Å',
    conflicts: ['nonpolar'],
  },
  poreAxis: {
    kind: pair,
    placeholder: 'X,Y',
    help: 'axis of the cylinder that the membrane keeps out of, Å (default: found)',
    needs: ['membrane'],
  },
  poreRadius: {
    kind: number({ min: 0, max: 1e4 }),
    placeholder: 'R',
    help: "that cylinder's radius, Å (default: out to the atoms that line the pore)",
    needs: ['membrane'],
  },
});

/** For a study that gives an energy. */
export const lipidOptions = underHeading('Membrane', {
  ...membraneOptions,
  epsMembrane: {
    kind: modelOptions.epsIn.kind,
    placeholder: 'E',
    help: "its dielectric constant (default: the solute's)",
    needs: ['membrane'],
  },
});

/** Of a bilayer's hydrocarbon. */
const DEFAULT_EPS_MEMBRANE = 2;

/** The lipids may give the slab, so none of these needs another. */
export const slabOptions = {
  membrane: {
    ...lipidOptions.membrane,
    help: `${lipidOptions.membrane.help} (default: the lipids' phosphates)`,
  },
  epsMembrane: {
    ...lipidOptions.epsMembrane,
    help: 'its dielectric constant',
    default: DEFAULT_EPS_MEMBRANE,
    needs: undefined,
  },
  poreAxis: { ...lipidOptions.poreAxis, needs: undefined },
  poreRadius: { ...lipidOptions.poreRadius, needs: undefined },
} satisfies OptionGroup;

/** Whether a study that takes `group` has a slab to stand for lipids: one that was given, or one that it finds from them. */
export function hasSlab(group: OptionGroup, values: object): boolean {
  return group.membrane === slabOptions.membrane || givenKeys(values).includes('membrane');
}

export function membraneOf(values: Partial<ValuesOf<typeof lipidOptions>>): Membrane | undefined {
  const { membrane, epsMembrane: eps, poreAxis, poreRadius } = values;
  return membrane && { zMin: membrane[0], zMax: membrane[1], eps, poreAxis, poreRadius };
}
