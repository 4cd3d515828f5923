import { expect, test } from 'vitest';
import { distance, type Grid, nodeCount, pointAt, vec3 } from '../../core/geometry.ts';
import { Job } from '../../core/job.ts';
import { createModel, type Model, withoutSalt } from '../../core/model.ts';
import { moleculeOf } from '../../core/molecule.ts';
import { Arena } from '../../core/parallel/arena.ts';
import { solveEquation } from '../../grid/equation.ts';
import { bulkScreening, freeEnergyTerms, setScreening } from '../../grid/ions.ts';
import { sevenPointSolver } from '../../grid/linear/solvers.ts';
import { createSevenPoint, stridesOf } from '../../grid/seven-point.ts';
import { setShell } from '../../grid/shell.ts';
import { interpolate, spreadCharges } from '../../grid/trilinear.ts';
import { forInterior } from './systems.ts';

const job = new Job({ threads: 2 });
const GRID: Grid = { origin: [-10, -10, -10], spacing: 0.8, size: [26, 26, 26] };
/** The constants of Zhao et al. (2023). */
const PAPER = { coulombConstant: 332.06364, thermalEnergy: 0.5961634386 };

function radiusOf(node: number, { origin, spacing, size }: Grid): number {
  const strides = [1, size[0], size[0] * size[1]];
  return Math.hypot(
    ...vec3((axis) => origin[axis] + spacing * (Math.floor(node / strides[axis]) % size[axis])),
  );
}

function screenedCoulomb(charge: number, { coulombConstant, epsOut, kappa }: Model) {
  return (points: Float64Array): Float64Array =>
    Float64Array.from({ length: points.length / 3 }, (_, point) => {
      const r = distance(pointAt(points, point), [0, 0, 0]);
      return (coulombConstant * charge * Math.exp(-kappa * r)) / (epsOut * r);
    });
}

/** A central charge in the paper's sphere, whose permittivity rises smoothly from 2 to 5 Å. */
async function diffuseSphere(charge: number, model: Model) {
  using arena = new Arena();
  const system = createSevenPoint(arena, GRID);
  const solvent = Float64Array.from(system.diagonal, (_, node) => {
    const t = Math.max(0, Math.min(1, (radiusOf(node, GRID) - 2) / 3));
    return t ** 3 * (10 - 15 * t + 6 * t * t);
  });
  for (const [axis, stride] of stridesOf(GRID).entries())
    for (let node = 0; node + stride < solvent.length; node++)
      system.faces[axis][node] = 1 + ((model.epsOut - 1) * (solvent[node] + solvent[node + stride])) / 2;
  forInterior(GRID.size, (node) => {
    system.diagonal[node] = solvent[node] * bulkScreening(GRID, model);
  });
  const ion = moleculeOf([{ position: [0, 0, 0], charge, radius: 2 }]);
  const [source, x] = [arena.f64(nodeCount(GRID)), arena.f64(nodeCount(GRID))];
  spreadCharges(GRID, ion, model.coulombConstant, source);
  await setShell(GRID, x, screenedCoulomb(charge, model));
  const ions = { model, screening: system.diagonal };
  const solver = arena.own(sevenPointSolver(job, system));
  const convergence = await solveEquation(job, GRID, solver, ions, source, x, { tolerance: 1e-9 });
  expect(convergence.reason).toBe('converged');
  const [potential] = interpolate({ grid: GRID, values: x }, ion.positions);
  return { convergence, ...freeEnergyTerms(job, ions, x, (charge * potential) / 2, GRID.spacing) };
}

test('the three energy terms of a diffuse sphere are those of Zhao et al. (2023)', async () => {
  const model = createModel({ ...PAPER, kappa: Math.sqrt(1.27303542 / 80) });
  const vacuum = await diffuseSphere(1, { ...withoutSalt(model), epsOut: 1 });
  const linear = await diffuseSphere(1, model);
  const full = await diffuseSphere(1, { ...model, nonlinear: true });
  expect(linear.fixedCharge - vacuum.fixedCharge).toBeCloseTo(-75.90686, 3);
  expect(full.fixedCharge - vacuum.fixedCharge).toBeCloseTo(-76.98463, 3);
  expect(full.osmotic).toBeCloseTo(-0.16043, 2);
  expect(full.mobileCharge).toBeCloseTo(0.80329, 2);
});

const MAGNESIUM_CHLORIDE = [
  { charge: 2, concentration: 0.05 },
  { charge: -1, concentration: 0.1 },
];

test.each([20, -20, 300])('Newton reaches a charge of %i in a 2:1 salt from a cold start', async (charge) => {
  const { convergence } = await diffuseSphere(
    charge,
    createModel({ ions: MAGNESIUM_CHLORIDE, nonlinear: true }),
  );
  expect(convergence.steps).toBeLessThanOrEqual(20);
});

test('a shell interpolated from few points is close to the one evaluated at every node', async () => {
  const grid: Grid = { origin: [-10, -9, -12], spacing: 0.5, size: [41, 38, 47] };
  const [exact, sampled] = [0, 1].map(() => new Float64Array(nodeCount(grid)));
  const potential = screenedCoulomb(1, createModel());
  await setShell(grid, exact, potential);
  await setShell(grid, sampled, potential, 9);
  const largest = exact.reduce((most, value) => Math.max(most, value));
  expect(exact[0]).toBeCloseTo(potential(Float64Array.from(grid.origin))[0], 12);
  expect(exact.every((value, node) => Math.abs(value - sampled[node]) < 0.01 * largest)).toBe(true);
});

test.each([0.5, 0.37])('the Stern layer has the volume of its ball at a spacing of %f', async (spacing) => {
  using arena = new Arena();
  const grid: Grid = { origin: [-6, -6, -6], spacing, size: [35, 35, 35] };
  const molecule = moleculeOf([{ position: [0.1, 0.2, 0], charge: 1, radius: 2 }]);
  const model = createModel({ stern: 2 });
  const screening = arena.f32(nodeCount(grid));
  await setScreening(job, grid, { molecule, model }, arena.u8(screening.length), screening);
  const open = screening.reduce((sum, value) => sum + value, 0) / bulkScreening(grid, model);
  expect(((33 ** 3 - open) * spacing ** 3) / ((4 / 3) * Math.PI * 4 ** 3)).toBeCloseTo(1, 2);
});
