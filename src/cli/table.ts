import type { Command } from './command.ts';

export interface CommandEntry {
  readonly summary: string;
  load(): Promise<{ readonly command: Command }>;
}

/** Every command, in the order of `--help`. A run loads only its own. */
export const COMMANDS: { readonly [name: string]: CommandEntry } = {
  solvate: {
    summary: 'the solvation energy, with its error bar',
    load: () => import('./commands/solvate.ts'),
  },
  potential: {
    summary: 'maps, the coloured surface, and values at points, atoms or vertices',
    load: () => import('./commands/potential.ts'),
  },
  bind: {
    summary: 'the electrostatic binding energy, with its error bar',
    load: () => import('./commands/bind.ts'),
  },
  pka: {
    summary: 'the pKa shift of one titratable site, with its error bar',
    load: () => import('./commands/pka.ts'),
  },
  transport: {
    summary: 'ion concentrations and the current through a channel in a membrane',
    load: () => import('./commands/transport.ts'),
  },
  inspect: {
    summary: 'what was read, and the memory that a solve would take',
    load: () => import('./commands/inspect.ts'),
  },
  surface: {
    summary: 'area, volume, cavities and mesh quality; writes the mesh or the grid',
    load: () => import('./commands/surface.ts'),
  },
  compare: {
    summary: 'several solvers on one surface over several spacings, with the symmetry check',
    load: () => import('./commands/compare.ts'),
  },
  symmetry: {
    summary: 'is the potential at B of a charge at A that at A of a charge at B?',
    load: () => import('./commands/symmetry.ts'),
  },
  interactions: {
    summary: 'the site–site interaction matrix of atoms or residues',
    load: () => import('./commands/interactions.ts'),
  },
  forces: {
    summary: 'the solvation force on each atom',
    load: () => import('./commands/forces.ts'),
  },
  relax: {
    summary: 'minimise the mechanics of an Amber topology plus solvation',
    load: () => import('./commands/relax.ts'),
  },
  dynamics: {
    summary: 'molecular dynamics under those forces, with checkpoints',
    load: () => import('./commands/dynamics.ts'),
  },
};
