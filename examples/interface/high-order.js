// A dielectric sphere in a uniform field, at orders 2 and 4, against the closed form.
import { refine, solveElliptic, sphere, writePlot, writeVtk } from 'bjerrum/interface';

const [radius, inside, outside] = [0.6, 2, 80];
const dipole = (inside - outside) / (inside + 2 * outside);
const exact = ({ x, y, z }, region) =>
  z * (region === 0 ? 1 : (radius / Math.hypot(x, y, z)) ** 3) * dipole - z;

const problem = {
  box: { min: [-1, -1, -1], max: [1, 1, 1] },
  regions: [{ shape: sphere({ radius }), coefficient: inside }, { coefficient: outside }],
  boundary: (point) => exact(point, 1),
};

for (const order of [2, 4]) {
  const solve = (spacing) => solveElliptic(problem, { spacing, order });
  const { table, finest } = await refine(solve, { spacings: [1 / 8, 1 / 12, 1 / 16], exact });
  console.log(`order ${order}\n${table}\n`);
  if (order === 2) continue;
  await writeVtk('sphere.vti', finest);
  await writePlot('sphere.svg', finest, { slice: { y: 0 } });
}
