import type { MapFormat } from './format.ts';
import { NUMBER_WIDTH, writeNumber } from './numbers.ts';

const LINE_FEED = 0x0a;

interface TextLayout extends Pick<MapFormat, 'header'> {
  readonly valuesPerLine: number;
  /** Whether each run along z starts a line. */
  readonly breaksRuns: boolean;
  readonly footer: string;
}

/** A text format whose values run along z first and along x last. */
export function textFormat({ header, valuesPerLine, breaksRuns, footer }: TextLayout): MapFormat {
  return {
    slowestAxis: 0,
    header,
    body([nx, ny, nz], values, written) {
      const bytes = new Uint8Array((NUMBER_WIDTH + 1) * values.length);
      const view = new DataView(bytes.buffer);
      let length = 0;
      let exponent = 0;
      let column = breaksRuns ? 0 : written % valuesPerLine;
      for (let run = 0; run < nx * ny; run++) {
        const start = Math.floor(run / ny) + nx * (run % ny);
        for (let k = 0; k < nz; k++) {
          exponent = writeNumber(view, length, values[start + nx * ny * k], exponent);
          length += NUMBER_WIDTH;
          if (++column < valuesPerLine && !(breaksRuns && k === nz - 1)) continue;
          bytes[length++] = LINE_FEED;
          column = 0;
        }
      }
      return bytes.subarray(0, length);
    },
    footer: (valueCount) => (!breaksRuns && valueCount % valuesPerLine > 0 ? `\n${footer}` : footer),
  };
}
