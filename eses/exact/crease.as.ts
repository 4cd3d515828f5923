// From the solvent, the nearest point of the surface may lie on a crease or a cusp, where probes overlap. It is found
// by exchange: take the nearest point outside a few probes, add the probe that still covers it, and repeat.

import { cross, squared } from '../../core/geometry.as';
import { Span } from '../../core/parallel/span.as';
import { TIE } from './shape.as';

/** The point that `leaveProbes` found, from the point asked about. */
export let exitX: f64 = 0;
export let exitY: f64 = 0;
export let exitZ: f64 = 0;
let least: f64 = 0;
let centres = changetype<Span<f64>>(0);
let centreCount = 0;
let radius: f64 = 0;

function offer(x: f64, y: f64, z: f64): void {
  // Written so that the NaN of a degenerate pair or triple fails.
  if (!(squared(x, y, z) < least)) return;
  for (let at = 0; at < 3 * centreCount; at += 3)
    if (squared(x - centres[at], y - centres[at + 1], z - centres[at + 2]) < radius * (radius - TIE)) return;
  least = squared(x, y, z);
  exitX = x;
  exitY = y;
  exitZ = z;
}

/** Offers the points at `distance` on either side of x, y, z along a direction. */
function offerAlong(x: f64, y: f64, z: f64, dx: f64, dy: f64, dz: f64, distance: f64): void {
  const scale = distance / sqrt(squared(dx, dy, dz));
  offer(x + scale * dx, y + scale * dy, z + scale * dz);
  offer(x - scale * dx, y - scale * dy, z - scale * dz);
}

function offerSphere(a: Span<f64>): void {
  if (squared(a[0], a[1], a[2]) > TIE * TIE) offerAlong(a[0], a[1], a[2], a[0], a[1], a[2], radius);
  else offerAlong(a[0], a[1], a[2], 1, 0, 0, radius);
}

function offerCircle(a: Span<f64>, b: Span<f64>): void {
  const dx = (b[0] - a[0]) / 2;
  const dy = (b[1] - a[1]) / 2;
  const dz = (b[2] - a[2]) / 2;
  const x = a[0] + dx;
  const y = a[1] + dy;
  const z = a[2] + dz;
  const along = (x * dx + y * dy + z * dz) / squared(dx, dy, dz);
  const across = sqrt(radius * radius - squared(dx, dy, dz));
  if (squared(x - along * dx, y - along * dy, z - along * dz) > TIE * TIE)
    offerAlong(x, y, z, x - along * dx, y - along * dy, z - along * dz, across);
  else if (abs(dx) > abs(dz)) offerAlong(x, y, z, -dy, dx, 0, across);
  else offerAlong(x, y, z, 0, -dz, dy, across);
}

function offerCorners(a: Span<f64>, b: Span<f64>, c: Span<f64>): void {
  const nx = cross(a, b, c, 1, 2);
  const ny = cross(a, b, c, 2, 0);
  const nz = cross(a, b, c, 0, 1);
  // The circumcentre is a + (|u|² v − |v|² u) × n / (2 |n|²), with u = b − a and v = c − a.
  const uShare = squared(c[0] - a[0], c[1] - a[1], c[2] - a[2]) / (2 * squared(nx, ny, nz));
  const vShare = squared(b[0] - a[0], b[1] - a[1], b[2] - a[2]) / (2 * squared(nx, ny, nz));
  const wx = vShare * (c[0] - a[0]) - uShare * (b[0] - a[0]);
  const wy = vShare * (c[1] - a[1]) - uShare * (b[1] - a[1]);
  const wz = vShare * (c[2] - a[2]) - uShare * (b[2] - a[2]);
  const x = wy * nz - wz * ny;
  const y = wz * nx - wx * nz;
  const z = wx * ny - wy * nx;
  offerAlong(a[0] + x, a[1] + y, a[2] + z, nx, ny, nz, sqrt(radius * radius - squared(x, y, z)));
}

/** Finds the point nearest to the origin on the border of the union of `count` probes, the first of which holds it. */
export function leaveProbes(probes: Span<f64>, count: i32, probe: f64): void {
  centres = probes;
  centreCount = count;
  radius = probe;
  least = Infinity;
  for (let a = 3 * count - 3; a >= 0; a -= 3) {
    offerSphere(probes.from(a));
    for (let b = a - 3; b >= 0; b -= 3) {
      offerCircle(probes.from(a), probes.from(b));
      for (let c = b - 3; c >= 0; c -= 3) offerCorners(probes.from(a), probes.from(b), probes.from(c));
    }
  }
}
