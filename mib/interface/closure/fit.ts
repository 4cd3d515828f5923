import type { Vec3 } from '../../../core/geometry.ts';
import type { Partition } from '../geometry/partition.ts';
import { Form } from './form.ts';
import { USUAL_TRUST } from './trust.ts';

/** Nodes per coefficient: the first try, and a second where those do not determine the polynomial. */
const OVERSAMPLING = [2, 4];
/** A monomial that differs from the span of the earlier ones by less than this is not determined. */
const RANK_TOLERANCE = 1e-7;
/** A higher degree than this extrapolates too wildly to be worth a spare one. */
const HIGHEST_SPARE_DEGREE = 5;

function monomials(dimension: number, degree: number): Vec3[] {
  const all: Vec3[] = [];
  for (let total = 0; total <= degree; total++) {
    for (let z = 0; z <= (dimension === 3 ? total : 0); z++) {
      for (let y = 0; y + z <= total; y++) all.push([total - y - z, y, z]);
    }
  }
  return all;
}

function dot(values: Float64Array, first: number, second: number, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += values[first + at] * values[second + at];
  return sum;
}

interface Sample {
  /** −1 for the centre itself. */
  readonly node: number;
  /** From the centre, in spacings. */
  readonly offset: Vec3;
}

/** One coefficient of a fit: a form in nodal values, and the weight of the value at the centre. */
export interface Coefficient {
  readonly form: Form;
  readonly centreWeight: number;
}

/** A weighted least-squares polynomial through samples, factored by modified Gram–Schmidt. */
export class Fit {
  readonly #samples: readonly Sample[];
  readonly #powers: readonly Vec3[];
  readonly #largestGain: number;
  readonly #scales: number[];
  /** The orthonormal columns, and a spare one. */
  readonly #q: Float64Array;
  readonly #r: Float64Array;

  constructor(samples: readonly Sample[], powers: readonly Vec3[], degree: number, gain: number) {
    this.#samples = samples;
    this.#powers = powers;
    this.#largestGain = gain * 2 ** degree;
    // A sample counts as little as the first neglected term of the Taylor series is large there.
    this.#scales = samples.map(({ offset: [x, y, z] }) => (1 + x * x + y * y + z * z) ** (-(degree + 1) / 2));
    this.#q = new Float64Array(samples.length * (powers.length + 1));
    this.#r = new Float64Array(powers.length ** 2);
    this.#tabulate();
    this.#factor();
  }

  /** Each monomial's column is an earlier one times a coordinate. */
  #tabulate(): void {
    const [q, samples, powers] = [this.#q, this.#samples, this.#powers];
    const rows = samples.length;
    q.set(this.#scales);
    for (let column = 1; column < powers.length; column++) {
      const axis = powers[column].findIndex((power) => power > 0);
      const parent = this.#columnOf(powers[column].map((power, along) => power - (along === axis ? 1 : 0)));
      for (let row = 0; row < rows; row++) {
        q[column * rows + row] = q[parent * rows + row] * samples[row].offset[axis];
      }
    }
  }

  #columnOf(wanted: readonly number[]): number {
    return this.#powers.findIndex(
      (own) => own[0] === wanted[0] && own[1] === wanted[1] && own[2] === wanted[2],
    );
  }

  /** A monomial that the samples cannot tell from the earlier ones gets a column of zeros. */
  #factor(): void {
    const [q, r, rows, terms] = [this.#q, this.#r, this.#samples.length, this.#powers.length];
    for (let column = 0; column < terms; column++) {
      const own = column * rows;
      const before = Math.sqrt(dot(q, own, own, rows));
      for (let earlier = 0; earlier < column; earlier++) {
        const overlap = dot(q, earlier * rows, own, rows);
        r[column * terms + earlier] = overlap;
        for (let row = 0; row < rows; row++) q[own + row] -= overlap * q[earlier * rows + row];
      }
      const length = Math.sqrt(dot(q, own, own, rows));
      if (!(length > RANK_TOLERANCE * before)) {
        q.fill(0, own, own + rows);
        continue;
      }
      r[column * terms + column] = length;
      for (let row = 0; row < rows; row++) q[own + row] /= length;
    }
  }

  /**
   * The coefficient of one monomial about the centre, if the samples determine it stably, as they may
   * although they leave others open. The backward sweep keeps the weights
   * exact for polynomials although the columns are not quite orthogonal (Björck and Paige 1992).
   * @param stride variables per node
   */
  coefficient(powers: readonly number[], stride: number): Coefficient | undefined {
    const [q, r, rows, terms] = [this.#q, this.#r, this.#samples.length, this.#powers.length];
    const wanted = this.#columnOf(powers);
    const z = new Float64Array(terms);
    for (let column = wanted; column < terms; column++) {
      let rest = column === wanted ? 1 : 0;
      for (let earlier = wanted; earlier < column; earlier++)
        rest -= r[column * terms + earlier] * z[earlier];
      const pivot = r[column * terms + column];
      if (pivot !== 0) z[column] = rest / pivot;
      else if (Math.abs(rest) > RANK_TOLERANCE) return undefined;
    }
    const spare = terms * rows;
    q.fill(0, spare);
    for (let column = terms - 1; column >= 0; column--) {
      const step = z[column] - dot(q, column * rows, spare, rows);
      for (let row = 0; row < rows; row++) q[spare + row] += step * q[column * rows + row];
    }
    const form = new Form();
    let centreWeight = 0;
    this.#samples.forEach(({ node }, row) => {
      const weight = q[spare + row] * this.#scales[row];
      if (node < 0) centreWeight = weight;
      else form.append(node * stride, weight);
    });
    return form.gain() <= this.#largestGain ? { form, centreWeight } : undefined;
  }

  /** Several, if all are stable. */
  coefficients(monomials: readonly (readonly number[])[], stride: number): Coefficient[] | undefined {
    const all = monomials.map((powers) => this.coefficient(powers, stride));
    return all.every((coefficient) => coefficient !== undefined) ? all : undefined;
  }
}

