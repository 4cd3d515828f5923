// An `elec` block: one molecule in one model.
import { type Vec3, vec3 } from '../../core/geometry.ts';
import type { Ion } from '../../core/model.ts';
import { quote } from '../text/lines.ts';
import { refusal, type Word, type Words } from './words.ts';

const METHODS = ['mg-auto', 'mg-manual', 'mg-para', 'mg-dummy', 'fe-manual', 'tabi'] as const;

export interface Setting<Value> {
  readonly value: Value;
  readonly line: number;
}

/** A point, or the middle of a molecule, counted from 1. */
export type Centre = Vec3 | number;

export interface Write {
  readonly quantity: string;
  readonly format: string;
  readonly stem: string;
  readonly line: number;
}

const NUMBERS = ['mol', 'pdie', 'sdie', 'temp', 'srad', 'ofrac'] as const;
const TRIPLES = ['dime', 'pdime', 'grid', 'glen', 'fglen', 'domainlength'] as const;
const CENTRES = ['gcent', 'fgcent'] as const;
const CHOICES = {
  srfm: ['mol', 'smol', 'spl2', 'spl4'],
  bcfl: ['zero', 'sdh', 'mdh', 'focus', 'map', 'mem'],
  calcenergy: ['no', 'total', 'comps', '0', '1', '2'],
  calcforce: ['no', 'total', 'comps', '0', '1', '2'],
  mesh: ['ses', 'skin', '0', '1', '2'],
};

type Settings = { [Key in (typeof NUMBERS)[number]]?: Setting<number> } & {
  [Key in (typeof TRIPLES)[number]]?: Setting<Vec3>;
} & { [Key in (typeof CENTRES)[number]]?: Setting<Centre> } & {
  [Key in keyof typeof CHOICES]?: Setting<string>;
};

export interface Elec extends Settings {
  name?: string;
  readonly line: number;
  method?: (typeof METHODS)[number];
  nonlinear: boolean;
  readonly ions: Setting<Ion & { readonly radius: number }>[];
  readonly writes: Write[];
  /** Its keywords that only steer APBS's own numerics. */
  readonly idle: string[];
}

/** How many words follow each keyword that does not apply. */
// biome-ignore format: a row a method
const IDLE = new Map(Object.entries({
  chgm: 1, swin: 1, sdens: 1, nlev: 1, etol: 1, cglen: 3, async: 1, useaqua: 0, gamma: 1,
  ekey: 1, akeypre: 1, akeysolve: 1, targetnum: 1, targetres: 1, maxsolve: 1, maxvert: 1, usemesh: 1,
  tree_order: 1, tree_n0: 1, mac: 1, outdata: 1,
}));

const MEMBRANE = 'is for a membrane, which a deck cannot have here; use bjerrum solvate --membrane';
const OTHER_METHOD = `is a method that bjerrum lacks; it reads ${METHODS.join(', ')}`;

/** What would change the model, with the reason. */
const LACKING = new Map(
  Object.entries({
    usemap: 'takes the model from a map, and bjerrum builds it from the atoms; run this deck with APBS',
    smpbe: 'gives the ions a size, and here they are points; use npbe',
    writemat: "writes APBS's own matrix, which does not exist here; remove it",
    'geoflow-auto': 'is not read from a deck; use bjerrum solvate --dielectric geometric-flow',
    ...Object.fromEntries(
      ['pbam-auto', 'pbsam-auto', 'pbam', 'pbsam', 'pygbe'].map((key) => [key, OTHER_METHOD]),
    ),
    ...Object.fromEntries(['zmem', 'lmem', 'mdie', 'memv'].map((key) => [key, MEMBRANE])),
  }),
);

/** Whether each is nonlinear. */
const EQUATIONS = new Map(Object.entries({ lpbe: false, lrpbe: false, npbe: true, nrpbe: true }));

function isAmong<Key extends string>(keys: readonly Key[], key: string): key is Key {
  return keys.includes(key as Key);
}

function readCentre(words: Words, keyword: Word): Centre {
  return words.takes('mol') ? words.number(keyword) : vec3(() => words.number(keyword));
}

/** `charge 1 conc 0.15 radius 2` in any order, or the three numbers alone. */
function readIon(words: Words, keyword: Word): Elec['ions'][number]['value'] {
  const keys = ['charge', 'conc', 'radius'];
  const isBare = words.hasNumber();
  const values = new Map(
    keys.map((key) => [isBare ? key : words.next(keyword, key).key, words.number(keyword)]),
  );
  const [charge, concentration, radius] = keys.map((key) => {
    const value = values.get(key);
    if (value === undefined) throw refusal(keyword, 'write an ion as "ion charge 1 conc 0.15 radius 2"');
    return value;
  });
  return { charge, concentration, radius };
}

function readChoice(words: Words, keyword: Word, choices: readonly string[]): string {
  const word = words.next(keyword, 'a value');
  if (choices.includes(word.key)) return word.key;
  const named = choices.filter((choice) => !/^\d/.test(choice));
  throw refusal(word, `${keyword.key} must be one of ${named.join(', ')}, found ${quote(word.text)}`);
}

function readEntry(words: Words, keyword: Word, elec: Elec): void {
  const { key, line } = keyword;
  const idleWords = IDLE.get(key);
  if (LACKING.has(key)) throw refusal(keyword, `${key} ${LACKING.get(key)}`);
  if (key === 'name') elec.name = words.next(keyword, 'a name').text;
  else if (isAmong(METHODS, key)) elec.method = key;
  else if (EQUATIONS.has(key)) elec.nonlinear = EQUATIONS.get(key) === true;
  else if (isAmong(NUMBERS, key)) elec[key] = { value: words.number(keyword), line };
  else if (isAmong(TRIPLES, key)) elec[key] = { value: vec3(() => words.number(keyword)), line };
  else if (isAmong(CENTRES, key)) elec[key] = { value: readCentre(words, keyword), line };
  else if (isAmong(Object.keys(CHOICES) as (keyof typeof CHOICES)[], key))
    elec[key] = { value: readChoice(words, keyword, CHOICES[key]), line };
  else if (key === 'ion') elec.ions.push({ value: readIon(words, keyword), line });
  else if (key === 'write') {
    const [quantity, format, stem] = ['a quantity', 'a format', 'a name'].map((what) =>
      words.next(keyword, what),
    );
    elec.writes.push({ quantity: quantity.key, format: format.key, stem: stem.text, line });
  } else if (key === 'cgcent') {
    readCentre(words, keyword);
    elec.idle.push(key);
  } else if (idleWords !== undefined) {
    for (let at = 0; at < idleWords; at++) words.next(keyword, 'a value');
    elec.idle.push(key);
  } else {
    const wayOut = ['elec', 'print', 'quit'].includes(key)
      ? 'the block before it lacks its "end"'
      : 'check its spelling';
    throw refusal(keyword, `${quote(keyword.text)} is no keyword of an elec block; ${wayOut}`);
  }
}

export function readElec(words: Words, opening: Word): Elec {
  const elec: Elec = { line: opening.line, nonlinear: false, ions: [], writes: [], idle: [] };
  for (const keyword of words.untilEnd(opening)) readEntry(words, keyword, elec);
  if (!elec.method) throw refusal(opening, `the block names no method; add one of ${METHODS.join(', ')}`);
  return elec;
}
