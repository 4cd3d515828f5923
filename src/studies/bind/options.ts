import * as z from 'zod/mini';
import { accuracyOptions } from '../../options/accuracy.ts';
import { type Kind, list, text } from '../../options/kinds.ts';
import { slabOptions } from '../../options/membrane.ts';
import { modelOptions } from '../../options/model.ts';
import type { OptionGroup } from '../../options/option.ts';
import { reportOptions } from '../../options/output.ts';
import { nonpolarOptions } from '../shared/nonpolar-options.ts';
import { shareOptions } from '../shared/shares.ts';
import { solveOptions } from '../shared/study.ts';

/** In the result's unit: under half of kT, in kcal/mol. */
export const DEFAULT_ABSOLUTE = 0.25;

const MOST_SALTS = 32;

const oneSalt = modelOptions.salt.kind;
const severalSalts = list(oneSalt, { max: MOST_SALTS, distinct: true });

const salts: Kind<number | number[], number | readonly number[]> = {
  schema: z.union([oneSalt.schema, severalSalts.schema]),
  expected: `${oneSalt.expected}, or a list of up to ${MOST_SALTS} different ones`,
  read: (given) => (given.includes(',') ? severalSalts : oneSalt).read?.(given),
};

export const bindOptions = {
  chains: {
    kind: list(text),
    placeholder: 'A,B,…',
    help: 'split one file into these chains; H+L joins two, and a single one binds to the rest',
    conflicts: ['ligand'],
  },
  ligand: {
    kind: list(text),
    placeholder: 'RESNAME',
    help: 'split one file into these residues and the rest; also 25, A:25 or A:5-9',
  },
  ...accuracyOptions(DEFAULT_ABSOLUTE),
  ...shareOptions,
  ...nonpolarOptions,
  ...reportOptions,
  ...solveOptions,
  ...slabOptions,
  salt: {
    ...modelOptions.salt,
    kind: salts,
    placeholder: 'M,…',
    help: 'ionic strength of a 1:1 salt, mol/L; a list gives the slope against ln I',
  },
} satisfies OptionGroup;
