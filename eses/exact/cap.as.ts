import { Span } from '../../core/parallel/span.as';
import { CAP_DOUBLES, NONE, RIM_DOUBLES } from '../constants';
import { Arc } from './arc.as';
import { Ball } from './tree.as';

/** As a cosine. A cap spares what it only just covers, so that coincident probes and circles all survive. */
const SPARED: f64 = 1e-10;
/** A whole turn in the diamond angle, which rises with the true angle and costs one division. */
const TURN: f64 = 4;

/** The directions from an atom in which a neighbour keeps the probe away: those whose dot product with e is over `cos`. */
@unmanaged
export class Cap {
  ex: f64;
  ey: f64;
  ez: f64;
  cos: f64;
  /** a and b span the rim's plane. They and `sin` are set by `addFrame`. */
  ax: f64;
  ay: f64;
  az: f64;
  bx: f64;
  by: f64;
  bz: f64;
  sin: f64;
  atom: i32;
  /** The atom whose cap last changed this one's rim. */
  clippedBy: i32;

  @inline
  set(ball: Ball, other: Ball, atom: i32): void {
    const apart = other.distanceSquared(ball.x, ball.y, ball.z);
    const scale = 1 / (sqrt(apart) * ball.radius);
    const inverse = scale * ball.radius;
    this.ex = (other.x - ball.x) * inverse;
    this.ey = (other.y - ball.y) * inverse;
    this.ez = (other.z - ball.z) * inverse;
    const excess = (ball.radius - other.radius) * (ball.radius + other.radius);
    this.cos = 0.5 * (apart + excess) * scale;
    this.atom = atom;
  }

  @inline
  copy(source: Cap): void {
    this.ex = source.ex;
    this.ey = source.ey;
    this.ez = source.ez;
    this.cos = source.cos;
    this.atom = source.atom;
    this.clippedBy = NONE;
  }

  /** The frame is that of Duff et al. (2017). */
  addFrame(): void {
    const sign = copysign(1.0, this.ez);
    const scale = -1 / (sign + this.ez);
    const mixed = this.ex * this.ey * scale;
    this.ax = 1 + sign * this.ex * this.ex * scale;
    this.ay = sign * mixed;
    this.az = -sign * this.ex;
    this.bx = mixed;
    this.by = sign + this.ey * this.ey * scale;
    this.bz = -this.ey;
    this.sin = sqrt(max(0, 1 - this.cos * this.cos));
  }
}

export function capAt(caps: Span<f64>, index: i32): Cap {
  return changetype<Cap>(caps.address(CAP_DOUBLES * index));
}

/** A stretch of a cap's rim that no cap covers so far, in diamond angles. */
@unmanaged
export class Rim {
  /** A ball that holds it, on the unit sphere's scale. The radius is negative until `fitHull` has run. */
  hullX: f64;
  hullY: f64;
  hullZ: f64;
  hullRadius: f64;
  start: f64;
  length: f64;
  cap: Cap;
  /** The atoms whose caps end it; `NONE` on a whole circle. */
  startAtom: i32;
  endAtom: i32;

  @inline
  set(cap: Cap, start: f64, length: f64, startAtom: i32, endAtom: i32): void {
    this.hullRadius = -1;
    this.cap = cap;
    this.start = start >= TURN ? start - TURN : start;
    this.length = length;
    this.startAtom = startAtom;
    this.endAtom = endAtom;
  }

  @inline
  setWhole(cap: Cap): void {
    this.set(cap, 0, TURN, NONE, NONE);
  }

  fitHull(): void {
    const cap = this.cap;
    let middle = f64x2.splat(0);
    this.hullRadius = cap.sin;
    if (this.length < TURN / 2) {
      const from = directionOf(this.start);
      const to = directionOf(this.start + this.length);
      const chord = f64x2.sub(to, from);
      middle = f64x2.mul(f64x2.add(from, to), f64x2.splat(cap.sin / 2));
      this.hullRadius *= lengthOf(chord) / 2;
    }
    const a = f64x2.extract_lane(middle, 0);
    const b = f64x2.extract_lane(middle, 1);
    this.hullX = cap.cos * cap.ex + a * cap.ax + b * cap.bx;
    this.hullY = cap.cos * cap.ey + a * cap.ay + b * cap.by;
    this.hullZ = cap.cos * cap.ez + a * cap.az + b * cap.bz;
  }

  @inline
  mayTouch(cap: Cap): bool {
    return this.hullX * cap.ex + this.hullY * cap.ey + this.hullZ * cap.ez + this.hullRadius > cap.cos;
  }
}

export function rimAt(rims: Span<f64>, index: i32): Rim {
  return changetype<Rim>(rims.address(RIM_DOUBLES * index));
}

function diamondAngle(cos: f64, sin: f64): f64 {
  const share = cos / (abs(cos) + abs(sin));
  return 2 - copysign(1 + share, sin);
}

function lengthOf(pair: v128): f64 {
  const squares = f64x2.mul(pair, pair);
  return sqrt(f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1));
}

