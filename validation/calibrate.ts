// npm run calibrate: do the error bars hold? Problems at random settings are run as a user would run them, and each
// bar alone is set against the true error. Exits 1 if the bars fall short.
import { Command, Option } from 'commander';
import { fixed, percent, rounded } from '../core/text.ts';
import { table } from '../src/cli/text.ts';
import { findReference, WANTED_DOUBT } from './calibration/limit.ts';
import { type Problem, type ProblemSet, problemsOf, SEEDS, solversOf } from './calibration/problems.ts';
import { storedReferences, storeReference } from './calibration/stored.ts';
import { isCreased, runTrial, type Trial } from './calibration/trials.ts';
import { shortfalls, statisticsOf } from './calibration/verdict.ts';
import { HAS_REFERENCES } from './references.ts';

const command = new Command('npm run calibrate --')
  .addOption(
    new Option('--set <name>', 'choose constants on the fitted set only')
      .choices(Object.keys(SEEDS))
      .default('held-out'),
  )
  .option('--only <text>', 'the problems whose names hold this', '')
  .option('--turns <N>', 'orientations, which take the tolerances in turn', Number, 4)
  .option('--references', 'find and store the references that are missing, and stop')
  .option('--threads <N>', 'default: all cores', Number)
  .parse();
const options = command.opts<{
  set: ProblemSet;
  only: string;
  turns: number;
  references?: true;
  threads?: number;
}>();

type Groups = Record<string, (trial: Trial) => boolean>;

/** Each must meet the demands. A doubtful reference adds to the errors, and so could flatter a wide bar. */
const JUDGED: Groups = {
  all: () => true,
  [`reference good to ${percent(WANTED_DOUBT)}`]: ({ doubt, scale }) => doubt <= WANTED_DOUBT * scale,
};

const GROUPS: Groups = {
  ...JUDGED,
  bem: ({ solver }) => solver === 'bem',
  mib: ({ solver }) => solver === 'mib',
  spheres: ({ problem }) => problem.family === 'sphere',
  proteins: ({ problem }) => problem.family === 'protein',
  'bind, pka': ({ problem }) => problem.command !== 'solvate',
  'probe under 0.4 Å': ({ problem }) => isCreased(problem),
  'Stern, nonlinear': ({ problem }) => solversOf(problem).length === 1,
};

async function storeMissing(problems: readonly Problem[]): Promise<void> {
  for (const problem of problems) {
    if ('exact' in problem.truth || problem.name in storedReferences()) continue;
    const reference = await findReference(problem, problem.truth.finest, options.threads);
    storeReference(problem.name, reference);
    console.log(
      `${problem.name}: good to ${percent(reference.doubt / reference.scale)} at ${reference.finest} Å`,
    );
  }
}

function describeTrial({ solver, error, bar, spacings, metTolerance }: Trial): string {
  const notes = `${error <= bar ? '' : '  NOT COVERED'}${metTolerance ? '' : '  NOT MET'}`;
  return `  ${solver}  error ${fixed(error, 4)}  bar ${fixed(bar, 4)}  ${spacings.join(', ')} Å${notes}`;
}

async function runAll(problems: readonly Problem[]): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const problem of problems) {
    console.log(problem.name);
    for (const solver of solversOf(problem)) {
      for (let turn = 0; turn < options.turns; turn++) {
        const trial = await runTrial(problem, solver, turn, options.threads);
        console.log(describeTrial(trial));
        trials.push(trial);
      }
    }
  }
  return trials;
}

/** The groups that hold any trial. */
function grouped(trials: readonly Trial[], groups: Groups): [name: string, Trial[]][] {
  return Object.entries(groups)
    .map(([name, holds]): [string, Trial[]] => [name, trials.filter(holds)])
    .filter(([, group]) => group.length > 0);
}

function summary(trials: readonly Trial[]): string {
  const rows = grouped(trials, GROUPS).map(([name, group]) => {
    const { coverage, worstInBars, error, bar, doubt, unfinished } = statisticsOf(group);
    const shares = [error, bar, doubt, unfinished].map((share) => percent(share));
    return [name, `${group.length}`, percent(coverage, 3), rounded(worstInBars, 2), ...shares];
  });
  return table(
    ['', 'runs', 'covered', 'worst, in bars', 'median error', 'bar', 'reference', 'unfinished'],
    rows,
    1,
  );
}

const problems = problemsOf(options.set).filter(
  ({ name, needsShared }) => name.includes(options.only) && (HAS_REFERENCES || !needsShared),
);
if (!HAS_REFERENCES) console.log('SKIPPED: the problems whose molecules lie in ../shared, which is absent');
if (options.references) await storeMissing(problems);
else {
  const trials = await runAll(problems);
  console.log(`\n${summary(trials)}\n`);
  for (const [name, group] of grouped(trials, JUDGED)) {
    for (const words of shortfalls(statisticsOf(group))) {
      console.log(`FAILED (${name}): ${words}`);
      process.exitCode = 1;
    }
  }
}
