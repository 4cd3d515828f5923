import { AXES } from '../fields.ts';
import type { Partition } from '../geometry/partition.ts';
import type { Fit, Fitter } from './fit.ts';
import { Form } from './form.ts';
import { evaluate, NODE_BASES, type Polynomial, remainder } from './polynomial.ts';
import type { Trust } from './trust.ts';
import type { Variables } from './variables.ts';

/** What every step of the closure works with. */
export interface Scheme {
  readonly partition: Partition;
  readonly order: number;
  readonly variables: Variables;
  readonly fitter: Fitter;
  readonly trust: Trust;
}

/** Consecutive nodes of one region on a grid line. A layer that lies within one edge has none. */
export interface Run {
  readonly region: number;
  readonly axis: number;
  /** The line's node at index 0. */
  readonly line: number;
  /** Along the line. Without nodes: the lower end of the edge. */
  readonly first: number;
  readonly count: number;
}

/** A region's solution on a grid line, beyond a crossing. */
export interface Continuation {
  /** Adds `weight` × the fictitious value at an index along the line. */
  addTo(form: Form, weight: number, index: number): Form;
}

/**
 * One region's solution along a grid line, next to a crossing, as a polynomial. Its values beyond the crossing
 * are the fictitious values. It runs through the nodes of its run, and has one unknown for each crossing
 * whose jump conditions it takes part in; Yu and Wei's (2007) successive pairs of fictitious values all lie on it.
 */
export class Piece implements Continuation {
  readonly unknowns: number[] = [];
  degree: number;
  /** The index along the line at which x is 0. */
  readonly #origin: number;
  readonly #variables: number[] = [];
  readonly #polynomials: Polynomial[] = [];

  constructor(scheme: Scheme, run: Run, unknownCount: number) {
    const { variables, partition } = scheme;
    const basis = NODE_BASES[run.count];
    const stride = partition.grid.strides[run.axis];
    this.#origin = run.first - basis.first;
    for (let index = 0; index < run.count; index++) {
      this.#add(variables.node(run.line + (run.first + index) * stride), basis.cardinals[index]);
    }
    for (let power = 0; power < unknownCount; power++) {
      this.unknowns.push(variables.reserve());
      this.#add(this.unknowns[power], basis.vanishing[power]);
    }
    this.degree = run.count + unknownCount - 1;
    if (this.degree < scheme.order) this.#complete(scheme, run, run.line + this.#origin * stride);
  }

  #add(variable: number, polynomial: Polynomial): void {
    this.#variables.push(variable);
    this.#polynomials.push(polynomial);
  }

  /** Takes the powers that a short run cannot supply from a fit to the region's nodes off the line. */
  #complete({ order, fitter, variables }: Scheme, { region, axis, count }: Run, node: number): void {
    const place = { region, node, centre: [0, 0, 0] } as const;
    for (let degree = order; degree > this.degree; degree--) {
      const powers = Array.from({ length: degree - this.degree }, (_, index) => this.degree + 1 + index);
      const monomials = powers.map((power) => AXES[axis].map((share) => share * power));
      const use = (fit: Fit) => fit.coefficients(monomials, variables.components);
      const found =
        degree === order ? fitter.fitWithSpare(place, degree, use) : fitter.fit(place, degree, use);
      if (!found) continue;
      for (const [index, { form }] of found.entries()) {
        this.#add(variables.sum(form), remainder(NODE_BASES[count], powers[index]));
      }
      this.degree = degree;
    }
  }

  /** Adds `weight` × the value, or the slope per spacing, at an index along the line. */
  addTo(form: Form, weight: number, index: number, derivative = 0): Form {
    for (let term = 0; term < this.#variables.length; term++) {
      form.add(
        this.#variables[term],
        weight * evaluate(this.#polynomials[term], index - this.#origin, derivative),
      );
    }
    return form;
  }

  at(index: number, derivative = 0, weight = 1): Form {
    return this.addTo(new Form(), weight, index, derivative);
  }
}
