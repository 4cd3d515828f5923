import * as z from 'zod/mini';
import { MAP_FORMATS } from '../../../formats/map/table.ts';
import { MEMBRANE_MARGIN } from '../../../mib/membrane/box.ts';
import { COUPLINGS, DEFAULT_SCHEME, FLUXES, WALLS } from '../../../physics/transport/names.ts';
import { marginOptions, spacingOptions } from '../../options/accuracy.ts';
import { choice, integer, type Kind, list, number, outputFiles, sweep, text } from '../../options/kinds.ts';
import { membraneOptions } from '../../options/membrane.ts';
import { modelOptions } from '../../options/model.ts';
import type { OptionGroup, ValuesOf } from '../../options/option.ts';
import { reportOptions } from '../../options/output.ts';
import { commonOptions } from '../shared/study.ts';

/** mV. No membrane survives more. */
export const MOST_VOLTAGE = 1000;

/** Each voltage at each salt costs a solve. */
export const LONGEST_SWEEP = 1000;

const quantity: Kind<string> = {
  ...text,
  schema: z.string().check(z.regex(/^(potential|species:[1-9]\d*)$/)),
  expected: 'potential or species:N',
};

const { nonlinear: _always, ...physics } = modelOptions;

export const transportOptions = {
  ...membraneOptions,
  voltage: {
    kind: sweep(number({ min: -MOST_VOLTAGE, max: MOST_VOLTAGE }), LONGEST_SWEEP),
    placeholder: 'V,…',
    help: 'potential of the lower bath against the upper, mV; a list gives the I–V curve',
    default: [100],
  },
  ...physics,
  epsIn: { ...physics.epsIn, help: 'dielectric constant of the molecule and the membrane', default: 2 },
  salt: {
    ...physics.salt,
    kind: sweep(physics.salt.kind, LONGEST_SWEEP),
    placeholder: 'M,…',
    help: 'concentration of a 1:1 salt, mol/L; a list gives the current against it',
    default: [physics.salt.default],
  },
  upperSalt: {
    kind: physics.salt.kind,
    placeholder: 'M',
    help: 'the 1:1 salt of the upper bath, where it differs, mol/L',
    conflicts: ['ions', 'upperIons'],
  },
  upperIons: {
    kind: physics.ions.kind,
    placeholder: 'Z:M,…',
    help: 'the mixture of the upper bath, where it differs: the same species in the same order',
  },
  diffusion: {
    kind: list(number({ above: 0, max: 1e-2 })),
    placeholder: 'D,…',
    help: 'bulk diffusion coefficient of each species, cm²/s (default: 2e-5 for cations and 2.03e-5 for anions)',
  },
  poreDiffusion: {
    kind: number({ min: 1e-4, max: 1 }),
    placeholder: 'F',
    help: "the share of it that is left between the membrane's faces",
    default: 0.0476,
  },
  transition: {
    kind: number({ min: 0, max: 100 }),
    placeholder: 'W',
    help: 'Å beyond each face over which diffusion recovers',
    default: 5,
  },
  transitionOrder: {
    kind: integer({ min: 2, max: 100 }),
    placeholder: 'N',
    help: 'the larger, the later and steeper that recovery',
    default: 9,
  },
  ...spacingOptions,
  margin: {
    ...marginOptions.margin,
    help: 'Å of bath and of membrane around the molecule',
    default: MEMBRANE_MARGIN,
  },
  flux: {
    kind: choice(FLUXES),
    placeholder: FLUXES.join('|'),
    help: 'the flux between two nodes',
    default: DEFAULT_SCHEME.flux,
  },
  wall: {
    kind: choice(WALLS),
    placeholder: WALLS.join('|'),
    help: 'close the wall with cut cells; or stop the normal or the full flux by extrapolation',
    default: DEFAULT_SCHEME.wall,
  },
  coupling: {
    kind: choice(COUPLINGS),
    placeholder: COUPLINGS.join('|'),
    help: 'the iteration between the potential and the ions',
    default: DEFAULT_SCHEME.coupling,
  },
  out: {
    kind: outputFiles(['.csv', ...Object.keys(MAP_FORMATS)]),
    placeholder: 'FILE',
    help: 'write the currents (.csv) or a map (.dx, .cube) of the last point; may be repeated',
  },
  map: {
    kind: list(quantity),
    placeholder: 'NAME,…',
    help: 'what each map shows: potential, or species:N for a concentration (default: potential)',
  },
  ...reportOptions,
  ...commonOptions,
} satisfies OptionGroup;

export type TransportRequest = ValuesOf<typeof transportOptions>;
