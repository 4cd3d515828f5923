// The protonation states that a structure's own titration gives it.

import type { SiteState } from '../../../chemistry/residues/protonation.ts';
import type { Titratable } from '../../../chemistry/titration/sites.ts';
import { maxBy } from '../../../core/arrays.ts';
import type { Job } from '../../../core/job.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { protonationAt } from '../../../physics/titration/curves.ts';
import { occupanciesOf } from '../../../physics/titration/occupancies.ts';
import { statesOf } from '../../../physics/titration/system.ts';
import { findSites } from './sites.ts';
import { DEFAULT_SEED, defaultRequest, type SolvedTitration, solveTitration } from './solve.ts';

/** Enough to tell which tautomer is the commonest. */
const SAMPLING = { seed: DEFAULT_SEED, sweeps: 200 };

/** For each site, an index into its states. It holds its proton if it does so most of the time, in its commonest tautomer. */
export async function likeliestStates(
  job: Job,
  { system, sites }: SolvedTitration,
  ph: number,
): Promise<number[]> {
  const [occupancy] = (await occupanciesOf(job, system, [ph], SAMPLING)).occupancies;
  return sites.map(({ curve }, site) => {
    const protons = Number(protonationAt(curve, ph) > 0.5);
    const fitting = statesOf(system, site).filter((state) => system.protons[state] === protons);
    return maxBy(fitting, (state) => occupancy[state]) - system.firstStates[site];
  });
}

/** What a preparation must change. A site that keeps its charge keeps the tautomer that its hydrogen bonds chose. */
export function changesTo({ sites }: Titratable, chosen: readonly number[]): SiteState[] {
  return sites.flatMap(({ chain, number, kind, states, current }, site) => {
    const { protons, name } = states[chosen[site]];
    return protons === states[current].protons
      ? []
      : { chain, number, kind, protonated: protons === 1, proton: name };
  });
}

/** By `titrate`'s defaults and not by a command's own model, so that one file at one pH is always one molecule. */
export async function statesAt(job: Job, molecule: Molecule, ph: number): Promise<SiteState[]> {
  const found = findSites(job, molecule);
  if (found.sites.length === 0) return [];
  const step = { name: `titrating for pH ${ph}`, done: 0, total: 1 };
  const solved = await job.within(step, () => solveTitration(job, found, defaultRequest()));
  if (solved.failure) job.warn(`the pKa values behind --ph are rough: ${solved.failure}`);
  return changesTo(found, await likeliestStates(job, solved, ph));
}
