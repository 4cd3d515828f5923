import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { parseCube } from 'molstar/lib/commonjs/mol-io/reader/cube/parser.js';
import { parseDx } from 'molstar/lib/commonjs/mol-io/reader/dx/parser.js';
import { parsePly } from 'molstar/lib/commonjs/mol-io/reader/ply/parser.js';
import type { PlyTable } from 'molstar/lib/commonjs/mol-io/reader/ply/schema.js';
import { expect, test } from 'vitest';
import { type Grid, nodeCount, type Vec3, vec3 } from '../../../core/geometry.ts';
import { Job } from '../../../core/job.ts';
import { moleculeOf } from '../../../core/molecule.ts';
import { PER_CUBIC_ANGSTROM_PER_MOLAR } from '../../../core/units.ts';
import { NUMBER_WIDTH, writeNumber } from '../../../formats/map/numbers.ts';
import { type PotentialOptions, potential } from '../../../src/index.ts';
import { writeMap } from '../../../src/io/write-map.ts';
import { isOnPath } from '../../../validation/programs.ts';
import { scratchFolder } from '../../support/cli.ts';

const MULTIVALUE = '/usr/lib/apbs/tools/bin/multivalue';

/** No two axes alike, so that a transposed map cannot pass. */
const DIPOLE = moleculeOf([
  { position: [10, -3, 5], charge: 1, radius: 2 },
  { position: [12.5, -1.5, 5.5], charge: -1, radius: 1.8 },
]);
const ION = moleculeOf([{ position: [0, 0, 0], charge: -2, radius: 2 }]);
const COARSE = { spacing: 0.8, mapSpacing: 0.7, margin: 3, units: 'kt' } satisfies PotentialOptions;

interface ReadMap extends Grid {
  /** z runs fastest. */
  readonly values: Float64Array;
}

