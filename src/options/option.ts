import { InputError, quote } from '../../core/errors.ts';
import { alternatives, type Kind, spell } from './kinds.ts';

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
  /** Keys of options, one of which must be given with this one, or it would do nothing. */
  readonly needs?: readonly string[];
  /** Where `--help` lists it. Without one it is among the command's own, which come first. */
  readonly heading?: string;
}

/** Groups compose by spreading. */
export type OptionGroup = { readonly [key: string]: Option };

export function underHeading<Group extends OptionGroup>(heading: string, group: Group): Group {
  const entries = Object.entries(group).map(([key, option]) => [
    key,
    option.heading ? option : { ...option, heading },
  ]);
  return Object.fromEntries(entries);
}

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

/** An option's help, with its default. */
export function describeOption(option: Option): string {
  if (option.default === undefined) return option.help;
  const usual = typeof option.default === 'number' ? Number(option.default.toPrecision(6)) : option.default;
  return `${option.help} (default: ${spell(option.kind, usual).join(' ')})`;
}

/** What most users need comes first. All other headings follow, in the order in which they are met. */
const FIRST_HEADINGS = [undefined, 'Model', 'Membrane', 'Input', 'Output', 'Resources'];

export function inHelpOrder(options: OptionGroup): [string, Option][] {
  const entries = Object.entries(options);
  const headings = [...FIRST_HEADINGS, ...entries.map(([, { heading }]) => heading)];
  return entries.sort(([, a], [, b]) => headings.indexOf(a.heading) - headings.indexOf(b.heading));
}

/** The keys that the caller gave a value. A switch that is off asks for nothing. */
export function givenKeys(input: object): string[] {
  return Object.entries(input).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : [key],
  );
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

function requireCoherent(group: OptionGroup, given: readonly string[], name: (key: string) => string): void {
  for (const key of given) {
    const { conflicts, needs } = group[key];
    const rival = conflicts?.find((other) => given.includes(other));
    if (rival) throw new InputError(`${name(key)} and ${name(rival)} contradict each other; give only one`);
    if (needs && !needs.some((other) => given.includes(other)))
      throw new InputError(`${name(key)} does nothing by itself; add ${alternatives(needs.map(name))}`);
  }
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
  const values = Object.fromEntries(Object.entries(group).map(([key, option]) => [key, option.default]));
  for (const [key, value] of Object.entries(input)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(group, key)) throw unknownOption(key, group);
    const { kind } = group[key];
    const checked = kind.schema.safeParse(value);
    if (!checked.success)
      throw new InputError(`${name(key)} must be ${kind.expected}, found ${quote(value)}`);
    values[key] = checked.data;
  }
  requireCoherent(group, givenKeys(input), name);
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

/** A file's name as a word of a command line, where it must not pass for a flag. */
export function fileWord(path: string): string {
  return /^-./.test(path) ? `./${path}` : path;
}
