import { FLUX_JUMP, TANGENTIAL_JUMP, VALUE_JUMP } from '../../stencil/layout.ts';
import type { Crossing } from '../geometry/partition.ts';
import { Form } from './form.ts';
import type { Piece, Scheme } from './piece.ts';
import { tangentialDerivative, transverseDerivative } from './transverse.ts';

/** How a material, at one crossing, turns the solution's gradient into the flux along the normal. */
export interface NormalFlux {
  /** A typical size of the weights. */
  readonly stiffness: number;
  /** Of the derivative of component `of` along `axis`, in component `component` of the flux. */
  weight(component: number, of: number, axis: number): number;
}

/** The physics of an interface: the number of unknowns at a node, and each material's flux. */
export interface InterfaceLaw {
  readonly components: number;
  flux(crossing: Crossing, region: number): NormalFlux;
}

interface Across {
  readonly side: number;
  readonly degree: number;
  readonly sum: number;
  readonly centreWeight: number;
}

/**
 * The jump conditions at one crossing. The two gradients differ by the known tangential jump s and an unknown
 * multiple of the normal, ∇u₁ − ∇u₀ = s + w n, so a transverse derivative on either side gives both. This is
 * the elimination of Yu and Wei (2007) without their rotation to local axes, and no normal is special in it.
 */
export class Joint {
  readonly crossing: Crossing;
  /** Before and after the crossing. */
  readonly pieces: readonly [Piece, Piece];
  /** The variable w. */
  readonly normalJump: number;
  readonly #scheme: Scheme;
  readonly #index: number;
  readonly #fluxes: readonly NormalFlux[];
  /** Along the grid line. */
  readonly #place: number;
  readonly #across: Across[] = [];
  readonly #tangential: Pick<Across, 'side' | 'sum'> | undefined;

  constructor(scheme: Scheme, index: number, pieces: readonly [Piece, Piece], fluxes: readonly NormalFlux[]) {
    this.crossing = scheme.partition.crossings[index];
    this.pieces = pieces;
    this.normalJump = scheme.variables.reserve();
    this.#scheme = scheme;
    this.#index = index;
    this.#fluxes = fluxes;
    const { node, axis, fraction } = this.crossing;
    this.#place = scheme.partition.grid.indexAlong(node, axis) + fraction;
    this.chooseDerivatives(true);
    if (scheme.variables.components === 1) return;
    const side = fluxes[1].stiffness > fluxes[0].stiffness ? 1 : 0;
    const form = tangentialDerivative(scheme, this.crossing, side);
    this.#tangential = form && { side, sum: scheme.variables.sum(form) };
  }

  /** @param throughCentre whether they may use the value at the crossing */
  chooseDerivatives(throughCentre: boolean): void {
    const contrast = this.#fluxes[1].stiffness / this.#fluxes[0].stiffness;
    for (let axis = 0; axis < this.#scheme.partition.grid.dimension; axis++) {
      if (axis === this.crossing.axis) continue;
      const { form, side, degree, centreWeight } = transverseDerivative(
        this.#scheme,
        this.crossing,
        axis,
        contrast,
        throughCentre,
      );
      this.#across[axis] = { side, degree, centreWeight, sum: this.#scheme.variables.sum(form) };
    }
  }

  /** The highest degree of polynomials that all its stencils hold exactly. */
  get degree(): number {
    const along = Math.min(this.pieces[0].degree, this.pieces[1].degree);
    return this.#across.reduce((least, { degree }) => Math.min(least, degree), along);
  }

  value(side: number): Form {
    return this.pieces[side].at(this.#place);
  }

  /** @param withCentre false leaves out the share of the value at the crossing */
  derivative(side: number, axis: number, withCentre = true): Form {
    const perLength = 1 / this.#scheme.partition.grid.spacings[axis];
    if (axis === this.crossing.axis) return this.pieces[side].at(this.#place, 1, perLength);
    const across = this.#across[axis];
    const form = new Form().append(across.sum, perLength);
    if (withCentre) this.pieces[across.side].addTo(form, across.centreWeight * perLength, this.#place);
    return this.#addGradientJump(form, axis, side - across.side);
  }

  #addGradientJump(form: Form, axis: number, weight: number): Form {
    return form
      .add(this.#scheme.variables.jump(this.#index, TANGENTIAL_JUMP + axis), weight)
      .add(this.normalJump, weight * this.crossing.normal[axis]);
  }

  /**
   * The gradient as the flux takes it. A traction, unlike a scalar's flux, depends on the derivative along the
   * interface. If that held the unknowns, the equations of a stiff material beside a soft one would be singular
   * at one angle of the normal and of the wrong sign beyond it; so it comes from the nodes alone.
   */
  #fluxGradient(side: number, withCentre: boolean): Form[] {
    const gradient: Form[] = [];
    for (let axis = 0; axis < this.#scheme.partition.grid.dimension; axis++)
      gradient.push(this.derivative(side, axis, withCentre));
    if (!this.#tangential) return gradient;
    const tangent = [-this.crossing.normal[1], this.crossing.normal[0]];
    const change = new Form().append(this.#tangential.sum, 1);
    for (const [axis, share] of tangent.entries()) {
      change.addForm(gradient[axis], -share);
      change.add(
        this.#scheme.variables.jump(this.#index, TANGENTIAL_JUMP + axis),
        share * (side - this.#tangential.side),
      );
    }
    return gradient.map((form, axis) => form.addForm(change, tangent[axis]));
  }

  /** Three forms for each component that must be 0, each on the scale of a gradient. */
  equations(withCentre = true): Form[] {
    const { variables, partition } = this.#scheme;
    const { dimension, spacings } = partition.grid;
    const { axis } = this.crossing;
    const perLength = 1 / spacings[axis];
    const value = new Form().append(variables.jump(this.#index, VALUE_JUMP), -perLength);
    const slope = this.#addGradientJump(new Form(), axis, -1);
    const perStiffness = 1 / (this.#fluxes[0].stiffness + this.#fluxes[1].stiffness);
    const fluxes: Form[] = [];
    for (let component = 0; component < variables.components; component++) {
      fluxes.push(new Form().append(variables.jump(this.#index, FLUX_JUMP) + component, -perStiffness));
    }
    for (let side = 0; side < 2; side++) {
      const sign = 2 * side - 1;
      this.pieces[side].addTo(value, sign * perLength, this.#place);
      this.pieces[side].addTo(slope, sign * perLength, this.#place, 1);
      const gradient = this.#fluxGradient(side, withCentre);
      for (let along = 0; along < dimension; along++) {
        const derivative = gradient[along];
        for (let component = 0; component < fluxes.length; component++) {
          for (let of = 0; of < fluxes.length; of++) {
            const weight = this.#fluxes[side].weight(component, of, along);
            fluxes[component].addForm(derivative, sign * perStiffness * weight, of);
          }
        }
      }
    }
    const equations = [value, slope, ...fluxes];
    for (let component = 1; component < fluxes.length; component++) {
      equations.push(new Form().addForm(value, 1, component), new Form().addForm(slope, 1, component));
    }
    return equations;
  }
}
