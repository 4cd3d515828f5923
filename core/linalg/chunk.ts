/** Elements a task. Sums are added up chunk by chunk, so they do not depend on the number of threads. */
export const VECTOR_CHUNK = 16384;
