// A form is a row of weights on the quantities near one cut edge. These are its slots.

/** Slots 0 to 3 are the nodes -1 to 2 along the edge; six more follow for each transverse axis. */
export const NODE_SLOTS = 16;
export const LINE_SLOTS = 4;
export const TRANSVERSE_SLOTS = 6;
/** The jump in value at the edge's own crossing, then at those on the edges before and after it. */
export const VALUE_JUMP = 16;
export const FLUX_JUMP = 19;
/** x, y, z. */
export const TANGENTIAL_JUMP = 20;
/** The slots above: all that a finished stencil has weights for. */
export const KNOWN_SLOTS = 23;
/** The lower node's side continued to the upper node; the next slot is the reverse. */
export const FICTITIOUS = 24;
export const FORM_SLOTS = 26;

/** How a transverse derivative was found: four rungs on each side, then none. */
export const RUNGS_A_SIDE = 4;
export const NO_RUNG = 8;

/** A thread's scratch space for one edge, in doubles. */
export const EDGE_SCRATCH = 256;
/** Crossings a task. */
export const CROSSING_CHUNK = 512;
export const NO_CROSSING = -1;
