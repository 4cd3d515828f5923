import type { Crossing, Partition } from '../geometry/partition.ts';
import { LocalSystem } from './eliminate.ts';
import type { Form } from './form.ts';
import { type InterfaceLaw, Joint, type NormalFlux } from './joint.ts';
import type { OrdinaryStencils } from './ordinary.ts';
import { type Continuation, Piece, type Scheme } from './piece.ts';

/** Spacings. Two crossings closer than this, around one node, cannot tell its curvature. */
const SHORTEST_TIE = 1e-3;
/** Bounds the size of a local system where a line runs through a long stack of thin layers. */
const LONGEST_CHAIN = 8;
/** The share of a local system's determinant that the one-sided transverse differences must leave. */
const LEAST_DETERMINANT = 0.3;

/** The most by which a crossing may magnify the soft side's errors into the stiff side's flux. */
const LARGEST_LEAK = 100;

/** A crossing with the solution on its two sides continued across it. */
export interface Match {
  readonly continuations: readonly [before: Continuation, after: Continuation];
  /** None where the ordinary stencils serve. */
  readonly joint?: Joint;
}

/** The indices of the crossings on each grid line that has any, in order along it. */
export function crossingsByLine({ grid, crossings }: Partition): number[][] {
  const lines = new Map<number, number[]>();
  crossings.forEach(({ node, axis }, index) => {
    const key = 3 * (node - grid.indexAlong(node, axis) * grid.strides[axis]) + axis;
    const line = lines.get(key);
    if (line) line.push(index);
    else lines.set(key, [index]);
  });
  const inOrder = (a: number, b: number): number =>
    crossings[a].node - crossings[b].node || crossings[a].fraction - crossings[b].fraction;
  return Array.from(lines.values(), (line) => line.sort(inOrder));
}

/**
 * The far stiffer side of a crossing whose edge all but lies in the interface. The jump conditions would give it
 * the soft side's slope along the edge, whose error times the contrast is a false source: in a stiff inclusion
 * that moves the whole level. So it is continued from its own nodes, and the edges across carry its flux.
 */
function grazedSide({ normal, axis }: Crossing, [before, after]: readonly NormalFlux[]): number | undefined {
  const softness = Math.min(before.stiffness / after.stiffness, after.stiffness / before.stiffness);
  if ((normal[axis] ** 2 + softness) * LARGEST_LEAK >= 1) return undefined;
  return before.stiffness > after.stiffness ? 0 : 1;
}

/** Solves the jump conditions of a chain of crossings for its unknowns. */
function solveChain({ variables: { components, matched } }: Scheme, chain: readonly Joint[]): void {
  const quantities = [...chain[0].pieces[0].unknowns];
  for (const { pieces, normalJump } of chain) quantities.push(normalJump, ...pieces[1].unknowns);
  const unknowns: number[] = [];
  for (const quantity of quantities) {
    for (let component = 0; component < components; component++) unknowns.push(quantity + component);
  }
  const systemOf = (withCentre: boolean): LocalSystem => {
    const equations: Form[] = [];
    for (const joint of chain) equations.push(...joint.equations(withCentre));
    return new LocalSystem(equations, unknowns);
  };
  let system = systemOf(true);
  if (!(system.determinant / systemOf(false).determinant >= LEAST_DETERMINANT)) {
    for (const joint of chain) joint.chooseDerivatives(false);
    system = systemOf(true);
  }
  for (let at = 0; at < unknowns.length; at++) matched.push(unknowns[at], system.solution(at));
}

/**
 * Matches the crossings of one grid line. Those with too few nodes between them share one piece, and are solved
 * together as a chain. That is the three-unknown scheme of Yu and Wei (2007), and the three-material schemes
 * of Xia, Zhan and Wei (2011).
 */
export function matchLine(
  scheme: Scheme,
  law: InterfaceLaw,
  indices: readonly number[],
  ordinary?: OrdinaryStencils,
): Match[] {
  const { order, variables } = scheme;
  const { grid, crossings } = scheme.partition;
  const { node, axis } = crossings[indices[0]];
  const edges = indices.map((index) => grid.indexAlong(crossings[index].node, axis));
  const line = node - edges[0] * grid.strides[axis];
  let chain: Joint[] = [];

  return indices.map((index, at) => {
    const crossing = crossings[index];
    const next: Crossing | undefined = crossings[indices[at + 1]];
    const behind = Math.min(order, edges[at] - (at > 0 ? edges[at - 1] : -1));
    const ahead = Math.min(order, (next ? edges[at + 1] : grid.size[axis] - 1) - edges[at]);
    const fluxes = crossing.regions.map((region) => law.flux(crossing, region));
    const stiff = grazedSide(crossing, fluxes);
    // A run that reaches the box is held by it, and loses more by extrapolation than by the leak.
    const grazed = (stiff === 0 ? at > 0 : next) ? stiff : undefined;
    if (behind === order && ahead === order && grazed === undefined && ordinary?.serves(index)) {
      return {
        continuations: [
          ordinary.continuation(variables, index, 0),
          ordinary.continuation(variables, index, 1),
        ],
      };
    }
    const thin = next && ahead < order && ahead + next.fraction - crossing.fraction >= SHORTEST_TIE;
    const tied = ahead === 0 || (thin && chain.length + 1 < LONGEST_CHAIN);
    const piece = (side: number, first: number, count: number, unknowns: number): Piece =>
      new Piece(scheme, { region: crossing.regions[side], axis, line, first, count }, unknowns);
    const before = chain.at(-1)?.pieces[1] ?? piece(0, edges[at] + 1 - behind, behind, 1);
    const after = piece(1, edges[at] + Math.min(ahead, 1), ahead, tied ? 2 : 1);
    const joint = new Joint(scheme, index, [before, after], fluxes);
    chain.push(joint);
    if (!tied) {
      solveChain(scheme, chain);
      chain = [];
    }
    const continuations: [Piece, Piece] = [before, after];
    if (grazed !== undefined && [behind, ahead][grazed] > 0) {
      const alone =
        grazed === 0 ? piece(0, edges[at] + 1 - behind, behind, 0) : piece(1, edges[at] + 1, ahead, 0);
      if (alone.degree === order) continuations[grazed] = alone;
    }
    return { continuations, joint };
  });
}
