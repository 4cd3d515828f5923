import * as single from '../solvate.ts';
import { framesOptions, withFrames } from './average.ts';

export const solvateOptions = { ...single.solvateOptions, ...framesOptions };

/** The electrostatic solvation energy of a structure, or its average over `frames`. */
export const solvate = withFrames('solvate', single.solvateOptions, 'energy', single.solvate);
