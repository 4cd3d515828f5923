/** Nodes a task, and forms a task. */
export const NODE_CHUNK = 16384;
export const FORM_CHUNK = 1024;
