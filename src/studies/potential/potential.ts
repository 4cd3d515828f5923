import { type Convergence, InputError } from '../../../core/errors.ts';
import type { Grid } from '../../../core/geometry.ts';
import type { Solution } from '../../../core/solution.ts';
import { writeOutput } from '../../io/output.ts';
import { formatOf, STANDARD_INPUT } from '../../io/paths.ts';
import type { ValuesOf } from '../../options/option.ts';
import { warnOfResolution } from '../../solute/resolution.ts';
import { chosenAtoms } from '../../solute/sites/atoms.ts';
import { Solute } from '../../solute/solute.ts';
import type { MoleculeSource } from '../../structure/input.ts';
import type { SolvedScene } from '../shared/read-solution.ts';
import { type OptionsOf, type Reporter, type Result, Study } from '../shared/study.ts';
import {
  gridForFile,
  type MapSummary,
  mapGrid,
  mappingMethod,
  mapRequests,
  requireWritableSize,
  writeQuantity,
} from './maps.ts';
import { potentialOptions } from './options.ts';
import {
  chosenPoints,
  type Places,
  placeLines,
  requireListable,
  valuesAtAtoms,
  valuesAtPoints,
  valuesAtVertices,
} from './places.ts';
import type { Quantity } from './quantities.ts';
import { type ResiduePotential, residueLines, residuePotentials } from './residues.ts';
import {
  type PaintedSurface,
  paintSurface,
  type SurfaceSummary,
  summariseSurface,
  writePainted,
} from './surface.ts';
import { planViewings, writeViewing } from './viewers.ts';

export { potentialOptions };

export type PotentialOptions = OptionsOf<typeof potentialOptions>;

export interface PotentialResult extends Result, Places {
  readonly solver: string;
  /** Å. */
  readonly spacing: number;
  /** Whether the Coulomb potential in `epsIn` was left out. */
  readonly reaction: boolean;
  /** Present where the surface was asked for, or nothing else was. */
  readonly surface?: SurfaceSummary;
  /** Each residue that has a share of the surface. */
  readonly byResidue?: readonly ResiduePotential[];
  readonly maps: readonly MapSummary[];
  readonly convergence: Convergence;
  readonly details: Solution['details'];
}

type Request = ValuesOf<typeof potentialOptions>;

function filesOf({ out = [] }: Request, format: string): string[] {
  return out.filter((file) => formatOf(file) === format);
}

function hasPlaces({ points, at, atoms, vertices }: Request): boolean {
  return Boolean(points || at || atoms || vertices);
}

function needsSurface(request: Request): boolean {
  const asksNothing = !hasPlaces(request) && !request.out;
  return Boolean(
    request.vertices || request.byResidue || request.report || asksNothing || filesOf(request, '.ply').length,
  );
}

/** Refuses options that would do nothing. */
function requireCoherent(source: MoleculeSource, request: Request, hasScript: boolean): void {
  const listsPlaces = filesOf(request, '.csv').length > 0 && !request.byResidue;
  const needy = request.field ? '--field' : listsPlaces && '--out FILE.csv';
  if (needy && !hasPlaces(request))
    throw new InputError(`${needy} needs places; add --points, --at, --atoms all or --vertices`);
  if (request.colourRange && !request.report && !hasScript && filesOf(request, '.ply').length === 0)
    throw new InputError(
      '--colour-range needs something to colour; add --out FILE.ply, --out FILE.pml or --report',
    );
  if (source === STANDARD_INPUT && request.points === STANDARD_INPUT)
    throw new InputError(
      'standard input can hold the structure or the points, not both; name a file for one',
    );
}

/** Either table, or one after the other. */
function* valueLines(places?: Places, residues?: readonly ResiduePotential[]): Generator<string> {
  if (places) yield* placeLines(places);
  if (places && residues) yield '\n';
  if (residues) yield* residueLines(residues);
}

type PotentialExhibits = [
  result: PotentialResult,
  solved: SolvedScene,
  maps: { painted: PaintedSurface; grid: Grid; quantities: readonly Quantity[] },
];

/** The potential and the field at points, atoms and vertices; maps; and the coloured surface. */
export async function potential(
  source: MoleculeSource,
  options: PotentialOptions,
  report: Reporter<PotentialExhibits>,
): Promise<PotentialResult> {
  const study = await Study.start('potential', potentialOptions, options);
  const { job, model, convert, options: request } = study;
  const { spacing, reaction = false } = request;
  const viewings = await planViewings(source, request);
  requireCoherent(source, request, viewings.length > 0);
  const wantedMaps = mapRequests(request, model, viewings);
  const usual = study.method([
    ...(wantedMaps.length > 0 || request.report ? ['margin'] : []),
    ...(needsSurface(request) ? ['probe'] : []),
  ]);
  if (request.units !== 'kt' && options.units && !hasPlaces(request) && !needsSurface(request))
    job.warn('maps of the potential are in kT/e, whatever --units is');
  const points = await chosenPoints(job, request);
  const molecule = await study.read(source);
  const atoms = chosenAtoms(molecule, request.atoms);

  using solute = new Solute(job, molecule, model);
  using scene = solute.on(solute.lattice(spacing));
  const grid = mapGrid(solute, request);
  if (wantedMaps.length > 0) requireWritableSize(grid);
  const method = wantedMaps.length > 0 ? await mappingMethod(solute, usual, request) : usual;
  using plan = await scene.plan(method);
  const vertexCount = request.vertices ? (await scene.surface()).crossings.count : 0;
  requireListable(points.length / 3 + atoms.length + vertexCount);
  using solution = await plan.solve();
  await warnOfResolution(job, scene);

  job.report({ stage: 'reading the potential' });
  const solved = { job, scene, solution };
  const listing = { reaction, gradients: request.field, convert };
  const painted = needsSurface(request)
    ? await paintSurface(solved, listing, request.colourRange)
    : undefined;
  const places = {
    points: await valuesAtPoints(solved, points, listing),
    atoms: await valuesAtAtoms(solved, atoms, listing),
    vertices:
      painted && request.vertices ? valuesAtVertices(painted.mesh, painted.readings, listing) : undefined,
  };
  const byResidue =
    painted && request.byResidue ? await residuePotentials(solved, painted, convert) : undefined;
  const maps: MapSummary[] = [];
  for (const wanted of wantedMaps)
    maps.push(await writeQuantity(solved, gridForFile(grid, wanted.file), wanted));
  for (const viewing of viewings) await writeViewing(job, viewing, molecule, request.colourRange);
  for (const file of filesOf(request, '.csv'))
    await writeOutput(job, file, valueLines(hasPlaces(request) ? places : undefined, byResidue));
  for (const file of filesOf(request, '.ply')) if (painted) await writePainted(solved, file, painted);

  const result = study.finish({
    solver: method.solver.name,
    spacing,
    reaction,
    ...places,
    surface: painted && (await summariseSurface(solved, painted, convert)),
    byResidue,
    maps,
    convergence: solution.convergence,
    details: solution.details,
  });
  if (painted) {
    const quantities = wantedMaps.map(({ quantity }) => quantity);
    await study.report(report, () => [result, solved, { painted, grid, quantities }]);
  }
  return result;
}
