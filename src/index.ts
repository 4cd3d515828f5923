// The public API. Each study is a function that returns what its command prints with `--json`.
export { BjerrumError, ConvergenceError, InputError, MemoryError, WorkerError } from '../core/errors.ts';
export type { Bounds, Vec3 } from '../core/geometry.ts';
export type { Progress } from '../core/job.ts';
export type { Ion, Model } from '../core/model.ts';
export { type Atom, type Molecule, moleculeOf } from '../core/molecule.ts';
export type { AtomChange } from './io/changes.ts';
export { type CompareOptions, type CompareResult, compare } from './studies/compare.ts';
export type { FramesResult } from './studies/frames/average.ts';
export { solvate } from './studies/frames/solvate.ts';
export type { MoleculeSource } from './studies/input.ts';
export { type InspectOptions, type InspectResult, inspect } from './studies/inspect.ts';
export { type InteractionsOptions, type InteractionsResult, interactions } from './studies/interactions.ts';
export { type PotentialOptions, type PotentialResult, potential } from './studies/potential.ts';
export type { SolvateOptions, SolvateResult } from './studies/solvate.ts';
export type { Result } from './studies/study.ts';
export { type SurfaceOptions, type SurfaceResult, surface } from './studies/surface/surface.ts';
export { type SymmetryOptions, type SymmetryResult, symmetry } from './studies/symmetry.ts';
export { VERSION } from './version.ts';
