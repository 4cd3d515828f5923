import { fixed, type Table } from '../../../core/text.ts';
import { lengthOf } from '../../../physics/mechanics/vectors.ts';
import { describeResidue } from '../../structure/changes.ts';
import type { ForcesResult } from '../../studies/forces/forces.ts';

/** Those of `result.largest`, for a terminal or a page. */
export function largestForcesTable({ largest, forces, parts, nonpolarForces }: ForcesResult): Table {
  const sized = {
    force: forces,
    reaction: parts.reactionField,
    dielectric: parts.dielectricBoundary,
    ionic: parts.ionicBoundary,
    ...(nonpolarForces && { nonpolar: nonpolarForces }),
  };
  const rows = largest.map(({ atom, name, residue, chain, number }) => [
    `${atom} ${name}`.trim(),
    describeResidue({ name: residue, chain, number }),
    ...forces[atom - 1].map((component) => fixed(component, 3)),
    ...Object.values(sized).map((vectors) => fixed(lengthOf(vectors[atom - 1]), 3)),
  ]);
  return [['atom', 'residue', 'x', 'y', 'z', ...Object.keys(sized).map((name) => `|${name}|`)], rows, 2];
}
