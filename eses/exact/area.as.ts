// The area from the patches as if none trimmed another: a few per cent high on proteins, and needing no lattice.
import { Span } from '../../core/parallel/span.as';
import { ATOMS_PER_TASK, NONE } from '../constants';
import { Arc } from './arc.as';
import { SesShape } from './shape.as';
import { Ball } from './tree.as';

/** The cosine and sine of the golden angle. */
const GOLDEN_COS: f64 = -0.7373688780783197;
const GOLDEN_SIN: f64 = 0.6754902942615238;
/** Points tried on an atom: some for itself, and its part of those for the whole molecule. */
const POINTS_AN_ATOM = 8;
const POINTS_A_MOLECULE = 2048;
/** Shorter arcs, as a sine, join atoms that merely share a probe, and border no patch. */
const SHORTEST_ARC: f64 = 1e-4;

function convexArea(shape: SesShape, atom: i32): f64 {
  const ball = shape.tree.ball(atom);
  const radius = ball.radius - shape.probe;
  const count =
    POINTS_AN_ATOM + <i32>min(POINTS_A_MOLECULE / shape.tree.count + radius * radius, POINTS_A_MOLECULE);
  // Each atom's spiral starts elsewhere, so that a regular structure does not repeat one error.
  const offset = atom * Math.SQRT2 - floor(atom * Math.SQRT2);
  let cos = Math.cos(atom);
  let sin = Math.sin(atom);
  let free = 0;
  for (let point = 0; point < count; point++) {
    const z = (2 * (offset + point)) / count - 1;
    const across = sqrt(1 - z * z);
    free += <i32>shape.placeProbe(atom, ball.x + across * cos, ball.y + across * sin, ball.z + z, 1);
    const turned = cos * GOLDEN_COS - sin * GOLDEN_SIN;
    sin = sin * GOLDEN_COS + cos * GOLDEN_SIN;
    cos = turned;
  }
  return (4 * Math.PI * radius * radius * free) / count;
}

/** The angle, seen from the probe, between the arc's centre and an atom's. */
function tilt(arc: Arc, ball: Ball): f64 {
  return Math.atan2(
    (ball.x - arc.x) * arc.wx + (ball.y - arc.y) * arc.wy + (ball.z - arc.z) * arc.wz,
    arc.radius,
  );
}

function toroidalArea(shape: SesShape, arc: Arc): f64 {
  const probe = shape.probe;
  const from = tilt(arc, shape.tree.ball(arc.owner));
  const to = tilt(arc, shape.tree.ball(arc.partner));
  let profile = arc.radius * (to - from) - probe * (Math.sin(to) - Math.sin(from));
  if (arc.radius < probe && from * to < 0) {
    const cusp = Math.acos(arc.radius / probe);
    profile -= 2 * (arc.radius * cusp - probe * Math.sin(cusp));
  }
  return 2 * Math.atan2(arc.sinHalf, arc.cosHalf) * probe * profile;
}

function cosineAtProbe(a: Ball, b: Ball): f64 {
  const apart = a.distanceSquared(b.x, b.y, b.z);
  return (a.radius * a.radius + b.radius * b.radius - apart) / (2 * a.radius * b.radius);
}

/** The spherical triangle between three contacts (Van Oosterom and Strackee 1983). */
function concaveArea(shape: SesShape, arc: Arc, third: i32): f64 {
  if (third === NONE) return 0;
  const tree = shape.tree;
  const a = cosineAtProbe(tree.ball(arc.owner), tree.ball(arc.partner));
  const b = cosineAtProbe(tree.ball(arc.owner), tree.ball(third));
  const c = cosineAtProbe(tree.ball(arc.partner), tree.ball(third));
  const volume = sqrt(max(0, 1 + 2 * a * b * c - a * a - b * b - c * c));
  return 2 * Math.atan2(volume, 1 + a + b + c) * shape.probe * shape.probe;
}

export function sesEstimateArea(task: i32, shape: SesShape, sums: Span<f64>): void {
  const end = min(shape.tree.count, (task + 1) * ATOMS_PER_TASK);
  let sum: f64 = 0;
  for (let atom = task * ATOMS_PER_TASK; atom < end; atom++) {
    if (!shape.isExposed(atom)) continue;
    sum += convexArea(shape, atom);
    for (let at = 0; at < shape.arcCounts[atom]; at++) {
      const arc = shape.arc(shape.arcStarts[atom] + at);
      if (arc.cosHalf > 0 && arc.sinHalf < SHORTEST_ARC) continue;
      // Three arcs end on each concave patch.
      const ends = concaveArea(shape, arc, arc.startAtom) + concaveArea(shape, arc, arc.endAtom);
      sum += toroidalArea(shape, arc) + ends / 3;
    }
  }
  sums[task] = sum;
}
