import { requireConverged } from '../../core/errors.ts';
import { VectorSpace } from '../../core/linalg/vector.ts';
import { withoutSalt } from '../../core/model.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { SOLVENT } from '../../core/surface.ts';
import { solveEquation } from '../../grid/equation.ts';
import { nodePositions } from '../../grid/nodes.ts';
import { finalResidual, stoppingRule } from '../../grid/open/walls.ts';
import { coulombField } from '../../treecode/coulomb.ts';
import { fluxScale } from '../solver/coulomb.ts';
import type { ChargedDomain, ChargeTreatment } from '../solver/plan.ts';

// Schemes 1 and 3 of Lee, Geng and Zhao (2021) take G out of the solvent too, where it is far above the total.

/** Nodes in one sum, which bounds its memory. */
const NODE_BATCH = 2 ** 19;

/** G on the solvent's nodes, and 0 on the solute's. */
async function solventCoulomb({ job, domain, charges }: ChargedDomain, arena: Arena): Promise<Float64Array> {
  const { labels } = domain.cut;
  const values = arena.f64(labels.length);
  const nodes = new Int32Array(NODE_BATCH);
  for (let first = 0; first < labels.length; first += NODE_BATCH) {
    let count = 0;
    for (let node = first; node < Math.min(labels.length, first + NODE_BATCH); node++)
      if (labels[node] === SOLVENT) nodes[count++] = node;
    const points = nodePositions(domain.grid, nodes.subarray(0, count));
    const { potentials } = await coulombField(job, domain, charges, points);
    for (let at = 0; at < count; at++) values[nodes[at]] = potentials[at];
  }
  return values;
}

/**
 * The right side for φ − G, whose only jump is (epsIn − epsOut) ∂G/∂n in the flux. The recovery term is what the
 * scheme leaves of its equations when given `coulomb` and that function's own jumps.
 */
async function interfaceSource(
  { domain, scheme, jumps }: ChargedDomain,
  arena: Arena,
  coulomb: Float64Array,
  recovery: boolean,
): Promise<Float64Array> {
  const { count } = domain.cut;
  const epsRatio = domain.model.epsOut / domain.model.epsIn;
  const fluxes = (factor: number): Float64Array => arena.share(jumps.fluxes.map((flux) => factor * flux));
  const source = arena.f64(coulomb.length);
  if (recovery) {
    const { operator, diagonal } = scheme.system;
    await operator(coulomb, source);
    for (let node = 0; node < source.length; node++)
      source[node] = diagonal[node] * coulomb[node] - source[node];
    await scheme.addJumps({ ...jumps, fluxes: fluxes(epsRatio) }, source);
  }
  const none = arena.f64(3 * count);
  await scheme.addJumps({ values: none, fluxes: fluxes(1 - epsRatio), gradients: none }, source);
  return source;
}

/** Scheme 1: one solve for φ − G. */
export function oneStep(recovery: boolean): ChargeTreatment {
  return async (charged) => {
    using arena = new Arena();
    const offset = await solventCoulomb(charged, arena);
    const rhs = await interfaceSource(charged, arena, offset, recovery);
    const fillSource = (source: Float64Array): void => source.set(rhs);
    return { convergence: await charged.solve({ fillSource, offset }) };
  };
}

/** G + Ψ, where Ψ is φ − G without the ions, for a total potential of 0 on the walls. */
async function saltFreePart(charged: ChargedDomain, owner: Arena, recovery: boolean): Promise<Float64Array> {
  using arena = new Arena();
  const { job, domain } = charged;
  const { system } = charged.scheme;
  const coulomb = await solventCoulomb(charged, arena);
  const source = await interfaceSource(charged, arena, coulomb, recovery);
  const space = arena.own(new VectorSpace(job, coulomb.length));
  const part = owner.f64(coulomb.length);
  space.scale(part, -1, coulomb);
  const screening = arena.copy(system.diagonal);
  system.diagonal.fill(0);
  try {
    system.refreshDiagonal();
    const ions = { model: withoutSalt(domain.model), screening: system.diagonal };
    const options = stoppingRule({ fluxScale: fluxScale(domain, charged.jumps) }, finalResidual(domain));
    requireConverged(
      'the salt-free step',
      await solveEquation(job, domain.grid, system, ions, source, part, options),
    );
  } finally {
    system.diagonal.set(screening);
    system.refreshDiagonal();
  }
  space.combine(part, 1, part, 1, coulomb);
  return part;
}

/** Scheme 3: the jumps in a first solve without ions, then the ions and the walls in a second without jumps. */
export function twoStep(recovery: boolean): ChargeTreatment {
  return async (charged) => {
    using arena = new Arena();
    const offset = await saltFreePart(charged, arena, recovery);
    charged.x.set(offset);
    return { convergence: await charged.solve({ fillSource: () => undefined, offset }) };
  };
}
