import { counted } from '../../../core/text.ts';
import { type BatchResult, batch, loadCommand } from '../batch/batch.ts';
import { optionsAround } from '../batch/options.ts';
import { type Command, defineCommand } from '../command.ts';
import { statisticsTable } from '../frames.ts';
import { facts } from '../text.ts';
import { COMMANDS } from './table.ts';

const PATH_FLAGS = ['--dir', '--list'];

function print({ of, tasks, counts, reused, files, slurmJobs = [], averages, units }: BatchResult): string[] {
  return [
    facts([
      ['tasks', `${tasks} of ${of}${reused > 0 ? `, ${reused} of them finished by an earlier run` : ''}`],
      ['done', String(counts.done)],
      counts.failed > 0 && ['failed', String(counts.failed)],
      counts.queued > 0 && ['queued', `${counts.queued}; the same command collects them`],
      slurmJobs.length > 0 && ['Slurm job', slurmJobs.join(', ')],
      ['results', files.results],
      ['summary', files.summary],
    ]),
    ...averages.map(
      ({ inputs, frames, statistics }) =>
        `\n${inputs.join(', ')}: ${counted(frames, 'frame')}\n${statisticsTable(statistics, units.energy)}`,
    ),
  ];
}

/** A batch also takes the options of its command, which is the first of `words` to name one and no folder or file. */
export async function batchCommand(words: readonly string[]): Promise<Command> {
  const name = words.find((word, at) => Object.hasOwn(COMMANDS, word) && !PATH_FLAGS.includes(words[at - 1]));
  return defineCommand({
    operands: ['<command>', '[files...]'],
    options: optionsAround(name === undefined ? {} : (await loadCommand(name)).options),
    examples: [
      'bjerrum batch solvate mutants/*.pqr --salt 0.1 --dir mutants-out',
      'bjerrum batch solvate system.prmtop --coordinates run.dcd --frames all --slurm --sbatch=--time=30',
    ],
    run: ([command, ...files], options) => batch(command, files, options),
    print,
  });
}
