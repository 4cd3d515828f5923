import { expect, test } from 'vitest';
import { sumOf } from '../../core/arrays.ts';
import { distance, pointAt, vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { type Molecule, moleculeOf } from '../../core/molecule.ts';
import { Random } from '../../core/random.ts';
import { accessibleArea } from '../../physics/nonpolar/accessible.ts';
import { areaNonpolar, areaNonpolarOfParts } from '../../physics/nonpolar/sasa.ts';
import { forces, solvate } from '../../src/index.ts';

const job = new Job({ threads: 1 });
const balls = (...rows: number[][]): Molecule =>
  moleculeOf(rows.map(([x, y, z, radius]) => ({ position: [x, y, z], charge: 0.1, radius })));

function cluster(seed: number): Molecule {
  const random = new Random(seed);
  return balls(
    ...Array.from({ length: 25 }, () => [...vec3(() => random.between(-4, 4)), random.between(0.5, 2)]),
  );
}

/** By counting the points of a spiral that no other ball holds. */
function countedArea({ positions, radii }: Molecule, atom: number, count = 8000): number {
  let open = 0;
  for (let at = 0; at < count; at++) {
    const [z, phi] = [(2 * at + 1) / count - 1, at * Math.PI * (3 - Math.sqrt(5))];
    const direction = [Math.sqrt(1 - z * z) * Math.cos(phi), Math.sqrt(1 - z * z) * Math.sin(phi), z];
    const point = vec3((axis) => positions[3 * atom + axis] + (radii[atom] + 1) * direction[axis]);
    if (
      radii.every(
        (radius, other) => other === atom || distance(point, pointAt(positions, other)) > radius + 1,
      )
    )
      open++;
  }
  return (4 * Math.PI * (radii[atom] + 1) ** 2 * open) / count;
}

test.each<[string, Molecule, number]>([
  ['two balls', balls([0, 0, 0, 2], [0, 0, 3, 2]), 2 * 2 * Math.PI * 3 * 4.5],
  [
    'three in a row',
    balls([0, 0, 0, 2], [1, 1, 1, 2], [2, 2, 2, 2]),
    2 * Math.PI * 3 * (6 + 2 * Math.sqrt(3)),
  ],
  ['a ball twice, and one within it', balls([1, 0, 0, 2], [1, 0, 0, 2], [1.5, 0, 0, 1]), 36 * Math.PI],
  ['two rims that coincide', balls([0, 0, 0, 2], [4, 0, 0, 4], [-4, 0, 0, 4]), 2 * 2 * Math.PI * 5 * 9],
  ['a point charge beside a ball', balls([0, 0, 0, 2], [9, 0, 0, 0]), 36 * Math.PI],
])('the accessible area of %s is exact', async (_, molecule, area) => {
  expect(sumOf((await accessibleArea(job, molecule, 1)).areas)).toBeCloseTo(area, 7);
});

test.each([1, 2])(
  "each atom's area in a random cluster is what counting points gives, and the gradient its slope: %i",
  async (seed) => {
    const molecule = cluster(seed);
    const { areas, gradient } = await accessibleArea(job, molecule, 1);
    for (const [atom, area] of areas.entries())
      expect(Math.abs(area - countedArea(molecule, atom))).toBeLessThan(0.25);
    const areaWith = async (at: number, step: number): Promise<number> => {
      const positions = molecule.positions.with(at, molecule.positions[at] + step);
      return sumOf((await accessibleArea(job, { ...molecule, positions }, 1)).areas);
    };
    for (let at = 0; at < gradient.length; at += 7)
      expect(gradient[at]).toBeCloseTo(((await areaWith(at, 1e-5)) - (await areaWith(at, -1e-5))) / 2e-5, 4);
  },
);

test('--nonpolar-model sasa is 0.00542 × the area + 0.92, and pulls two balls together', async () => {
  const pair = balls([0, 0, 0, 1.6], [0, 0, 3, 1.6]);
  const options = { nonpolarModel: 'sasa', spacing: 0.5, threads: 1 } as const;
  expect((await solvate(pair, options)).energy.nonpolar).toBeCloseTo(0.00542 * 54 * Math.PI + 0.92, 9);
  expect((await forces(pair, options)).nonpolarForces?.[0][2]).toBeCloseTo(0.00542 * 6 * Math.PI, 9);
});

const parameters = {
  nonpolarModel: 'sasa',
  surfaceTension: 0.005,
  nonpolarOffset: 0.9,
  areaProbe: 1.4,
} as const;

test('a complex less its parts has the energy of the whole molecules, from the atoms that touch', async () => {
  const random = new Random(3);
  const rows = Array.from({ length: 60 }, (_, at) => [
    at / 2,
    random.normal(),
    random.normal(),
    random.between(1, 2),
  ]);
  const parts = [0, 1, 2].map((part) => [...rows.keys()].filter((at) => Math.floor(at / 20) === part));
  const less = ([whole, ...others]: number[]) => whole - sumOf(others);
  const found = await areaNonpolarOfParts(job, balls(...rows), parts, parameters);
  const energies: number[] = [];
  for (const atoms of [parts.flat(), ...parts])
    energies.push((await areaNonpolar(job, balls(...atoms.map((at) => rows[at])), parameters)).energy);
  expect(less(found.map(({ energy }) => energy))).toBeCloseTo(less(energies), 10);
  expect(less(found.map(({ atoms }) => sumOf(atoms)))).toBeCloseTo(less(energies), 10);
  expect(found[0].atoms[0]).toBe(0);
});

test('the shares of a ligand that is wholly buried still add up', async () => {
  const nested = balls([0, 0, 0, 1], [0, 0, 1, 2], [0, 0, 13, 9], [0, 0, 0, 1.5]);
  for (const { energy, atoms } of await areaNonpolarOfParts(job, nested, [[0, 1, 2], [3]], parameters))
    expect(sumOf(atoms)).toBeCloseTo(energy, 10);
});
