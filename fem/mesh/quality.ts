import type { Job } from '../../core/job.ts';
import type { Element } from './element.ts';
import { type FittedMesh, forEachFitted } from './mesh.ts';

/** Of the elements in the cells that the surface cuts. All others have angles of 45° to 90° and a shape of 0.756. */
export type Quality = {
  /** Between two faces, degrees. */
  readonly leastDihedral: number;
  readonly greatestDihedral: number;
  /** The mean ratio of Liu and Joe (1994): 1 for a regular tetrahedron, 0 for a flat one. */
  readonly leastShape: number;
  readonly meanShape: number;
  /** Å³. */
  readonly leastVolume: number;
};

function shapeOf({ points, volume }: Element): number {
  let squares = 0;
  for (let a = 0; a < 12; a++) for (let b = a + 3; b < 12; b += 3) squares += (points[a] - points[b]) ** 2;
  return (12 * Math.cbrt(9 * volume * volume)) / squares;
}

export async function qualityOf(job: Job, mesh: FittedMesh): Promise<Quality> {
  let [leastCosine, greatestCosine, leastShape, shapes, leastVolume] = [1, -1, 1, 0, Infinity];
  await forEachFitted(job, mesh, (element) => {
    for (let a = 0; a < 4; a++)
      for (let b = a + 1; b < 4; b++) {
        const cosine = -element.product(a, b) / Math.sqrt(element.product(a, a) * element.product(b, b));
        leastCosine = Math.min(leastCosine, cosine);
        greatestCosine = Math.max(greatestCosine, cosine);
      }
    const shape = shapeOf(element);
    leastShape = Math.min(leastShape, shape);
    shapes += shape;
    leastVolume = Math.min(leastVolume, element.volume);
  });
  const degrees = (cosine: number): number => (180 / Math.PI) * Math.acos(cosine);
  return {
    leastDihedral: degrees(greatestCosine),
    greatestDihedral: degrees(leastCosine),
    leastShape,
    meanShape: shapes / mesh.fitted.sides.length,
    leastVolume,
  };
}
