import { expect, test } from 'vitest';
import { distance, type Vec3, vec3 } from '../../../core/geometry.ts';
import { Job } from '../../../core/job.ts';
import { createModel } from '../../../core/model.ts';
import { type Atom, moleculeOf } from '../../../core/molecule.ts';
import type { Solution } from '../../../core/solution.ts';
import { bind } from '../../../src/index.ts';
import { GradedTerms } from '../../../src/solute/change/graded-terms.ts';
import { KeptReceptor } from '../../../src/solute/change/kept.ts';
import { errorLawOf } from '../../../src/solute/refine/error-law.ts';
import { estimateEnergy, type Request } from '../../../src/solute/refine/estimate.ts';
import { spacingOfChange } from '../../../src/solute/refine/ladder.ts';
import { Solute } from '../../../src/solute/solute.ts';
import { chooseMethods } from '../../../src/solvers/choose.ts';
import { kirkwoodPotential } from '../../../validation/kirkwood.ts';

const MEDIUM = { epsIn: 2, salt: 0.15 };
const RADIUS = 7;
const DEEP: Atom = { position: [-3, 1, 0], charge: 2, radius: 1 };

/** A ball, with so many idle atoms in it that it counts as a large molecule. */
const BALL: Atom[] = [
  { position: [0, 0, 0], charge: 0, radius: RADIUS },
  ...Array.from({ length: 216 }, (_, at) => ({
    position: vec3((axis) => (Math.floor(at / 6 ** axis) % 6) - 2.4),
    charge: 0,
    radius: 0.5,
  })),
  DEEP,
];

function requestOf(child: Solute, parents: Solute[], kept?: KeptReceptor): Request<Solution> {
  return {
    method: chooseMethods(child.model, { solver: 'bem' }, 1, [])[0],
    accuracy: {},
    terms: [{ solute: child, sign: 1, from: parents }, ...parents.map((solute) => ({ solute, sign: -1 }))],
    defaultAbsolute: 0.1,
    unit: { perKcal: 1, name: 'kcal/mol' },
    kept,
    observe: (solution) => solution,
  };
}

function estimateOf(job: Job, child: Solute, parents: Solute[], kept?: KeptReceptor) {
  return estimateEnergy(job, requestOf(child, parents, kept));
}

test.each([0.15, 0])("a charge added under a ball's surface has Kirkwood's energy at %d M", async (salt) => {
  const [job, model] = [new Job(), createModel({ ...MEDIUM, salt })];
  const site: Vec3 = [5.2, 0.4, 1];
  using before = new Solute(job, moleculeOf(BALL), model);
  using after = new Solute(job, moleculeOf([...BALL, { position: site, charge: -1, radius: 1 }]), model);
  const { value, error, finest } = await estimateOf(job, after, [before]);
  const reaction = (source: Vec3): number => kirkwoodPotential(RADIUS, model, source, site);
  const exact = reaction(site) / 2 - DEEP.charge * reaction(DEEP.position as Vec3);
  expect(finest.terms[0].details.spacings).toHaveLength(3);
  expect(error).toBeLessThanOrEqual(0.1);
  expect(Math.abs(value - exact)).toBeLessThan(Number(error));
});

test('poses of an ion share one solve of the receptor, and get the energies that they get alone', async () => {
  const [job, model] = [new Job(), createModel(MEDIUM)];
  const poses: Vec3[] = [
    [8, 0.5, 0],
    [8.2, -1, 1],
  ];
  using receptor = new Solute(job, moleculeOf(BALL), model);
  using kept = new KeptReceptor(receptor, Float64Array.from(poses.flat()));
  const receptorSolutions = new Set<unknown>();
  for (const position of poses) {
    const ion = { position, charge: -0.5, radius: 1.8 };
    using ligand = new Solute(job, moleculeOf([ion]), model);
    using complex = new Solute(job, moleculeOf([...BALL, ion]), model);
    const { value, error, solves } = await estimateOf(job, complex, [receptor, ligand], kept);
    receptorSolutions.add(solves[0].terms[1].extra);
    const uniform = await bind(complex.molecule, [receptor.molecule, ligand.molecule], {
      ...MEDIUM,
      spacing: 0.35,
    });
    expect(Math.abs(value - uniform.binding.polar)).toBeLessThan(Number(error) + 0.03);
  }
  expect(receptorSolutions.size).toBe(1);
});

test('after the pilots a pose is solved once, within its bar of the refined energy, unless it is too rough', async () => {
  const [job, model] = [new Job(), createModel(MEDIUM)];
  const places = Array.from({ length: 5 }, (_, at): Vec3 => [8, 0.3 * at - 0.5, 0.2 * at]);
  using receptor = new Solute(job, moleculeOf(BALL), model);
  using kept = new KeptReceptor(receptor, Float64Array.from(places.flat()));
  const counts: number[] = [];
  for (const [at, position] of places.entries()) {
    const ion = { position, charge: at < 4 ? -0.3 : -1.5, radius: 1.8 };
    using ligand = new Solute(job, moleculeOf([ion]), model);
    using complex = new Solute(job, moleculeOf([...BALL, ion]), model);
    const { value, error, solves } = await estimateOf(job, complex, [receptor, ligand], kept);
    counts.push(solves.length);
    if (solves.length > 1) continue;
    const refined = await estimateOf(job, complex, [receptor, ligand]);
    expect(Math.abs(value - refined.value)).toBeLessThan(Number(error));
  }
  expect(counts.map((count) => count === 1)).toEqual([false, false, false, true, false]);
});