/** The cosine and sine of a diamond angle within two turns. */
function directionOf(diamond: f64): v128 {
  const angle = wrapped(diamond);
  const cos = abs(angle - TURN / 2) - 1;
  const pair = f64x2(cos, copysign(1 - abs(cos), TURN / 2 - angle));
  return f64x2.div(pair, f64x2.splat(lengthOf(pair)));
}

function wrapped(angle: f64): f64 {
  return angle - TURN * floor(angle / TURN);
}

export const UNTOUCHED = 0;
export const SHORTENED = 1;
export const SPLIT = 2;
export const COVERED = 3;

/** Takes from `rim` what `blocker` covers. If that splits it, the second part goes into `spare`. */
export function clipRim(rim: Rim, blocker: Cap, spare: Rim): i32 {
  // The blocker covers the angles t with α cos t + β sin t > γ.
  const cap = rim.cap;
  const alpha = cap.sin * (cap.ax * blocker.ex + cap.ay * blocker.ey + cap.az * blocker.ez);
  const beta = cap.sin * (cap.bx * blocker.ex + cap.by * blocker.ey + cap.bz * blocker.ez);
  const gamma =
    blocker.cos + SPARED - cap.cos * (cap.ex * blocker.ex + cap.ey * blocker.ey + cap.ez * blocker.ez);
  const discriminant = alpha * alpha + beta * beta - gamma * gamma;
  if (discriminant <= 0) return gamma < 0 ? COVERED : UNTOUCHED;
  const root = sqrt(discriminant);
  const enters = diamondAngle(alpha * gamma + beta * root, beta * gamma - alpha * root);
  const leaves = diamondAngle(alpha * gamma - beta * root, beta * gamma + alpha * root);
  const covered = wrapped(leaves - enters);
  // Where the two angles nearly meet, rounding can swap them. The sign of γ tells a sliver from all but one.
  if (gamma > 0 && covered > 0.75 * TURN) return UNTOUCHED;
  if (gamma < 0 && covered < 0.25 * TURN) return COVERED;

  const atom = blocker.atom;
  if (rim.startAtom === NONE) {
    rim.set(cap, leaves, TURN - covered, atom, atom);
    return SHORTENED;
  }
  const from = wrapped(enters - rim.start);
  const to = from + covered;
  if (to <= rim.length) {
    spare.set(cap, leaves, rim.length - to, atom, rim.endAtom);
    rim.set(cap, rim.start, from, rim.startAtom, atom);
    return SPLIT;
  }
  const cutsEnd = from < rim.length;
  const end = cutsEnd ? from : rim.length;
  const endAtom = cutsEnd ? atom : rim.endAtom;
  if (to - TURN > end) return COVERED;
  if (to > TURN) rim.set(cap, leaves, end - (to - TURN), atom, endAtom);
  else if (cutsEnd) rim.set(cap, rim.start, end, rim.startAtom, endAtom);
  else return UNTOUCHED;
  return SHORTENED;
}

/** The true angle, rising without a break over two turns. */
function trueAngle(diamond: f64): f64 {
  const quarters = floor(diamond);
  const rest = diamond - quarters;
  return (quarters * Math.PI) / 2 + Math.atan2(rest, 1 - rest);
}

/** Writes a free rim on the atom `owner` as an arc in space. */
export function writeArc(arc: Arc, rim: Rim, ball: Ball, owner: i32): void {
  const cap = rim.cap;
  const start = trueAngle(rim.start);
  const half = (trueAngle(rim.start + rim.length) - start) / 2;
  const cos = Math.cos(start + half);
  const sin = Math.sin(start + half);
  arc.x = ball.x + ball.radius * cap.cos * cap.ex;
  arc.y = ball.y + ball.radius * cap.cos * cap.ey;
  arc.z = ball.z + ball.radius * cap.cos * cap.ez;
  arc.ux = cos * cap.ax + sin * cap.bx;
  arc.uy = cos * cap.ay + sin * cap.by;
  arc.uz = cos * cap.az + sin * cap.bz;
  arc.vx = cos * cap.bx - sin * cap.ax;
  arc.vy = cos * cap.by - sin * cap.ay;
  arc.vz = cos * cap.bz - sin * cap.az;
  arc.wx = cap.ex;
  arc.wy = cap.ey;
  arc.wz = cap.ez;
  arc.radius = ball.radius * cap.sin;
  arc.cosHalf = Math.cos(half);
  arc.sinHalf = Math.sin(half);
  const shift = arc.radius * max(0, arc.cosHalf);
  arc.hullX = arc.x + shift * arc.ux;
  arc.hullY = arc.y + shift * arc.uy;
  arc.hullZ = arc.z + shift * arc.uz;
  arc.hullRadius = arc.radius * (arc.cosHalf > 0 ? arc.sinHalf : 1) + SPARED;
  arc.owner = owner;
  arc.partner = cap.atom;
  arc.startAtom = rim.startAtom;
  arc.endAtom = rim.endAtom;
}
