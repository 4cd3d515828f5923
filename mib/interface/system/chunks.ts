/** Nodes a task, and forms a task. */
export const NODE_CHUNK = 16384;
export const FORM_CHUNK = 1024;
/** Turns of a loop over nodes or crossings between two looks at the abort signal. */
export const CHECKPOINT_EVERY = 1024;
