// Heat flows through a plate in which a good conductor and a heater meet a third material.
import { circle, cuboid, solveElliptic, writePlot } from 'bjerrum/interface';

const solution = await solveElliptic(
  {
    box: { min: [-1, -1], max: [1, 1] },
    regions: [
      { name: 'heater', shape: circle({ centre: [-0.3, 0], radius: 0.35 }), coefficient: 2, source: 20 },
      { name: 'fin', shape: cuboid({ min: [-0.3, -0.15], max: [0.7, 0.15] }), coefficient: 50 },
      { name: 'plate', coefficient: ({ y }) => 1 + y / 2 },
    ],
    // A thin film between the heater and the fin adds a source of heat.
    jumps: [{ from: 'heater', to: 'fin', flux: -1 }],
    boundary: 0,
  },
  { cells: 100 },
);

console.log(`temperature at the fin's tip: ${solution.sample([0.7, 0], 'fin').values[0].toFixed(3)}`);
console.log(`${solution.crossings.count} crossings; the order dropped at ${solution.drops.count}`);
await writePlot('plate.svg', solution, { title: 'temperature' });
