// Regularised charges as Zhao et al. (2023) discretise them: u − G answers to ∇ε · ∇G, taken at each node.
// The differences of G that this leaves in the solvent are multiplied by its permittivity, so it needs a finer grid
// than the default source does. Its energies are the printed ones.
import { nodeCount, vec3 } from '../../core/geometry.ts';
import type { Job } from '../../core/job.ts';
import type { Charges } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { nodePositions } from '../../grid/nodes.ts';
import { sevenPointOperator, stridesOf } from '../../grid/seven-point.ts';
import { liftShell } from '../../grid/shell.ts';
import { coulombField } from '../../treecode/coulomb.ts';
import type { Medium } from '../engine/medium.ts';
import type { Load } from '../engine/solve.ts';
import { ON_SPHERE } from './convolution.ts';
import type { Profile } from './profile.ts';

/** Å. The interior's formula is differenced over twice this, which single precision still resolves. */
const NUDGE = 0.01;

/** h ∂ε/∂`axis` at each node. S is differenced in the transition layer alone: the nodes beside it count as flat. */
async function slopesAlong(
  axis: number,
  medium: Medium,
  { interior, reach }: Profile,
): Promise<Float64Array> {
  using arena = new Arena();
  const { grid, model, solute, distances } = medium;
  const [ahead, behind] = [0, 1].map(() => arena.f32(solute.length).fill(model.epsIn));
  for (const [shift, out] of [
    [NUDGE, ahead],
    [-NUDGE, behind],
  ] as const) {
    const origin = vec3((along) => grid.origin[along] + (along === axis ? shift : 0));
    await interior?.({ ...grid, origin }, out);
  }
  const stride = stridesOf(grid)[axis];
  const slopes = new Float64Array(solute.length);
  for (let node = stride; node < solute.length - stride; node++) {
    slopes[node] = (solute[node] * grid.spacing * (ahead[node] - behind[node])) / (2 * NUDGE);
    if (distances[node] < ON_SPHERE || distances[node] > reach + ON_SPHERE) continue;
    const contrast = (ahead[node] + behind[node]) / 2 - model.epsOut;
    slopes[node] += (contrast * (solute[node + stride] - solute[node - stride])) / 2;
  }
  return slopes;
}

/** A load for each of `media`, which share their grid. The unknown is the total, so each source gains the flux of G. */
export async function gradientLoads(
  job: Job,
  arena: Arena,
  { media, profile }: { readonly media: readonly Medium[]; readonly profile: Profile },
  charges: Charges,
  precision: number,
): Promise<Load[]> {
  const [{ grid, model }] = media;
  const nodes = new Int32Array(nodeCount(grid)).map((_, node) => node);
  job.report({ stage: 'Coulomb field' });
  const field = await coulombField(job, { model, precision }, charges, nodePositions(grid, nodes), true);
  const coulomb = arena.copy(field.potentials);
  const loads: Load[] = [];
  for (const medium of media) {
    const source = arena.f64(coulomb.length);
    await sevenPointOperator(job, medium.system)(coulomb, source);
    for (let node = 0; node < source.length; node++)
      source[node] -= medium.system.diagonal[node] * coulomb[node];
    for (let axis = 0; axis < 3; axis++) {
      const slopes = await slopesAlong(axis, medium, profile);
      for (let node = 0; node < source.length; node++)
        source[node] += grid.spacing * slopes[node] * field.gradients[3 * node + axis];
    }
    liftShell(grid, source);
    loads.push({ charges, source, coulomb });
  }
  return loads;
}
