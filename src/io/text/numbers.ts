import { InputError } from '../../../core/errors.ts';
import { quote } from './lines.ts';

/** Narrower than `Number`, which takes "", "0x1F" and "Infinity"; wider by Fortran's "1.0D+00". */
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?$/;

export function isNumber(field: string): boolean {
  return DECIMAL.test(field);
}

/** The value of a field that has no blanks around it. `what` names it in a refusal: "the charge". */
export function parseNumber(field: string, what: string): number {
  if (isNumber(field)) {
    const value = Number(field);
    return Number.isNaN(value) ? Number(field.replace(/d/i, 'e')) : value;
  }
  if (field === '') throw new InputError(`${what} is missing; the line may be cut short`);
  if (field.includes('**')) {
    throw new InputError(
      `${what} overflowed its column (asterisks); centre the molecule and write the file again`,
    );
  }
  throw new InputError(`${what} is not a number: ${quote(field)}; correct it, or write the file again`);
}
