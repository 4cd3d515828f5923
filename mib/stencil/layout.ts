/** The jump data of a crossing: of the value, of the flux, and the tangential gradient of the first (x, y, z). */
export const VALUE_JUMP = 0;
export const FLUX_JUMP = 1;
export const TANGENTIAL_JUMP = 2;
export const JUMP_DATA = 5;

// A form is a row of weights on the quantities near one cut edge. These are its slots.

/** Slots 0 to 3 are the nodes -1 to 2 along the edge; six more follow for each transverse axis. */
export const NODE_SLOTS = 16;
export const LINE_SLOTS = 4;
export const TRANSVERSE_SLOTS = 6;
export const VALUE_SLOT = NODE_SLOTS + VALUE_JUMP;
export const FLUX_SLOT = NODE_SLOTS + FLUX_JUMP;
export const TANGENTIAL_SLOT = NODE_SLOTS + TANGENTIAL_JUMP;
/** The slots above: all that a finished stencil has weights for. */
export const KNOWN_SLOTS = NODE_SLOTS + JUMP_DATA;
/** The lower node's side continued to the upper node; the next slot is the reverse. */
export const FICTITIOUS = 22;
export const FORM_SLOTS = 24;

/** How a transverse derivative was found: four rungs on each side, then none. */
export const RUNGS_A_SIDE = 4;
export const NO_RUNG = 8;

/** A thread's scratch space for one edge, in doubles. */
export const EDGE_SCRATCH = 256;
/** Crossings a task. */
export const CROSSING_CHUNK = 512;
export const NO_CROSSING = -1;
