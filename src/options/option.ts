import { InputError } from '../../core/errors.ts';
import { type Kind, spell } from './kinds.ts';

/** One option of the library and the command. Its key in a group names both: `epsIn` is `--eps-in`. */
export interface Option<Value = unknown, Input = unknown> {
  readonly kind: Kind<Value, Input>;
  /** Stands for the value in `--help`. A switch has none. */
  readonly placeholder?: string;
  readonly help: string;
  /** What `--help` gives as the default, and `checkOptions` fills in. */
  readonly default?: Value;
  /** Keys of options that may not be given with this one. */
  readonly conflicts?: readonly string[];
}

/** Groups compose by spreading. */
export type OptionGroup = { readonly [key: string]: Option };

type ValueOf<Each> = Each extends { kind: Kind<infer Value, unknown> } ? Value : never;

/** What a caller may pass. */
export type InputOf<Group> = {
  readonly [Key in keyof Group]?: Group[Key] extends { kind: Kind<unknown, infer Input> } ? Input : never;
};

/** The same after checking, with the defaults filled in. */
export type ValuesOf<Group> = {
  readonly [Key in keyof Group]: Group[Key] extends { default: unknown }
    ? ValueOf<Group[Key]>
    : ValueOf<Group[Key]> | undefined;
};

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The keys that the caller gave a value. */
export function givenKeys(input: object): string[] {
  return Object.entries(input).flatMap(([key, value]) => (value === undefined ? [] : [key]));
}

/** The entries of `values` that `group` declares. */
export function pick<Values extends object>(group: OptionGroup, values: Values): Partial<Values> {
  const entries = Object.entries(values).filter(([key]) => Object.hasOwn(group, key));
  return Object.fromEntries(entries) as Partial<Values>;
}

function unknownOption(key: string, group: OptionGroup): InputError {
  const letters = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');
  const meant = Object.keys(group).find((known) => letters(known) === letters(key));
  const wayOut = meant ? `did you mean ${meant}?` : `the options are ${Object.keys(group).join(', ')}`;
  return new InputError(`unknown option "${key}"; ${wayOut}`);
}

function quote(value: unknown): string {
  const isPlain = typeof value === 'string' || Array.isArray(value);
  return (isPlain ? JSON.stringify(value) : String(value)).slice(0, 80);
}

/**
 * Refuses unknown options, bad values and contradictions, and fills in the defaults.
 * @param name how a message spells an option's key
 */
export function checkOptions<Group extends OptionGroup>(
  group: Group,
  input: object,
  name = (key: string): string => key,
): ValuesOf<Group> {
  const given = new Map(Object.entries(input).filter(([, value]) => value !== undefined));
  const values = Object.fromEntries(Object.entries(group).map(([key, option]) => [key, option.default]));
  for (const [key, value] of given) {
    if (!Object.hasOwn(group, key)) throw unknownOption(key, group);
    const { kind, conflicts } = group[key];
    const checked = kind.schema.safeParse(value);
    if (!checked.success)
      throw new InputError(`${name(key)} must be ${kind.expected}, found ${quote(value)}`);
    const rival = conflicts?.find((other) => given.has(other));
    if (rival) throw new InputError(`${name(key)} and ${name(rival)} contradict each other; give only one`);
    values[key] = checked.data;
  }
  return values as ValuesOf<Group>;
}

/** The words of a command line that give these options. */
export function toArguments(group: OptionGroup, input: object): string[] {
  return Object.entries(pick(group, input)).flatMap(([key, value]) => {
    if (value === undefined || value === false) return [];
    return value === true
      ? [flagOf(key)]
      : spell(group[key].kind, value).flatMap((word) => [flagOf(key), word]);
  });
}
