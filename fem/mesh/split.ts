import { SOLUTE, SOLVENT } from '../../core/surface.ts';

type Emit = (side: number, a: number, b: number, c: number, d: number) => void;

/**
 * Three tetrahedra of a prism, given as two triangles whose corners correspond. Each four-sided face is divided
 * through its lowest vertex, so whatever lies beyond it divides it alike (Dompierre et al. 1999).
 */
function splitPrism(side: number, prism: readonly number[], emit: Emit): void {
  const lowest = prism.indexOf(Math.min(...prism));
  const [near, far] = lowest < 3 ? [0, 3] : [3, 0];
  const [second, third] = [(lowest + 1) % 3, (lowest + 2) % 3];
  const [apex, b, c] = [prism[lowest], prism[near + second], prism[near + third]];
  const [d, e, f] = [prism[far + (lowest % 3)], prism[far + second], prism[far + third]];
  emit(side, apex, d, e, f);
  if (Math.min(b, f) < Math.min(c, e)) {
    emit(side, apex, b, c, f);
    emit(side, apex, b, f, e);
  } else {
    emit(side, apex, b, c, e);
    emit(side, apex, e, c, f);
  }
}

/**
 * Divides a tetrahedron of nodes into tetrahedra that each lie on one side. None is empty and none overlaps
 * another, wherever on their edges the cuts are. Their corners come in either orientation.
 * @param cut the vertex on the edge between two nodes
 */
export function splitTetrahedron(
  nodes: readonly number[],
  labels: Uint8Array,
  cut: (a: number, b: number) => number,
  emit: Emit,
): void {
  const inside = nodes.filter((node) => labels[node] === SOLUTE);
  const outside = nodes.filter((node) => labels[node] === SOLVENT);
  const [few, many] = inside.length <= outside.length ? [inside, outside] : [outside, inside];
  if (few.length === 0) {
    emit(labels[nodes[0]], nodes[0], nodes[1], nodes[2], nodes[3]);
  } else if (few.length === 1) {
    const [b, c, d] = many.map((node) => cut(few[0], node));
    emit(labels[few[0]], few[0], b, c, d);
    splitPrism(labels[many[0]], [...many, b, c, d], emit);
  } else {
    const [[a, b], [c, d]] = [inside, outside];
    const [ac, ad, bc, bd] = [cut(a, c), cut(a, d), cut(b, c), cut(b, d)];
    splitPrism(SOLUTE, [a, ac, ad, b, bc, bd], emit);
    splitPrism(SOLVENT, [c, ac, bc, d, ad, bd], emit);
  }
}
