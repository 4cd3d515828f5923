// From a deck's blocks to our models.
import { largestOf } from '../../../core/arrays.ts';
import { createModel, type Model } from '../../../core/model.ts';
import type { Deck } from '../../../formats/apbs/deck.ts';
import type { Elec, Setting } from '../../../formats/apbs/elec.ts';
import { refusal } from '../../../formats/apbs/words.ts';
import { atLine } from '../../../formats/text/lines.ts';
import { modelOptions } from '../../options/model.ts';
import { checkOptions, type InputOf } from '../../options/option.ts';

type ModelOptions = InputOf<typeof modelOptions>;

/** One molecule in one model. Blocks that differ only in their grids, as those of a focusing chain do, share one. */
export interface System {
  /** An index into the deck's molecules. */
  readonly molecule: number;
  /** As a command would be given them. */
  readonly options: ModelOptions;
  readonly model: Model;
  /** With one dielectric constant and no ions there is nothing to solve. */
  readonly isUniform: boolean;
}

export interface Block {
  readonly elec: Elec;
  /** Its name, or else its number. */
  readonly name: string;
  readonly system: System;
}

function atItsLine<Value>({ line }: { readonly line: number }, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    throw atLine(error, line);
  }
}

function required<Value>(elec: Elec, keyword: string, setting: Setting<Value> | undefined): Setting<Value> {
  if (!setting) throw refusal(elec, `the block needs ${keyword}`);
  return setting;
}

/** Holds a keyword's value to the range of the option that it stands for. */
function checked<Value>(keyword: string, key: keyof ModelOptions, setting: Setting<Value>): Value {
  atItsLine(setting, () => checkOptions(modelOptions, { [key]: setting.value }, () => keyword));
  return setting.value;
}

/** An index into the deck's molecules, from a number that counts from 1. */
export function moleculeIndex({ molecules }: Deck, number: Setting<number>): number {
  if (!molecules[number.value - 1])
    throw refusal(number, `there is no mol ${number.value}: the deck reads ${molecules.length}`);
  return number.value - 1;
}

/** APBS keeps all ions out by the largest one's radius, Å. */
export function largestIon({ ions }: Elec): number {
  const radii = ions.map(({ value, line }) =>
    checked("an ion's radius", 'stern', { value: value.radius, line }),
  );
  return largestOf(radii);
}

function optionsOf(elec: Elec): ModelOptions {
  const present = elec.ions
    .flatMap(({ value: { charge, concentration }, line }) =>
      checked('ion', 'ions', { value: [{ charge, concentration }], line }),
    )
    .filter(({ charge, concentration }) => charge !== 0 && concentration > 0);
  // TABI-PB has no ion-exclusion layer.
  const stern = elec.method === 'tabi' ? 0 : largestIon(elec);
  const inSalt = () => ({
    ions: checked('ion', 'ions', { value: present, line: elec.line }),
    ...(stern > 0 && { stern }),
    ...(elec.nonlinear && { nonlinear: true }),
  });
  return {
    epsIn: checked('pdie', 'epsIn', required(elec, 'pdie', elec.pdie)),
    epsOut: checked('sdie', 'epsOut', required(elec, 'sdie', elec.sdie)),
    ...(present.length > 0 ? inSalt() : { salt: 0 }),
    ...(elec.srad && { probe: checked('srad', 'probe', elec.srad) }),
    ...(elec.temp && { temperature: checked('temp', 'temperature', elec.temp) }),
  };
}

function requireOurModel({ srfm, bcfl, mesh }: Elec, isUniform: boolean): void {
  if (srfm?.value.startsWith('spl') && !isUniform) {
    throw refusal(
      srfm,
      `srfm ${srfm.value} is a spline surface, which bjerrum lacks; use srfm mol, or bjerrum solvate --dielectric diffuse`,
    );
  }
  if (bcfl?.value === 'map' || bcfl?.value === 'mem')
    throw refusal(
      bcfl,
      `bcfl ${bcfl.value} sets a potential at the walls, and bjerrum's solvent has none; use bcfl mdh`,
    );
  if (mesh?.value === 'skin' || mesh?.value === '2')
    throw refusal(mesh, 'bjerrum has no skin surface; use mesh ses');
}

export function blocksOf(deck: Deck): Block[] {
  const systems = new Map<string, System>();
  return deck.blocks.map((elec, index) => {
    const molecule = moleculeIndex(deck, required(elec, 'mol', elec.mol));
    const options = optionsOf(elec);
    const model = atItsLine(elec.ions[0] ?? elec, () => createModel(options));
    const isUniform = model.epsIn === model.epsOut && model.salt === 0;
    requireOurModel(elec, isUniform);
    const key = JSON.stringify([molecule, model]);
    const system = systems.get(key) ?? { molecule, options, model, isUniform };
    systems.set(key, system);
    return { elec, name: elec.name ?? String(index + 1), system };
  });
}

const GRID_KEYWORDS = [
  'dime',
  'grid',
  'glen',
  'fglen',
  'gcent',
  'fgcent',
  'pdime',
  'ofrac',
  'domainlength',
] as const;

const isOn = (setting?: Setting<string>): boolean =>
  setting !== undefined && !['no', '0'].includes(setting.value);

export const asksEnergy = ({ elec }: Block): boolean => elec.method === 'tabi' || isOn(elec.calcenergy);

/** What the deck says that has no effect here, each thing once. */
export function remarksOn({ blocks }: Deck): string[] {
  const idle = new Set(blocks.flatMap((elec) => [...elec.idle, ...(elec.bcfl ? ['bcfl'] : [])]));
  const ofGrids = GRID_KEYWORDS.filter((key) => blocks.some((elec) => elec[key]));
  const parts = [
    idle.size > 0 && `${[...idle].join(', ')} ${idle.size > 1 ? 'do' : 'does'} not apply`,
    ofGrids.length > 0 && `${ofGrids.join(', ')} can only place maps`,
  ].filter(Boolean);
  return [
    parts.length > 0 && `bjerrum chooses its own grids, in an unbounded solvent: ${parts.join('; ')}`,
    blocks.some(({ calcforce }) => isOn(calcforce)) && 'calcforce gives nothing here; use bjerrum forces',
    blocks.some(({ calcenergy }) => calcenergy?.value === 'comps') &&
      'calcenergy comps gives no energies by atom here; use bjerrum solvate --by-atom',
  ].filter((remark) => remark !== false);
}
