import {
  ARGUMENTS_ADDRESS,
  CALLER_WAITS,
  CONTROL_ADDRESS,
  DONE_TICKETS,
  END_TICKET,
  FAILED,
  KERNEL_ID,
  NEXT_TICKET,
  SLEEPERS,
  THREAD_LIMIT,
  TICKET_OF_TASK_0,
} from './control';
import { threadIndex } from './thread.as';

/** Passes the call on to the module that holds the kernel. */
declare function dispatch(id: i32, task: i32, args: usize): void;

/** Looks for work about 30 µs before sleeping: multigrid's next dispatch comes sooner than a wake-up. */
const SPINS = 20000;

function word(index: i32): usize {
  return <usize>(CONTROL_ADDRESS + 4 * index);
}

function finishTask(): void {
  atomic.add<i32>(word(DONE_TICKETS), 1);
  if (atomic.load<i32>(word(CALLER_WAITS))) atomic.notify(word(DONE_TICKETS), 1);
}

/** Claims and runs one task; false if none is left. The arguments cannot change while a claim is open. */
export function runNextTask(): bool {
  while (true) {
    const ticket = atomic.load<i32>(word(NEXT_TICKET));
    if (ticket - atomic.load<i32>(word(END_TICKET)) >= 0) return false;
    if (threadIndex() >= atomic.load<i32>(word(THREAD_LIMIT))) return false;
    if (atomic.cmpxchg<i32>(word(NEXT_TICKET), ticket, ticket + 1) !== ticket) continue;
    dispatch(load<i32>(word(KERNEL_ID)), ticket - load<i32>(word(TICKET_OF_TASK_0)), ARGUMENTS_ADDRESS);
    finishTask();
    return true;
  }
}

/** Closes the claim of a task that trapped, so that the caller does not wait for it. */
export function failTask(): void {
  atomic.store<i32>(word(FAILED), 1);
  finishTask();
}

/** A worker's whole life. */
export function serve(): void {
  while (true) {
    const end = atomic.load<i32>(word(END_TICKET));
    while (runNextTask()) {}
    let spins = threadIndex() < atomic.load<i32>(word(THREAD_LIMIT)) ? SPINS : 0;
    while (spins > 0 && atomic.load<i32>(word(END_TICKET)) === end) spins--;
    if (spins > 0) continue;
    atomic.add<i32>(word(SLEEPERS), 1);
    atomic.wait<i32>(word(END_TICKET), end, -1);
    atomic.sub<i32>(word(SLEEPERS), 1);
  }
}
