// A WASM global belongs to one instance, and so to one thread.
let thread: i32 = 0;

/** 0 on the calling thread and below `job.threads` on all: the index of a thread's own scratch space. */
export function threadIndex(): i32 {
  return thread;
}

export function setThreadIndex(index: i32): void {
  thread = index;
}
