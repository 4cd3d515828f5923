import { Span } from '../../core/parallel/span.as';
import { IonMixture } from '../../grid/ions.as';
import { FLOW_CHUNK } from './chunk';

/** The nodes at which S may move. All arrays but `solute` have one value for each of them. */
@unmanaged
export class FlowBand {
  count: i32;
  nodes: Span<i32>;
  nx: i32;
  plane: i32;
  spacing: f64;
  solute: Span<f32>;
  next: Span<f32>;
}

/** What pushes the surface, over the surface tension: speeds in 1/Å, outwards. */
@unmanaged
export class FlowForces {
  epsIn: f64;
  epsOut: f64;
  /** Of pressure and dispersion, which never change. Without it there is no force at all. */
  steady: Span<f32>;
  /** Of the ions' pressure, inwards. */
  osmotic: Span<f32>;
  /** Of the field, inwards, times the square of the permittivity that the node had then. */
  electric: Span<f32>;

  @inline
  permittivity(share: f64): f64 {
    return this.epsOut + share * (this.epsIn - this.epsOut);
  }
}

/** Keeps |∇S|², in 1/Å², off 0. */
const LEAST_SQUARED_SLOPE: f64 = 1e-7;
/** In spacings: how far the forces may carry the surface in one step. */
const LONGEST_MOVE: f64 = 0.5;

/** ∂²S/∂a∂b times h², from the strides of the two axes. */
function mixedDifference(solute: Span<f32>, at: i32, a: i32, b: i32): f64 {
  return <f64>(solute[at + a + b] + solute[at - a - b] - solute[at + a - b] - solute[at - a + b]) / 4;
}

/** One explicit step of ∂S/∂t = |∇S| (∇·(∇S / |∇S|) + speed), by central differences, into `next`. */
export function flowStep(task: i32, band: FlowBand, forces: FlowForces, time: f64): void {
  const solute = band.solute;
  const nx = band.nx;
  const plane = band.plane;
  const h = band.spacing;
  for (let index = task * FLOW_CHUNK, end = min(band.count, index + FLOW_CHUNK); index < end; index++) {
    const at = band.nodes[index];
    const share = <f64>solute[at];
    const x = <f64>(solute[at + 1] - solute[at - 1]) / 2;
    const y = <f64>(solute[at + nx] - solute[at - nx]) / 2;
    const z = <f64>(solute[at + plane] - solute[at - plane]) / 2;
    const squared = x * x + y * y + z * z;
    if (squared === 0) {
      band.next[index] = <f32>share;
      continue;
    }
    let bend = (squared - x * x) * (<f64>solute[at + 1] + <f64>solute[at - 1] - 2 * share);
    bend += (squared - y * y) * (<f64>solute[at + nx] + <f64>solute[at - nx] - 2 * share);
    bend += (squared - z * z) * (<f64>solute[at + plane] + <f64>solute[at - plane] - 2 * share);
    bend -= 2 * x * y * mixedDifference(solute, at, 1, nx);
    bend -= 2 * z * (x * mixedDifference(solute, at, 1, plane) + y * mixedDifference(solute, at, nx, plane));
    let moved = share + (time * bend) / (h * h * (squared + LEAST_SQUARED_SLOPE * h * h));
    if (forces.steady.given) {
      const permittivity = forces.permittivity(share);
      const inwards =
        <f64>forces.osmotic[index] + <f64>forces.electric[index] / (permittivity * permittivity);
      const move = ((<f64>forces.steady[index] - inwards) * time) / h;
      moved += sqrt(squared) * (abs(move) < LONGEST_MOVE ? move : copysign(LONGEST_MOVE, move));
    }
    band.next[index] = <f32>max(0.0, min(1.0, moved));
  }
}

export function flowCommit(task: i32, band: FlowBand): void {
  for (let index = task * FLOW_CHUNK, end = min(band.count, index + FLOW_CHUNK); index < end; index++)
    band.solute[band.nodes[index]] = band.next[index];
}

/** ∫ g from 0 to the potential: its square over 2 in the linear equation. */
function ionicPressure(mixture: IonMixture, potential: f64): f64 {
  let sum = mixture.count === 0 ? (potential * potential) / 2 : 0;
  for (let ion = 0; ion < mixture.count; ion++) {
    const rate = mixture.rates[ion];
    sum += (mixture.weights[ion] * (Math.expm1(rate * potential) - rate * potential)) / (rate * rate);
  }
  return sum;
}

/** What turns the potential, kcal/(mol·e), into speeds. */
@unmanaged
export class FlowCoupling {
  /** Times |∇φ|². */
  fieldScale: f64;
  /** Times ∫ g, up to `mostOsmotic`. */
  ionScale: f64;
  mostOsmotic: f64;
  mixture: IonMixture;
}

/** Takes the forces of the field and of the ions from the potential. */
export function flowReadField(
  task: i32,
  band: FlowBand,
  coupling: FlowCoupling,
  potential: Span<f64>,
  forces: FlowForces,
): void {
  const scale = coupling.fieldScale / (4 * band.spacing * band.spacing);
  for (let index = task * FLOW_CHUNK, end = min(band.count, index + FLOW_CHUNK); index < end; index++) {
    const at = band.nodes[index];
    const x = potential[at + 1] - potential[at - 1];
    const y = potential[at + band.nx] - potential[at - band.nx];
    const z = potential[at + band.plane] - potential[at - band.plane];
    const permittivity = forces.permittivity(band.solute[at]);
    forces.electric[index] = <f32>(scale * (x * x + y * y + z * z) * permittivity * permittivity);
    if (coupling.ionScale > 0)
      forces.osmotic[index] = <f32>(
        min(coupling.mostOsmotic, coupling.ionScale * ionicPressure(coupling.mixture, potential[at]))
      );
  }
}

/** Turns one plane of screening into the secant of the ionic term, with the term's size held to `most`. */
export function flowCapIons(
  task: i32,
  plane: i32,
  mixture: IonMixture,
  potential: Span<f64>,
  most: f64,
  screening: Span<f32>,
): void {
  for (let at = task * plane, end = at + plane; at < end; at++) {
    if (screening[at] === 0 || potential[at] === 0) continue;
    const term = abs(<f64>screening[at] * mixture.charge(potential[at]));
    screening[at] = <f32>(min(term, most) / abs(potential[at]));
  }
}
