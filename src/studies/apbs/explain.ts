// The commands that do a deck's work, as lines for a shell.
import type { Molecule } from '../../../core/molecule.ts';
import { rounded, shellLine } from '../../../core/text.ts';
import { modelOptions } from '../../options/model.ts';
import { fileWord, toArguments } from '../../options/option.ts';
import { inputOptions } from '../../structure/options.ts';
import type { System } from './blocks.ts';
import { CREASED_SOLVER, isCreased } from './creased.ts';
import type { Signed, Sum } from './sums.ts';
import type { Output } from './writes.ts';

/** No command ends at its first error bar, so a time stands in for that. */
const CREASED_FLAGS = ['--solver', CREASED_SOLVER, '--time-limit', '60'];

const comment = (text: string): string => `# ${text.replace(/\p{C}/gu, ' ')}`;

export class Explainer {
  readonly #files: readonly string[];
  readonly #molecules: readonly Molecule[];
  readonly #reading: readonly string[];

  /** @param files those of the deck's molecules */
  constructor(files: readonly string[], molecules: readonly Molecule[], minRadius: number | undefined) {
    this.#files = files;
    this.#molecules = molecules;
    this.#reading = minRadius ? toArguments(inputOptions, { minRadius }) : [];
  }

  #command(name: string, systems: readonly System[], more: readonly string[]): string {
    const files = systems.map(({ molecule }) => fileWord(this.#files[molecule]));
    const model = toArguments(modelOptions, systems[0].options);
    return shellLine(['bjerrum', name, ...files, ...this.#reading, ...model, ...more]);
  }

  /** One command for a complex less its parts, and else one for each energy of the sum. */
  sum(title: string, sum: Sum): string[] {
    const { polar, coulomb, isBinding } = sum;
    const flags = ['--units', 'kj', ...(isCreased(sum, this.#molecules) ? CREASED_FLAGS : [])];
    if (isBinding && coulomb.length === polar.length) {
      const systems = polar.map(({ item }) => item);
      return [comment(`${title} is the binding energy of`), this.#command('bind', systems, flags)];
    }
    const lines = (terms: readonly Signed<System>[], energy: string): string[] =>
      terms.map(({ item, sign }) => {
        const factor = `${sign < 0 ? '-' : '+'}${Math.abs(sign) > 1 ? ` ${Math.abs(sign)} ×` : ''}`;
        return `${this.#command('solvate', [item], flags)}  ${comment(`${factor} ${energy}`)}`;
      });
    return [
      comment(`${title} is the sum of`),
      ...lines(polar, 'the polar solvation energy'),
      ...lines(coulomb, 'the Coulomb energy'),
    ];
  }

  output({ file, block, write, map }: Output): string[] {
    const title = comment(`write ${write.quantity} of ${block.name}`);
    if (map && !map.option) return [`${title} has no command`];
    const more = map?.option
      ? ['--map', map.option, '--map-spacing', rounded(map.grid.spacing), '--out', fileWord(file)]
      : ['--atoms', 'all', '--units', 'kt', '--out', fileWord(`${write.stem}.csv`)];
    return [
      map ? `${title}, on a grid around the molecule` : title,
      this.#command('potential', [block.system], more),
    ];
  }
}
