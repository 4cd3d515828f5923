// What surrounds a complex in a membrane, and each of its parts once they are apart.
import { maxBy } from '../../../core/arrays.ts';
import { InputError } from '../../../core/errors.ts';
import { boundsOf } from '../../../core/geometry.ts';
import type { Membrane } from '../../../core/model.ts';
import type { Molecule } from '../../../core/molecule.ts';
import { slabOptions } from '../../options/membrane.ts';
import { flagOf, givenKeys, pick } from '../../options/option.ts';
import type { Study } from '../shared/study.ts';
import type { bindOptions } from './options.ts';
import type { Assembly } from './parts.ts';

/** Of the thickness. A helix that crosses the hydrocarbon fills this much, and no drug or single lipid does. */
const SPANNED_SHARE = 0.6;

function spans({ positions, radii }: Molecule, { zMin, zMax }: Membrane): boolean {
  const { min, max } = boundsOf(positions, radii);
  return Math.min(max[2], zMax) - Math.max(min[2], zMin) >= SPANNED_SHARE * (zMax - zMin);
}

/**
 * The membrane of the complex and of each part: one that spans it stays in it, and any other goes into water. If no
 * heights were given, the lipids' become the study's.
 * @param molecules the complex, then each part
 */
export async function membranesOf(
  study: Study<typeof bindOptions>,
  { structure, parts }: Assembly,
  molecules: readonly Molecule[],
): Promise<(Membrane | undefined)[]> {
  if (!study.options.membrane) study.placeMembrane(structure?.bilayer);
  const { membrane } = study.model;
  if (!membrane) {
    const [stray] = givenKeys(pick(slabOptions, study.given));
    if (stray)
      throw new InputError(
        `${flagOf(stray)} does nothing without a membrane, and there are no lipids to place one; add --membrane`,
      );
    return molecules.map(() => undefined);
  }
  const [, ...own] = molecules;
  const host = maxBy(own, ({ atomCount }) => atomCount);
  // The largest part stays where it is even if it only lies on the membrane, as a peripheral protein does.
  const stays = own.map((molecule) => molecule === host || spans(molecule, membrane));
  const leaving = parts.filter((_, part) => !stays[part]).map(({ name }) => name);
  if (leaving.length > 0)
    study.job.warn(`once unbound, ${leaving.join(' and ')} is taken to be in water, not in the membrane`);
  // A ligand in the pore would else hide it, and let the membrane into the complex where its host has water.
  const { findPore } = await import('../../../mib/membrane/pore.ts');
  const pore = findPore(host, membrane);
  const hosts = pore ? { ...membrane, poreAxis: pore.axis, poreRadius: pore.radius } : membrane;
  const guests = { ...membrane, poreAxis: undefined, poreRadius: undefined };
  return [
    hosts,
    ...own.map((molecule, part) => (molecule === host ? hosts : stays[part] ? guests : undefined)),
  ];
}
