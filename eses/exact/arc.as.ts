import { Span } from '../../core/parallel/span.as';
import { ARC_DOUBLES, NONE } from '../constants';

/** The probe that the last search on this thread found: its centre, and the atoms that it touches. */
export let probeX: f64 = 0;
export let probeY: f64 = 0;
export let probeZ: f64 = 0;
export let firstContact: i32 = NONE;
export let secondContact: i32 = NONE;
let thirdContact: i32 = NONE;

export function setProbe(x: f64, y: f64, z: f64, first: i32, second: i32 = NONE, third: i32 = NONE): void {
  probeX = x;
  probeY = y;
  probeZ = z;
  firstContact = first;
  secondContact = second;
  thirdContact = third;
}

/** Writes the probe's contacts by their indices in the molecule. */
export function writeContacts(inputs: Span<i32>, contacts: Span<i32>): void {
  contacts[0] = inputs[firstContact];
  contacts[1] = secondContact === NONE ? NONE : inputs[secondContact];
  contacts[2] = thirdContact === NONE ? NONE : inputs[thirdContact];
}

/** Å. Nearer to an arc's axis than this, a point has no direction from it and takes an end. */
const ON_AXIS: f64 = 1e-12;

/**
 * A stretch of circle along which the probe's centre rolls in touch with two atoms. In its own frame, where
 * w is the axis, it runs from the angle −half to +half about the direction u. The ends touch a third atom.
 */
@unmanaged
export class Arc {
  /** A ball that holds the arc. */
  hullX: f64;
  hullY: f64;
  hullZ: f64;
  hullRadius: f64;
  /** The circle's centre. */
  x: f64;
  y: f64;
  z: f64;
  ux: f64;
  uy: f64;
  uz: f64;
  vx: f64;
  vy: f64;
  vz: f64;
  wx: f64;
  wy: f64;
  wz: f64;
  radius: f64;
  cosHalf: f64;
  sinHalf: f64;
  owner: i32;
  partner: i32;
  /** `NONE` on a whole circle. */
  startAtom: i32;
  endAtom: i32;

  /** A quick test that most arcs fail. */
  @inline
  mayReach(x: f64, y: f64, z: f64, distance: f64): bool {
    const dx = x - this.hullX;
    const dy = y - this.hullY;
    const dz = z - this.hullZ;
    return dx * dx + dy * dy + dz * dz <= (distance + this.hullRadius) * (distance + this.hullRadius);
  }

  @inline
  distanceSquared(x: f64, y: f64, z: f64): f64 {
    const dx = x - this.x;
    const dy = y - this.y;
    const dz = z - this.z;
    const u = dx * this.ux + dy * this.uy + dz * this.uz;
    const v = dx * this.vx + dy * this.vy + dz * this.vz;
    const w = dx * this.wx + dy * this.wy + dz * this.wz;
    const across = u * u + v * v;
    if (u * abs(u) > this.cosHalf * abs(this.cosHalf) * across) {
      const gap = sqrt(across) - this.radius;
      return gap * gap + w * w;
    }
    const du = u - this.radius * this.cosHalf;
    const dv = abs(v) - this.radius * this.sinHalf;
    return du * du + dv * dv + w * w;
  }

  /** Sets the probe to the arc's point nearest to x, y, z. */
  placeProbe(x: f64, y: f64, z: f64): void {
    let u = (x - this.x) * this.ux + (y - this.y) * this.uy + (z - this.z) * this.uz;
    let v = (x - this.x) * this.vx + (y - this.y) * this.vy + (z - this.z) * this.vz;
    const across = sqrt(u * u + v * v);
    let third = NONE;
    if (across > ON_AXIS && u > this.cosHalf * across) {
      u *= this.radius / across;
      v *= this.radius / across;
    } else {
      third = v < 0 ? this.startAtom : this.endAtom;
      u = this.radius * this.cosHalf;
      v = copysign(this.radius * this.sinHalf, v < 0 ? -1.0 : 1.0);
    }
    const centreX = this.x + u * this.ux + v * this.vx;
    const centreY = this.y + u * this.uy + v * this.vy;
    setProbe(centreX, centreY, this.z + u * this.uz + v * this.vz, this.owner, this.partner, third);
  }
}

export function arcAt(arcs: Span<f64>, index: i32): Arc {
  return changetype<Arc>(arcs.address(ARC_DOUBLES * index));
}
