/** Moving nodes in one task. */
export const FLOW_CHUNK = 2048;
