// A stiff fibre in a softer matrix, stretched evenly. Its stress is uniform, and has a closed form.
import { circle, solveElasticity, writeCrossingsVtk, writePlot } from 'bjerrum/interface';

const radius = 0.4;
const fibre = { mu: 30, lambda: 20 };
const matrix = { mu: 1, lambda: 2 };
// The fibre's strain where that of the matrix is 0.01 far away.
const strain = (0.01 * (matrix.lambda + 2 * matrix.mu)) / (fibre.lambda + fibre.mu + matrix.mu);

const solution = await solveElasticity(
  {
    box: { min: [-1, -1], max: [1, 1] },
    regions: [{ shape: circle({ radius }), ...fibre }, matrix],
    boundary({ x, y }) {
      const stretch = 0.01 + ((strain - 0.01) * radius ** 2) / (x * x + y * y);
      return [stretch * x, stretch * y];
    },
  },
  { cells: 64 },
);

const exact = 2 * (fibre.lambda + fibre.mu) * strain;
console.log(
  `stress in the fibre: ${solution.sample([0, 0]).stress[0].toFixed(5)}; exact ${exact.toFixed(5)}`,
);
await writePlot('fibre.svg', solution, { field: 'stress_xx' });
await writeCrossingsVtk('fibre.vtu', solution);
