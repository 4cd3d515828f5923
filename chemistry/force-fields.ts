import { AMBER } from './data/amber.ts';
import { CHARMM } from './data/charmm.ts';
import { PARSE } from './data/parse.ts';
import { PEOEPB } from './data/peoepb.ts';
import { SWANSON } from './data/swanson.ts';
import { TYL06 } from './data/tyl06.ts';
import type { ForceFieldName } from './force-field-names.ts';

export interface Parameters {
  /** e. */
  readonly charge: number;
  /** Å. */
  readonly radius: number;
}

/** The atoms of a residue in one state, at one place in a chain, by name. */
export type Form = ReadonlyMap<string, Parameters>;

const TABLES = { parse: PARSE, amber: AMBER, charmm: CHARMM, tyl06: TYL06, peoepb: PEOEPB, swanson: SWANSON };
const parsed = new Map<string, Form>();

/**
 * A force field's figures for a residue (ALA), for a state of it (ASH), or for either at a chain's end: N- and C-, the
 * neutral N0- and C0-, 5- and 3-, and with a terminal phosphate 5P- and 5PH-. Undefined if the field lacks it.
 */
export function formOf(field: ForceFieldName, key: string): Form | undefined {
  const text = TABLES[field][key];
  if (text === undefined) return undefined;
  const known = parsed.get(`${field} ${key}`);
  if (known) return known;
  const form = new Map(key.includes('-') ? formOf(field, key.split('-')[1]) : []);
  for (const row of text.split(';')) {
    const [name, charge, radius] = row.split(' ');
    if (charge === undefined) form.delete(name);
    else form.set(name, { charge: Number(charge), radius: Number(radius) });
  }
  parsed.set(`${field} ${key}`, form);
  return form;
}
