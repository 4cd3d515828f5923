import * as z from 'zod/mini';
import { DEFAULT_MODEL, type Ion } from '../../core/model.ts';
import { choice, integer, type Kind, list, number, toggle } from './kinds.ts';
import { underHeading } from './option.ts';

/** mol/L. Water itself has 55. */
const concentration = number({ min: 0, max: 100 });
const valence = integer({ min: -20, max: 20 });
const permittivity = number({ above: 0, max: 1e9 });

/** A nonlinear solve visits each at every node. */
export const MOST_SPECIES = 100;

export const ion: Kind<Ion> = {
  schema: z.strictObject({ charge: valence.schema, concentration: concentration.schema }),
  expected: 'a whole charge and a concentration in mol/L, such as 2:0.05',
  read(text) {
    const parts = text.split(':');
    if (parts.length !== 2) return text;
    return { charge: valence.read?.(parts[0]), concentration: concentration.read?.(parts[1]) };
  },
  write: ({ charge, concentration }: Ion) => [`${charge}:${concentration}`],
};

/** What shapes the solute. */
export const surfaceOptions = underHeading('Model', {
  probe: {
    kind: number({ min: 0, max: 20 }),
    placeholder: 'R',
    help: 'probe radius, Å',
    default: DEFAULT_MODEL.probe,
  },
  cavities: {
    kind: choice(['keep', 'fill']),
    placeholder: 'keep|fill',
    help: 'closed voids are solvent, or solute',
    default: DEFAULT_MODEL.cavities,
  },
});

/** The whole physical model. */
export const modelOptions = underHeading('Model', {
  epsIn: {
    kind: permittivity,
    placeholder: 'E',
    help: 'dielectric constant of the solute',
    default: DEFAULT_MODEL.epsIn,
  },
  epsOut: {
    kind: permittivity,
    placeholder: 'E',
    help: 'dielectric constant of the solvent',
    default: DEFAULT_MODEL.epsOut,
  },
  salt: {
    kind: concentration,
    placeholder: 'M',
    help: 'ionic strength of a 1:1 salt, mol/L',
    default: DEFAULT_MODEL.salt,
    conflicts: ['kappa', 'ions'],
  },
  kappa: {
    kind: number({ min: 0, max: 100 }),
    placeholder: 'K',
    help: 'inverse Debye length instead of --salt, 1/Å',
    conflicts: ['ions'],
  },
  ions: {
    kind: list(ion, { max: MOST_SPECIES }),
    placeholder: 'Z:M,…',
    help: 'a neutral mixture instead of --salt, such as 2:0.05,-1:0.1',
  },
  temperature: {
    kind: number({ above: 0, max: 1e5 }),
    placeholder: 'K',
    help: 'temperature, K',
    default: DEFAULT_MODEL.temperature,
  },
  ...surfaceOptions,
  stern: {
    kind: number({ min: 0, max: 20 }),
    placeholder: 'R',
    help: 'thickness of the ion-exclusion layer, Å',
    default: DEFAULT_MODEL.stern,
  },
  nonlinear: { kind: toggle, help: 'solve the full equation, not the linearised one' },
});
