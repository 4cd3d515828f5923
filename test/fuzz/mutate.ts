import { gzipSync } from 'node:zlib';
import type { Random } from '../../core/random.ts';

/** Bytes as a string of as many characters, so that one set of edits serves text and binary files. */
type Mutation = (text: string, random: Random) => string;

export const below = (random: Random, count: number): number => Math.floor(count * random.uniform());
export const oneOf = <Item>(random: Random, items: readonly Item[]): Item =>
  items[below(random, items.length)];

const SCRAPS = [
  ...' \n\r\t-+.,;|"\'*#!%/\\09eD\0',
  ...['', '\r\n', '\xef\xbb\xbf', '\xc2\xa0', '\xe2\x88\x92', '\xff\xfe', '\x1a', '\x1b[2J', '\xe2\x80\xa8'],
  ...['END', 'ENDMDL', 'MODEL 2', 'TER', 'ATOM', 'REMARK', 'loop_', 'data_', ';', '%FLAG X', 'REMD'].map(
    (word) => `\n${word}\n`,
  ),
  ...['ATOM 1 ', ' 1.0 ', ' x y z ', ' z r ', 'constructor', '__proto__'],
];
const NUMBERS = [
  ...'0 -0 -1 1 2 3 0.5 255 65536 1999999 19999999 2147483647 4294967296 9007199254740993'.split(' '),
  ...'1e308 -1e308 1e999 1D999 1e-999 5e-324 nan inf ******** 0x10 1,5 . -'.split(' '),
];
const WORDS = [0, 1, 3, 5, 6, 84, 0x10000, 0x9000000, 0x7f800000, 0x7fc00000, 0x7fffffff, 0xffffffff];
const JSON_VALUES = 'null true 0 -1 1e999 1e300 "" "x" [] [null] [[]] {} {"toString":1}'.split(' ');
/** Characters: just within the limit on a line, where a pattern that backtracks is at its slowest. */
const LONG_RUN = 9500;

const splice = (text: string, at: number, cut: number, scrap: string): string =>
  text.slice(0, at) + scrap + text.slice(at + cut);

/** Rewrites one match of `pattern`. Half of the time it is among the first few, where counts and headers stand. */
function onMatch(pattern: RegExp, rewrite: Mutation): Mutation {
  return (text, random) => {
    const matches = [...text.matchAll(pattern)];
    const match = oneOf(random, below(random, 2) ? matches : matches.slice(0, 8));
    return match ? splice(text, match.index, match[0].length, rewrite(match[0], random)) : text;
  };
}

const NUMBER = / {0,16}-?\d[\d.]*(?:E[-+]\d+)?/g;
const LINE = /^.*\n/gm;

const MUTATIONS: readonly Mutation[] = [
  (text, random) => text.slice(0, below(random, text.length)),
  (text, random) => splice(text, below(random, text.length), 1, String.fromCharCode(below(random, 256))),
  (text, random) =>
    splice(text, below(random, text.length), oneOf(random, [0, 0, 1, 4, 9, 70]), oneOf(random, SCRAPS)),
  (text, random) => {
    const scrap = oneOf(random, SCRAPS);
    return splice(text, below(random, text.length), scrap.length, scrap);
  },
  (text, random) => {
    const [from, to] = [below(random, text.length), below(random, text.length)];
    return splice(text, to, 0, text.slice(from, from + below(random, 200)));
  },
  (text, random) => {
    const at = below(random, text.length);
    const part = below(random, 2) ? text.slice(at, at + 1 + below(random, 12)) : oneOf(random, SCRAPS);
    return splice(text, at, 0, part.repeat(below(random, 4) ? 9 : LONG_RUN / (part.length || 1)));
  },
  (text, random) => {
    const word = Buffer.alloc(4);
    word.writeUInt32BE(oneOf(random, WORDS));
    const bytes = below(random, 2) ? word : word.reverse();
    return splice(text, 4 * below(random, text.length / 4), 4, bytes.toString('latin1'));
  },
  onMatch(NUMBER, (old, random) => oneOf(random, NUMBERS).padStart(old.length)),
  onMatch(NUMBER, (old, random) => String(Number(old) + oneOf(random, [-1, 1])).padStart(old.length)),
  onMatch(/\S+/g, (old, random) => oneOf(random, ['', `${old} ${old}`, old.toLowerCase(), `"${old}"`])),
  onMatch(LINE, (line, random) => line.repeat(oneOf(random, [0, 0, 2, 3, 30]))),
  onMatch(LINE, (line, random) => line.replace(/ +/g, oneOf(random, SCRAPS))),
  onMatch(/(?<=[:[,] ?)(?:"[^"]*"(?!:)|[-\w.]+|\[[^[\]]*\]|\{[^{}]*\})/g, (_, random) =>
    oneOf(random, JSON_VALUES),
  ),
];

/** Other ways to save the same content. They come last, as an edit after them could only spoil their wrapping. */
const ENCODINGS: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'),
  (text) => Buffer.from(text.replaceAll('\n', '\r'), 'latin1'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => gzipSync(Buffer.from(text, 'latin1')),
];

/** The bytes after one to three edits. */
export function mutate(bytes: Buffer, random: Random): Buffer {
  let text = bytes.toString('latin1');
  for (let left = oneOf(random, [1, 1, 2, 3]); left > 0; left--)
    text = oneOf(random, MUTATIONS)(text, random);
  return below(random, 20) ? Buffer.from(text, 'latin1') : oneOf(random, ENCODINGS)(text);
}
