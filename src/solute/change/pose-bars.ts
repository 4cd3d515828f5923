// The bar of a pose that is solved once. A few poses in its site, the pilots, are refined as one complex is, and
// show by what factor a solve's likely error falls short of a measured bar there.
import { meanOf } from '../../../core/arrays.ts';

/** The first poses are pilots, and then one in so many, since ligands differ. */
const PILOTS = { first: 3, every: 12 };
/** The factor varies from one ligand to the next. */
const MARGIN = 1.25;

export class PoseBars {
  readonly #factors: number[] = [];
  #sincePilot = 0;

  get wantsPilot(): boolean {
    return this.#factors.length < PILOTS.first || this.#sincePilot >= PILOTS.every;
  }

  /** @param bound the 95% bound that was measured for the solve whose likely error is `likely` */
  addPilot(bound: number, likely: number): void {
    this.#factors.push(bound / likely);
    this.#sincePilot = 0;
  }

  /** Of one more pose, in the unit of `likely`. */
  barOf(likely: number): number {
    this.#sincePilot++;
    return MARGIN * likely * Math.sqrt(meanOf(this.#factors.map((factor) => factor ** 2)));
  }
}
