// The page's state: a structure, a chosen task, and what is known of them.
import type { CallOptions } from '../core/call.ts';
import { InputError } from '../core/errors.ts';
import { alternatives } from '../src/options/kinds.ts';
import { flagOf } from '../src/options/option.ts';
import type { InspectResult } from '../src/studies/inspect.ts';
import { byId, fill } from './dom.ts';
import { Form } from './form.ts';
import { preparedBlock } from './prepared.ts';
import { clearResult, showResult } from './result.ts';
import { offered, Settings } from './settings.ts';
import { type Answer, type Order, preparationOf, prepare, solve } from './solver.ts';
import { clearMessages, hideProgress, say, showProgress } from './status.ts';
import { TASKS, type Task } from './tasks.ts';

/** The same for two orders on one structure that ask the same. */
function keyOf({ options, files }: Order): string {
  return JSON.stringify([options, files.map(({ size, lastModified }) => [size, lastModified])]);
}

export class Workbench {
  readonly #settings = new Settings();
  #task = TASKS[0];
  readonly #form = new Form(this.#settings, this.#task);
  #structure: File | undefined;
  /** Each study's last answer for this structure, so that going back to a task costs nothing. */
  readonly #answers = new Map<string, { key: string; answer: Answer }>();
  #running = new AbortController();

  open(structure: File): void {
    this.#structure = structure;
    this.#answers.clear();
    fill(byId('file-name'), structure.name);
    byId('welcome').hidden = true;
    byId('prepared').replaceChildren();
    void this.run();
  }

  choose(task: Task): void {
    this.#task = task;
    for (const button of byId('tasks').querySelectorAll('button'))
      button.setAttribute('aria-pressed', String(button.dataset.task === task.study));
    this.#form.show(task);
    if (this.#structure) void this.run();
  }

  reset(): void {
    this.#settings.clear();
    this.#form.show(this.#task);
  }

  cancel(): void {
    this.#running.abort();
    hideProgress();
    say('notice', 'The run was cancelled.');
  }

  /** Ends whatever runs, and starts the chosen task. */
  async run(): Promise<void> {
    this.#running.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    clearMessages();
    clearResult();
    this.#form.clearErrors();
    try {
      await this.#work(this.#task, signal);
    } catch (error) {
      if (!signal.aborted) this.#explain(error);
    }
    if (!signal.aborted) hideProgress();
  }

  async #work(task: Task, signal: AbortSignal): Promise<void> {
    const options = this.#settings.options(task);
    const structure = this.#structure;
    if (!structure) return say('file-error', 'Choose a file first, or take the example.');
    const files = offered(task).flatMap(([key]) => this.#settings.files(task, key));
    const order = { structure, options, files };
    const begin = (title: string): CallOptions => {
      showProgress(title, { stage: 'starting' });
      return { signal, onProgress: (progress) => showProgress(title, progress) };
    };

    const reading = preparationOf(order);
    const prepared = await this.#once('inspect', reading, async () => {
      // The block and the answer that it shows go together.
      this.#answers.delete('inspect');
      byId('prepared').replaceChildren();
      const answer = await prepare(reading, begin(`Preparing ${structure.name}`));
      fill(byId('prepared'), preparedBlock(answer.result));
      return answer;
    });
    if (task.awaits && !task.awaits.some((key) => key in options)) return this.#askFor(task, prepared.result);
    const answer = await this.#once(task.study, order, () => solve(task, order, begin(task.label)));
    signal.throwIfAborted();
    hideProgress();
    await showResult(answer, prepared.written);
    // On a narrow screen the result lies below the form.
    if (byId('prepared').getBoundingClientRect().top > innerHeight / 2) byId('prepared').scrollIntoView();
  }

  async #once<Kept extends Answer>(study: string, order: Order, work: () => Promise<Kept>): Promise<Kept> {
    const key = keyOf(order);
    const last = this.#answers.get(study);
    if (last?.key === key) return last.answer as Kept;
    const answer = await work();
    this.#answers.set(study, { key, answer });
    return answer;
  }

  #askFor({ about, awaits = [] }: Task, { chains }: InspectResult): void {
    const known = chains.length > 1 ? ` Its chains are ${alternatives(chains, 'and')}.` : '';
    fill(
      byId('about'),
      `${about} Name the parts with ${alternatives(awaits.map(flagOf))}, and press Run.${known}`,
    );
    byId('prepared').querySelector('details')?.setAttribute('open', '');
    this.#form.focus(awaits[0]);
  }

  /** Beside the option or the file at fault, or else where the result would be. */
  #explain(error: unknown): void {
    const { message, reason = message } = error as InputError;
    if (this.#form.refuse(reason)) return;
    const isOfFile = error instanceof InputError && error.file === this.#structure?.name;
    say(isOfFile ? 'file-error' : 'run-error', message);
  }
}
