// node bench/interface-problem.js THREADS [PQR]: a second-order problem on 129³ nodes, in a sphere or a molecule.
import { molecularSurface, solveElliptic, sphere } from 'bjerrum/interface';

const [threads, molecule] = process.argv.slice(2);
/** Å: the box around examples/1ajj.pqr. */
const [CENTRE, HALF_SIDE] = [[9.4, 6.6, 2.4], 16.96];

const shape = molecule ? molecularSurface(molecule) : sphere({ centre: CENTRE, radius: 11 });
const [min, max] = [-1, 1].map((way) => CENTRE.map((middle) => middle + way * HALF_SIDE));
const { grid } = await solveElliptic(
  {
    box: { min, max },
    regions: [{ shape, coefficient: 1, source: ({ x, y }) => Math.cos(x + y) }, { coefficient: 80 }],
    jumps: [{ value: ({ x, z }) => x * z, flux: ({ ny }) => ny }],
    boundary: ({ x }) => x,
  },
  { cells: 128, threads: Number(threads) },
);
console.log(grid.nodeCount);
