/** Characters of one number with its leading blank, as Fortran's E13.5 has them. */
export const NUMBER_WIDTH = 13;

/** Two digits of exponent. Anything smaller is written as 0. */
const LARGEST_EXPONENT = 99;
const POWERS = Float64Array.from({ length: 2 * LARGEST_EXPONENT + 1 }, (_, at) =>
  Number(`1e${5 + LARGEST_EXPONENT - at}`),
);
const [BLANK, MINUS] = Array.from(' -', (mark) => mark.charCodeAt(0));

/** For each index, the four characters that `spell` gives it, as one word. */
function wordsOf(count: number, spell: (index: number) => string): Uint32Array {
  const text = Array.from({ length: count }, (_, index) => spell(index)).join('');
  const view = new DataView(new TextEncoder().encode(text).buffer);
  return Uint32Array.from({ length: count }, (_, index) => view.getUint32(4 * index, true));
}

const padded = (value: number, width: number): string => String(value).padStart(width, '0');
/** "1.23", "456 " and "e+02". The last overwrites the blank. */
const HEADS = wordsOf(1000, (digits) => (digits / 100).toFixed(2));
const TAILS = wordsOf(1000, (digits) => `${padded(digits, 3)} `);
const EXPONENTS = wordsOf(
  POWERS.length,
  (at) => `e${at < LARGEST_EXPONENT ? '-' : '+'}${padded(Math.abs(at - LARGEST_EXPONENT), 2)}`,
);

/**
 * Writes "  1.23456e+02" from `at` on, many times as fast as `toExponential`, and returns the exponent.
 * @param likely that of the number before, which saves most logarithms
 */
export function writeNumber(view: DataView, at: number, value: number, likely = 0): number {
  const size = Math.abs(value);
  if (!(size < 1e99)) throw new RangeError(`a map cannot hold the value ${value}`);
  const scaled = size * POWERS[likely + LARGEST_EXPONENT];
  let exponent = likely;
  if (!(scaled >= 1e5 && scaled < 1e6)) exponent = size < 1e-98 ? 0 : Math.floor(Math.log10(size));
  let digits = (size * POWERS[exponent + LARGEST_EXPONENT] + 0.5) | 0;
  if (digits >= 1e6) {
    digits = 1e5;
    exponent++;
  }
  const head = (digits / 1000) | 0;
  view.setUint8(at, BLANK);
  view.setUint8(at + 1, value < 0 && digits > 0 ? MINUS : BLANK);
  view.setUint32(at + 2, HEADS[head], true);
  view.setUint32(at + 6, TAILS[digits - 1000 * head], true);
  view.setUint32(at + 9, EXPONENTS[exponent + LARGEST_EXPONENT], true);
  return exponent;
}
