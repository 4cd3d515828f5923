// A wave inside a sphere and a uniform field outside it, at orders 2 and 4, against the exact solution.
import { refine, solveElliptic, sphere, writePlot, writeVtk } from 'bjerrum/interface';

const { cos, sin } = Math;
const wave = ({ x, y, z }) => cos(3 * x + 2 * y) * cos(2 * z);
const waveSlope = ({ x, y, z, nx, ny, nz }) =>
  -(3 * nx + 2 * ny) * sin(3 * x + 2 * y) * cos(2 * z) - 2 * nz * cos(3 * x + 2 * y) * sin(2 * z);
const exact = (point, region) => (region === 0 ? wave(point) : point.z);

const problem = {
  box: { min: [-1, -1, -1], max: [1, 1, 1] },
  regions: [
    { shape: sphere({ radius: 0.7 }), coefficient: 1, source: (point) => 17 * wave(point) },
    { coefficient: 80 },
  ],
  jumps: [{ value: (point) => point.z - wave(point), flux: (point) => 80 * point.nz - waveSlope(point) }],
  boundary: ({ z }) => z,
};

for (const order of [2, 4]) {
  const solve = (spacing) => solveElliptic(problem, { spacing, order });
  const { table, finest } = await refine(solve, { spacings: [1 / 6, 1 / 9, 1 / 13], exact });
  console.log(`order ${order}\n${table}\n`);
  if (order === 2) continue;
  await writeVtk('sphere.vti', finest);
  await writePlot('sphere.svg', finest, { slice: { y: 0 } });
}
