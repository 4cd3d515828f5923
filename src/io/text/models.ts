import { InputError } from '../../../core/errors.ts';
import { checkAtomCount } from '../atoms.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { checkLineCount, forEachLine, type Passage } from './lines.ts';
import { mayHoldAtom } from './records.ts';

/** The lines of one model of a PDB or PQR file. */
export interface ModelText {
  readonly passages: readonly Passage[];
  /** No more atoms than this are in it. */
  readonly capacity: number;
  readonly warnings: readonly string[];
}

const BOUNDARY = /^\s*"?(MODEL|ENDMDL|END)\b/i;

/** What is left of an atom's line without its values, to recognise the atom in another frame. */
const identityOf = (content: string): string => content.replace(/-?\d{0,9}\.\d+|\s/g, '');

class Draft {
  readonly passages: Passage[] = [];
  capacity = 0;
  length = 0;
  lineCount = 0;
  /** The record that has ended the atoms so far. */
  closedBy: string | undefined;
  firstAtom = '';
  /** The first atom that followed an END. */
  resumed: { readonly line: number; readonly atomsBefore: number; readonly repeats: boolean } | undefined;

  finish(): ModelText {
    const { passages, capacity, resumed } = this;
    if (resumed?.repeats && capacity % resumed.atomsBefore === 0) {
      throw new InputError(
        'the same atoms start again after END; give --model or --frames if these are frames, or delete the END if they are one structure',
        { line: resumed.line },
      );
    }
    const warnings = resumed
      ? [`more atoms follow END, from line ${resumed.line}; all were read as one structure`]
      : [];
    return { passages, capacity, warnings };
  }
}

/**
 * Cuts a stream of text into models, holding one at a time. There is always at least one.
 * @param endSeparates whether a bare END separates frames, as VMD writes them, or joins files, as `cat` does
 */
export async function* splitModels(
  pieces: AsyncIterable<string>,
  endSeparates: boolean,
): AsyncGenerator<ModelText> {
  let draft = new Draft();
  let nextLine = 1;
  for await (const piece of pieces) {
    const finished: Draft[] = [];
    let from = { start: 0, line: nextLine };
    const keepUpTo = (start: number, line: number): void => {
      if (start > from.start)
        draft.passages.push({ text: piece.slice(from.start, start), firstLine: from.line });
      draft.length += start - from.start;
      if (draft.length > LIMITS.fileBytes) throw tooLarge();
      from = { start, line };
    };
    const visit = (content: string, line: number, start: number): void => {
      checkLineCount(++draft.lineCount);
      if (!mayHoldAtom(content)) {
        const record = content && BOUNDARY.exec(content)?.[1].toUpperCase();
        if (record && draft.capacity > 0 && (draft.closedBy ?? 'END') === 'END') draft.closedBy = record;
        return;
      }
      if (draft.closedBy === 'END' && !endSeparates) {
        draft.resumed ??= {
          line,
          atomsBefore: draft.capacity,
          repeats: identityOf(content) === draft.firstAtom,
        };
        draft.closedBy = undefined;
      } else if (draft.closedBy) {
        keepUpTo(start, line);
        finished.push(draft);
        draft = new Draft();
      }
      if (draft.capacity === 0) draft.firstAtom = identityOf(content);
      checkAtomCount(++draft.capacity);
    };
    nextLine = forEachLine(piece, visit, nextLine);
    keepUpTo(piece.length, nextLine);
    for (const model of finished) yield model.finish();
  }
  yield draft.finish();
}
