import { InputError } from '../../../core/errors.ts';
import { formatCount, LIMITS } from '../limits.ts';

export function lineTooLong(line: number): InputError {
  const limit = formatCount(LIMITS.lineLength);
  return new InputError(
    `the line is longer than the limit of ${limit} characters; were its line ends lost?`,
    { line },
  );
}

/**
 * Visits each line, whether it ends in LF, CRLF or CR, within the limits on lines.
 * An `InputError` that `visit` throws without a line gets this one.
 */
export function forEachLine(
  text: string,
  visit: (content: string, line: number) => void,
  firstLine = 1,
): void {
  const find = (mark: string, from: number): number => {
    const at = text.indexOf(mark, from);
    return at < 0 ? text.length : at;
  };
  let line = firstLine;
  let feed = -1;
  let carriageReturn = -1;
  try {
    for (let start = 0; start < text.length; line++) {
      if (feed < start) feed = find('\n', start);
      if (carriageReturn < start) carriageReturn = find('\r', start);
      const end = Math.min(feed, carriageReturn);
      if (end - start > LIMITS.lineLength) throw lineTooLong(line);
      if (line - firstLine >= LIMITS.lines) {
        throw new InputError(
          `there are more than the limit of ${formatCount(LIMITS.lines)} lines; keep only the solute`,
        );
      }
      visit(text.slice(start, end), line);
      start = end === carriageReturn && feed === end + 1 ? end + 2 : end + 1;
    }
  } catch (error) {
    throw error instanceof InputError && error.line === undefined
      ? new InputError(error.reason, { line })
      : error;
  }
}

/** A piece of the user's text, safe and short enough to stand in a message. */
export function quote(text: string): string {
  const shown = text.trim().replace(/\p{C}/gu, ' ');
  return `"${shown.length > 40 ? `${shown.slice(0, 40)}…` : shown}"`;
}