export interface FitPlace {
  readonly region: number;
  /** The search for the region's nodes spreads from here. */
  readonly node: number;
  /** Where the polynomial is expanded, from `node`, in spacings. */
  readonly centre: Vec3;
  /** Whether the value at the centre is one of the samples. */
  readonly throughCentre?: boolean;
}

/** Fits polynomials to one region's nodes, where no grid line has enough of them in a row. */
export class Fitter {
  readonly #partition: Pick<Partition, 'grid' | 'labels'>;
  readonly #reach: number;
  readonly #gain: number;
  readonly #powers: Vec3[][];
  /** All within reach, the nearest first. */
  readonly #offsets: Vec3[] = [];
  /** For each offset, the last search that took one of its neighbours. */
  readonly #touched: Int32Array;
  #search = 0;

  constructor(partition: Pick<Partition, 'grid' | 'labels'>, order: number, gain = USUAL_TRUST.gain) {
    const { dimension } = partition.grid;
    const reach = order + 4;
    this.#partition = partition;
    this.#reach = reach;
    this.#gain = gain;
    this.#powers = Array.from({ length: order + 2 }, (_, degree) => monomials(dimension, degree));
    this.#touched = new Int32Array((2 * reach + 3) ** 3);
    const depth = dimension === 3 ? reach : 0;
    for (let z = -depth; z <= depth; z++) {
      for (let y = -reach; y <= reach; y++) {
        for (let x = -reach; x <= reach; x++) if (Math.hypot(x, y, z) <= reach) this.#offsets.push([x, y, z]);
      }
    }
    this.#offsets.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  }

  /** What `use` makes of the tightest fit of this degree that it can make anything of. */
  fit<Result>(place: FitPlace, degree: number, use: (fit: Fit) => Result | undefined): Result | undefined {
    const powers = this.#powers[degree];
    for (const factor of OVERSAMPLING) {
      const samples = this.#gather(place, factor * powers.length);
      const result = use(new Fit(samples, powers, degree, this.#gain));
      if (result !== undefined || samples.length < factor * powers.length) return result;
    }
    return undefined;
  }

  /** The same with one degree to spare where the nodes allow, for a fit that must extrapolate. */
  fitWithSpare<Result>(
    place: FitPlace,
    degree: number,
    use: (fit: Fit) => Result | undefined,
  ): Result | undefined {
    const spare = degree < HIGHEST_SPARE_DEGREE ? this.fit(place, degree + 1, use) : undefined;
    return spare ?? this.fit(place, degree, use);
  }

  /** The nearest nodes of the region that hang together: across a gap the solution is another function. */
  #gather({ region, node, centre, throughCentre }: FitPlace, wanted: number): Sample[] {
    const { grid, labels } = this.#partition;
    const { size, strides } = grid;
    const [i, j, k] = grid.indices(node);
    const side = 2 * this.#reach + 3;
    const search = ++this.#search;
    const samples: Sample[] = throughCentre ? [{ node: -1, offset: [0, 0, 0] }] : [];
    let started = false;
    for (let index = 0; index < this.#offsets.length && samples.length < wanted; index++) {
      const offset = this.#offsets[index];
      const x = offset[0];
      const y = offset[1];
      const z = offset[2];
      const cell = x + side * (y + side * z) + (this.#touched.length - 1) / 2;
      if (started && this.#touched[cell] !== search) continue;
      if (i + x < 0 || j + y < 0 || k + z < 0 || i + x >= size[0] || j + y >= size[1] || k + z >= size[2])
        continue;
      const other = node + x + y * strides[1] + z * strides[2];
      if (labels[other] !== region) continue;
      started = true;
      samples.push({ node: other, offset: [x - centre[0], y - centre[1], z - centre[2]] });
      for (let line = 0; line < 9; line++) {
        const middle = cell + side * ((line % 3) - 1 + side * (Math.floor(line / 3) - 1));
        this.#touched[middle - 1] = this.#touched[middle] = this.#touched[middle + 1] = search;
      }
    }
    return samples;
  }
}