async function readByMolstar(path: string): Promise<ReadMap> {
  const bytes = readFileSync(path);
  const text = (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  const parsed = await (path.endsWith('.cube') ? parseCube(text, '').run() : parseDx(text, '').run());
  if (parsed.isError) throw new Error(parsed.message);
  const { header, values } = parsed.result;
  const [origin, spacing] = 'min' in header ? [header.min, header.h[1]] : [header.origin, header.basisY[1]];
  return { origin: vec3((axis) => origin[axis]), spacing, size: vec3((axis) => header.dim[axis]), values };
}

function positionOf({ origin, spacing, size }: Grid, index: number): Vec3 {
  const steps = [
    Math.floor(index / size[2] / size[1]),
    Math.floor(index / size[2]) % size[1],
    index % size[2],
  ];
  return vec3((axis) => origin[axis] + spacing * steps[axis]);
}

/** Writes a map of the dipole, and gives our own values at some of its nodes. */
async function dipoleMap(name: string) {
  // In the solute, bem's treecode gives a point slightly other digits among other points.
  const [folder, options] = [scratchFolder(), { ...COARSE, solver: 'mib', out: '' }];
  options.out = join(folder, name);
  const [grid] = (await potential(DIPOLE, options)).maps;
  const indices = Array.from({ length: 60 }, (_, at) => (at * 977) % nodeCount(grid));
  const at = indices.map((index) => positionOf(grid, index));
  const { points = [] } = await potential(DIPOLE, { ...options, at });
  const ours = points.map(({ potential }) => expect.closeTo(potential, 2));
  return { folder, path: options.out, grid, indices, at, ours };
}

test.each(['map.dx', 'map.dx.gz', 'map.cube'])('Mol* finds our values in %s', async (name) => {
  const { path, grid, indices, at, ours } = await dipoleMap(name);
  const map = await readByMolstar(path);
  expect(map.size).toEqual(grid.size);
  expect(indices.flatMap((index) => positionOf(map, index))).toEqual(
    at.flat().map((x) => expect.closeTo(x, 4)),
  );
  expect(indices.map((index) => map.values[index])).toEqual(ours);
});

test.skipIf(!existsSync(MULTIVALUE))("APBS's multivalue finds our values (needs apbs)", async () => {
  const { folder, path, grid, at, ours } = await dipoleMap('map.dx');
  // It takes a node on the box's wall for one beyond it.
  const inward = (x: number, axis: number): number => x + (x < grid.origin[axis] + 0.1 ? 1e-7 : -1e-7);
  writeFileSync(join(folder, 'in.csv'), at.map((point) => `${point.map(inward)}\n`).join(''));
  execFileSync(MULTIVALUE, ['in.csv', path, 'out.csv'], { cwd: folder, stdio: 'pipe' });
  const rows = readFileSync(join(folder, 'out.csv'), 'utf8').trim().split('\n');
  expect(rows.map((row) => Number(row.split(',')[3]))).toEqual(ours);
});

test.skipIf(!isOnPath('pymol'))('PyMOL loads a map (needs pymol)', async () => {
  const { folder, grid, indices, ours } = await dipoleMap('map.dx');
  const script = `load map.dx, ours
field = cmd.get_volume_field("ours").flatten()
print("found", [cmd.get_extent("ours")[0], [float(field[i]) for i in [${indices}]]])`;
  writeFileSync(join(folder, 'read.pml'), script);
  // Debian's launcher takes the first python3 on the path, and only the system's has PyMOL.
  const env = { ...process.env, PATH: `/usr/bin${delimiter}${process.env.PATH}` };
  const printed = execFileSync('pymol', ['-cq', 'read.pml'], { cwd: folder, encoding: 'utf8', env });
  const found = JSON.parse(/^found (.*)/m.exec(printed)?.[1] ?? JSON.stringify(printed));
  expect(found).toEqual([grid.origin.map((x) => expect.closeTo(x, 4)), ours]);
});

test.each(['dx', 'cube'])('a .%s file is the same in blocks of any size', async (format) => {
  const folder = scratchFolder();
  const grid: Grid = { origin: [0, 0, 0], spacing: 1, size: [4, 5, 7] };
  const valuesOn = async (block: Grid): Promise<Float64Array> =>
    Float64Array.from({ length: nodeCount(block) }, (_, node) => {
      const [nx, ny] = block.size;
      const [i, j] = [block.origin[0] + (node % nx), block.origin[1] + (Math.floor(node / nx) % ny)];
      return Math.floor(node / nx / ny) + 7 * (j + 5 * i);
    });
  const texts = new Set<string>();
  const path = join(folder, `map.${format}`);
  for (const blockNodes of [1, 15, 110, 1000]) {
    await writeMap(new Job(), path, { grid, title: 'index', molecule: ION, blockNodes, valuesOn });
    texts.add(readFileSync(path, 'utf8'));
  }
  expect(texts.size).toBe(1);
  expect([...(await readByMolstar(path)).values].map(Math.round)).toEqual([...Array(140).keys()]);
});

test('a number keeps six digits', () => {
  const bytes = Buffer.alloc(NUMBER_WIDTH);
  const view = new DataView(bytes.buffer, bytes.byteOffset, NUMBER_WIDTH);
  const check = fc.property(fc.double({ min: -1e90, max: 1e90, noNaN: true }), (value) => {
    const exponent = writeNumber(view, 0, value);
    const first = bytes.toString();
    for (const likely of [exponent - 1, exponent, exponent + 1]) {
      writeNumber(view, 0, value, likely);
      expect(bytes.toString()).toBe(first);
    }
    expect(bytes.toString()).toMatch(/^ [ -]\d\.\d{5}e[+-]\d\d$/);
    expect(Math.abs(Number(bytes.toString()) - value)).toBeLessThan(5.1e-6 * Math.abs(value) + 1e-98);
  });
  fc.assert(check, { seed: 1, numRuns: 1000, examples: [[0], [9.999996], [1000], [0.001], [-999999.5]] });
  expect(() => writeNumber(view, 0, Number.NaN)).toThrow(RangeError);
});

test.each([false, true])(
  'the ions keep out of the Stern layer and cancel the charge (nonlinear: %s)',
  async (nonlinear) => {
    const folder = scratchFolder();
    const map = ['dielectric', 'accessibility', 'ion:2', 'anions', 'ion-charge'];
    const out = map.map((_, at) => join(folder, `${at}.dx`));
    const ions = [
      { charge: 2, concentration: 0.5 },
      { charge: -1, concentration: 1 },
    ];
    await potential(ION, {
      spacing: 0.5,
      mapSpacing: 0.8,
      margin: 14,
      stern: 1.5,
      ions,
      nonlinear,
      map,
      out,
    });
    const maps = await Promise.all(out.map(readByMolstar));
    const [dielectric, accessibility, cations, anions, charge] = maps.map(({ values }) => values);
    const radii = charge.map((_, node) => Math.hypot(...positionOf(maps[0], node)));
    expect(radii.every((radius, node) => dielectric[node] === (radius < 2 ? 1 : 80))).toBe(true);
    expect(radii.every((radius, node) => accessibility[node] === (radius < 3.5 ? 0 : 1))).toBe(true);
    expect([cations[0], anions[0]]).toEqual([expect.closeTo(0.5, 3), expect.closeTo(1, 3)]);
    expect(charge.every((each, node) => Math.abs(each - 2 * cations[node] + anions[node]) < 1e-3)).toBe(true);
    const cloud = charge.reduce((sum, each) => sum + each) * 0.8 ** 3 * PER_CUBIC_ANGSTROM_PER_MOLAR;
    expect(cloud / 2).toBeCloseTo(1, 1);
  },
);

test('the PLY file has our vertices, red where negative and blue where positive', async () => {
  const out = join(scratchFolder(), 'surface.ply');
  const { vertices = [] } = await potential(DIPOLE, { spacing: 0.8, units: 'kt', vertices: true, out });
  const parsed = await parsePly(readFileSync(out, 'utf8')).run();
  if (parsed.isError) throw new Error(parsed.message);
  const column = (name: string): number[] =>
    Array.from((parsed.result.getElement('vertex') as PlyTable).getProperty(name)?.toArray() ?? []);
  const [values, red, blue] = ['potential', 'red', 'blue'].map(column);
  expect(values).toEqual(vertices.map(({ potential }) => expect.closeTo(potential, 6)));
  expect(column('y')).toEqual(vertices.map(({ position }) => expect.closeTo(position[1], 6)));
  expect(values.filter((value, at) => Math.abs(value) > 0.2 && value * (blue[at] - red[at]) <= 0)).toEqual(
    [],
  );
});

test('the report has the surface, its slices and the values', async () => {
  const report = join(scratchFolder(), 'potential.html');
  const { atoms = [] } = await potential(DIPOLE, { spacing: 0.8, solver: 'mib', atoms: 'all', report });
  const page = readFileSync(report, 'utf8');
  expect(page).toContain('<div class="view">');
  expect(page.match(/The (potential|dielectric constant) at [xyz] =/g)).toHaveLength(4);
  expect(page).toContain(`>${atoms[0].potential.toFixed(5).replace('-', '−')}<`);
});
