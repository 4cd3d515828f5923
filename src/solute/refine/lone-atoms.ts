// A tiny ion far from all other atoms would force its own fine spacing on the whole molecule. But outside a ball the
// field of a charge at its centre does not depend on the radius. So such an ion is solved as a wider ball, and Born's
// formula supplies the shell between the two. The wider ball also displaces solvent and ions that the rest of the
// molecule would feel. It therefore shrinks with the spacing, so that the error bar sees this as it does any bias.
import { sumOf } from '../../../core/arrays.ts';
import type { Model } from '../../../core/model.ts';
import type { Method } from '../../solvers/solver.ts';
import { smallCharges, visitBallsNear } from '../balls.ts';
import { Solute } from '../solute.ts';
import type { Fineness } from './precision.ts';
import type { Request } from './request.ts';
import type { Target } from './target.ts';
import type { TermSolve } from './term-solve.ts';
import { UniformTerms } from './uniform.ts';

/** Å. Any first grid sees an atom of the first radius, and none needs a ball wider than the second. */
const [SMALL_RADIUS, WIDEST_BALL] = [1, 2.5];

export interface LoneAtom {
  readonly atom: number;
  /** The radius to which it can grow, and a probe still pass between it and any other, Å. */
  readonly room: number;
}

/** Those of one molecule's energy that have room to double. Born's formula needs a sharp surface and the linear equation. */
export function loneAtomsOf({ terms, method }: Request<unknown>): LoneAtom[] {
  const { molecule, model } = terms[0].solute;
  const isPlain =
    !model.nonlinear && !model.membrane && model.mesh === undefined && model.cavities === 'keep';
  if (terms.length > 1 || method.solver.dielectric !== 'sharp' || !isPlain) return [];
  const { radii } = molecule;
  const small = smallCharges(molecule, SMALL_RADIUS).filter((atom) => radii[atom] > 0);
  // Nearly all are hydrogens within another atom, which a short search shows.
  const isHeld = new Set<number>();
  visitBallsNear(molecule, small, 0, (index, ball) => ball !== small[index] && isHeld.add(small[index]));
  const lone = small.filter((atom) => !isHeld.has(atom)).map((atom) => ({ atom, room: WIDEST_BALL }));
  const atoms = lone.map(({ atom }) => atom);
  visitBallsNear(molecule, atoms, 2 * (WIDEST_BALL + model.probe), (index, ball, height) => {
    if (ball !== atoms[index]) lone[index].room = Math.min(lone[index].room, height / 2 - model.probe);
  });
  return lone.filter(({ atom, room }) => room >= 2 * radii[atom]);
}

/** Of a unit charge in a ball, kcal/mol (Born 1920; Debye and Hückel 1923). */
function bornEnergy(radius: number, { epsIn, epsOut, kappa, stern, coulombConstant }: Model): number {
  const ions = kappa / (epsOut * (1 + kappa * (radius + stern)));
  return (coulombConstant / 2) * ((1 / epsOut - 1 / epsIn) / radius - ions);
}

/** Solves one molecule, with its lone atoms grown. */
export class LoneAtomTerms<Extra> extends UniformTerms<Extra> {
  readonly #request: Request<Extra>;
  readonly #lone: readonly LoneAtom[];
  #firstSpacing = Infinity;

  constructor(request: Request<Extra>, lone: readonly LoneAtom[]) {
    super(request);
    this.#request = request;
    this.#lone = lone;
  }

  override async firstStep(target: Target): Promise<Fineness> {
    using solute = this.#grown(1);
    using terms = this.#termsOf(solute);
    const step = await terms.firstStep(target);
    this.#firstSpacing = step.spacing;
    return step;
  }

  override async solve(method: Method, spacing: number, level: number): Promise<TermSolve<Extra>[]> {
    using solute = this.#grown(Math.sqrt(spacing / this.#firstSpacing));
    using terms = this.#termsOf(solute);
    const [solved] = await terms.solve(method, spacing, level, false);
    const { molecule, model } = this.#request.terms[0].solute;
    const shells = molecule.charges.map(() => 0);
    for (const { atom } of this.#lone) {
      const [own, grown] = [molecule, solute.molecule].map(({ radii }) => bornEnergy(radii[atom], model));
      shells[atom] = molecule.charges[atom] ** 2 * (own - grown);
    }
    return [
      {
        ...solved,
        energy: solved.energy + sumOf(shells),
        shares: solved.shares.map((share, atom) => share + shells[atom]),
      },
    ];
  }

  /** @param share of each atom's room */
  #grown(share: number): Solute {
    const { job, molecule, model } = this.#request.terms[0].solute;
    const radii = molecule.radii.slice();
    for (const { atom, room } of this.#lone) radii[atom] = Math.max(radii[atom], share * room);
    return new Solute(job, { ...molecule, radii }, model);
  }

  #termsOf(solute: Solute): UniformTerms<Extra> {
    return new UniformTerms({ ...this.#request, terms: [{ ...this.#request.terms[0], solute }] });
  }
}
