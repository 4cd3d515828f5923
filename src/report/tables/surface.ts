// What the terminal and the report both show of meshes.
import {
  cell,
  coordinates,
  fixed,
  percent,
  rounded,
  type Table,
  type TableCell,
} from '../../../core/text.ts';
import type { Distribution } from '../../../eses/mesh/distribution.ts';
import { alternatives } from '../../options/kinds.ts';
import { meshName } from '../../studies/surface/surface.ts';
import type { MeshFindings, SurfacePiece } from '../../studies/surface/survey.ts';
import { countCell } from './compare.ts';

export function pieceTable(pieces: readonly SurfacePiece[]): Table {
  const rows = pieces.map(({ cavity, area, volume, genus, centre }) => [
    cavity ? 'cavity' : 'solute',
    cell(area),
    cell(volume),
    countCell(genus),
    coordinates(centre),
  ]);
  return [['component', 'area, Å²', 'volume, Å³', 'genus', 'centre, Å'], rows, 1, 'Components'];
}

export function qualityTable({ quality }: MeshFindings): Table {
  const row = (name: string, { min, mean, max }: Distribution): TableCell[] => [
    name,
    ...[min, mean, max].map((value) => cell(value, rounded)),
  ];
  const rows = [
    row('triangle area, Å²', quality.triangleArea),
    row('smallest angle, °', quality.smallestAngle),
    row('largest angle, °', quality.largestAngle),
    row('aspect ratio', quality.aspectRatio),
    row('vertex off the surface, Å', quality.vertexDistance),
    row('centroid off the surface, Å', quality.centroidDistance),
    row('normal error, °', quality.normalError),
  ];
  return [['', 'least', 'mean', 'most'], rows, 1, 'Triangle quality'];
}

function stateOf({ mesh, cautions }: MeshFindings): string {
  return mesh.faults.map(({ kind }) => kind).join(', ') || (cautions.length > 0 ? 'doubtful' : 'sound');
}

const MESH_COLUMNS: { readonly [title: string]: (findings: MeshFindings) => TableCell } = {
  triangles: ({ mesh }) => countCell(mesh.triangles),
  'area (Å²)': ({ mesh }) => cell(mesh.area, fixed, 1),
  'area error': ({ quality }) => cell(quality.areaError, percent),
  'volume error': ({ quality }) => cell(quality.volumeError, percent),
  'mean largest angle (°)': ({ quality }) => cell(quality.largestAngle.mean, fixed, 1),
  slivers: ({ quality }) => cell(quality.slivers.share, percent),
  intersections: ({ quality }) => countCell(quality.selfIntersections),
  state: stateOf,
};

export const MESH_HEADER = Object.keys(MESH_COLUMNS);

export function meshCells(findings: MeshFindings): TableCell[] {
  return Object.values(MESH_COLUMNS).map((of) => of(findings));
}

export function meshTable(meshes: readonly MeshFindings[]): Table {
  const rows = meshes.map((each) => [meshName(each), ...meshCells(each)]);
  return [['mesh', ...MESH_HEADER], rows, 1, 'Meshes, against the exact surface'];
}

/** A sentence without a full stop. */
export function meshVerdict(meshes: readonly MeshFindings[]): string {
  const faults = [...new Set(meshes.flatMap(({ mesh }) => mesh.faults.map(({ kind }) => kind)))];
  const error = percent(meshes.reduce((most, { quality }) => Math.max(most, Math.abs(quality.areaError)), 0));
  const doubtful = meshes.filter(({ cautions }) => cautions.length > 0).length;
  if (meshes.length === 1) {
    if (faults.length > 0) return `The mesh is ${alternatives(faults, 'and')}`;
    if (doubtful > 0)
      return `The mesh is closed but has flaws, and its area is ${error} off the exact surface's`;
    return `The mesh is closed, and its area is within ${error} of the exact surface's`;
  }
  const faulty = meshes.filter(({ mesh }) => mesh.faults.length > 0).length;
  if (faulty > 0)
    return `${faulty} of ${meshes.length} meshes ${faulty > 1 ? 'are' : 'is'} ${alternatives(faults)}`;
  const flaws = doubtful > 0 ? `, but ${doubtful} ${doubtful > 1 ? 'have' : 'has'} flaws` : '';
  return `All ${meshes.length} meshes are closed, with areas within ${error} of the exact ones${flaws}`;
}
