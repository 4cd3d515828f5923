import { COINCIDENT } from './layout.ts';
import type { SumGeometry, SumResult, SumTerms } from './types.ts';

/** The treecode's slow, obvious twin: every pair, in double precision. */
export function directSum({ sources, normals, targets }: SumGeometry, terms: SumTerms): SumResult {
  const { charges, dipoles, kappa = 0 } = terms;
  const potentials = new Float64Array(targets.length / 3);
  const gradients = new Float64Array(terms.gradients ? targets.length : 0);
  for (let target = 0; target < targets.length; target += 3) {
    for (let source = 0; source < sources.length; source += 3) {
      const x = targets[target] - sources[source];
      const y = targets[target + 1] - sources[source + 1];
      const z = targets[target + 2] - sources[source + 2];
      const squared = x * x + y * y + z * z;
      if (squared <= COINCIDENT ** 2) continue;
      const r = Math.sqrt(squared);
      // g0 is the kernel, and each next one is −(1/r) d/dr of the last.
      const g0 = (kappa > 0 ? Math.exp(-kappa * r) : 1) / r;
      const g1 = (g0 * (1 + kappa * r)) / squared;
      const g2 = (3 * g1 + kappa * kappa * g0) / squared;
      const charge = charges ? charges[source / 3] : 0;
      const dipole = dipoles ? dipoles[source / 3] : 0;
      const px = normals ? dipole * normals[source] : 0;
      const py = normals ? dipole * normals[source + 1] : 0;
      const pz = normals ? dipole * normals[source + 2] : 0;
      const along = px * x + py * y + pz * z;
      potentials[target / 3] += charge * g0 + along * g1;
      if (!terms.gradients) continue;
      const radial = charge * g1 + along * g2;
      gradients[target] += px * g1 - radial * x;
      gradients[target + 1] += py * g1 - radial * y;
      gradients[target + 2] += pz * g1 - radial * z;
    }
  }
  return { potentials, gradients };
}