/** Two shells of atoms around a void, and the few atoms that stop its one opening. */
function flask(): { body: Atom[]; stopper: Atom[] } {
  const shell = (radius: number, count: number): Atom[] =>
    Array.from({ length: count }, (_, at) => {
      const [z, angle] = [1 - (2 * at + 1) / count, 2.39996 * at];
      const ring = radius * Math.sqrt(1 - z * z);
      return {
        position: [ring * Math.cos(angle), ring * Math.sin(angle), radius * z],
        charge: 0,
        radius: 1.5,
      };
    });
  const atoms = [...shell(3.5, 90), ...shell(4.5, 200)];
  atoms[89] = { ...atoms[89], charge: 1 };
  atoms[0] = { ...atoms[0], charge: -0.5 };
  const stops = ({ position: [x, y, z] }: Atom): boolean => z > 0 && distance([x, y, 0], [0, 0, 0]) < 3.3;
  return { body: atoms.filter((atom) => !stops(atom)), stopper: atoms.filter(stops) };
}

test.each(['keep', 'fill'] as const)(
  'a ligand that closes a cavity agrees with a uniform lattice: %s',
  async (cavities) => {
    const { body, stopper } = flask();
    const run = (more: object) =>
      bind(moleculeOf([...body, ...stopper]), [moleculeOf(body), moleculeOf(stopper)], {
        epsIn: 4,
        cavities,
        ...more,
      });
    const [graded, uniform] = [await run({}), await run({ spacing: 0.3 })];
    expect(graded.complex.cavities).toBe(cavities === 'keep' ? 1 : 0);
    expect(graded.parts[0].cavities).toBe(0);
    expect(Math.abs(graded.binding.total - uniform.binding.total)).toBeLessThan(
      Number(graded.binding.error) + 0.03,
    );
    expect(graded.parts[0].polar / uniform.parts[0].polar).toBeCloseTo(1, 2);
  },
);

test('two large molecules that do not touch have their screened interaction', async () => {
  const apart = 30;
  const centred = [{ ...BALL[0], charge: 3 }, ...BALL.slice(1, -1)];
  const other = centred.map((atom) => ({
    ...atom,
    position: vec3((axis) => atom.position[axis] + (axis ? 0 : apart)),
  }));
  const medium = { epsIn: 2, salt: 0.005 };
  const { binding } = await bind(
    moleculeOf([...centred, ...other]),
    [centred, other].map(moleculeOf),
    medium,
  );
  // Verwey and Overbeek (1948). What each ball induces in the other adds 0.01 kcal/mol.
  const { kappa, coulombConstant } = createModel(medium);
  const exact =
    (9 * coulombConstant * Math.exp(-kappa * (apart - 2 * RADIUS))) /
    (80 * apart * (1 + RADIUS * kappa) ** 2);
  expect(Math.abs(binding.total - exact)).toBeLessThan(Number(binding.error) + 0.01);
});

test('the likely error of an added charge grows as its square, and sets the second spacing', async () => {
  const [job, model] = [new Job(), createModel(MEDIUM)];
  const neutral = BALL.slice(0, -1);
  using before = new Solute(job, moleculeOf(neutral), model);
  const errors: number[] = [];
  for (const charge of [1, 3]) {
    using after = new Solute(job, moleculeOf([...neutral, { ...DEEP, charge }]), model);
    const request = requestOf(after, [before]);
    using terms = new GradedTerms(request);
    const [{ likelyError }] = await terms.solve(request.method, 0.4, 0, false);
    errors.push(Number(likelyError));
  }
  expect(errors[1] / errors[0]).toBeCloseTo(9, 1);

  const law = {
    ...errorLawOf(requestOf(before, []).method.solver, 2, model),
    order: 2,
    creaseWidth: undefined,
  };
  const [easy, usual, hard] = [0.01, 0.47, 100].map((first) =>
    spacingOfChange(law, [0.5], { first, now: 1, allowed: 0.25 }),
  );
  expect([easy, usual, hard]).toEqual([0.38, 0.33, 0.28]);
  const thirdAt = (now: number) => spacingOfChange(law, [0.64, 0.25], { first: 1, now, allowed: 0.25 });
  expect([thirdAt(0.3), thirdAt(1)]).toEqual([0.4, undefined]);
  expect(spacingOfChange(law, [0.5, 0.4], { first: 1, now: 0.3, allowed: 0.25 })).toBeUndefined();
});
