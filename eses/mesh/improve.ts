// Remeshing after Botsch and Kobbelt (2004), without the splits: collapse, flip, relax and project back.
import type { Job } from '../../core/job.ts';
import { inSlices } from '../../core/slices.ts';
import type { Mesh, Surface } from '../../core/surface.ts';
import { NONE } from '../constants.ts';
import { EditableMesh } from './editable.ts';
import { areaVector, edgeLength } from './measure.ts';
import { nextCorner } from './topology.ts';

const ROUNDS = 3;
/** Edges go that are shorter than this share of the mean, unless that makes one longer than `LONGEST` means. */
const SHORTEST = 0.45;
const LONGEST = 1.8;
/** An edit may lower the worst shape around it to this, and otherwise only raise it. */
const FAIR_SHAPE = 0.5;
/** A new edge, or a move, may turn the normal by up to 60°. More would cut a corner, or cross a thin sheet. */
const LEAST_COSINE = 0.5;

const vector = new Float64Array(3);

function dot(u: Float64Array, a: number, v: Float64Array, b: number): number {
  return u[3 * a] * v[3 * b] + u[3 * a + 1] * v[3 * b + 1] + u[3 * a + 2] * v[3 * b + 2];
}

/** 1 for an equilateral triangle that faces the way of its vertices' normals, 0 for a flat one, less for a folded one. */
function shapeOf({ positions, normals }: EditableMesh, a: number, b: number, c: number): number {
  const squares = areaVector(positions, a, b, c, vector);
  const facing = (dot(vector, 0, normals, a) + dot(vector, 0, normals, b) + dot(vector, 0, normals, c)) / 3;
  return squares > 0 ? (2 * Math.sqrt(3) * facing) / squares : 0;
}

/** The worst shape around the vertex of `start`, were that `centre`. Triangles that hold `centre` already would go. */
function worstAround(mesh: EditableMesh, start: number, centre: number): number {
  let worst = 1;
  let corner = start;
  do {
    const ahead = mesh.ahead(corner);
    const across = mesh.across(corner);
    if (ahead !== centre && across !== centre) worst = Math.min(worst, shapeOf(mesh, centre, ahead, across));
    corner = mesh.swing(corner);
  } while (corner !== start);
  return worst;
}

/** The worst shape that collapsing an edge leaves, or −∞ if that would do harm. */
function shapeAfterCollapse(mesh: EditableMesh, edge: number, longest: number): number {
  const kept = mesh.ahead(edge);
  for (let corner = mesh.swing(edge); corner !== edge; corner = mesh.swing(corner))
    if (edgeLength(mesh.positions, kept, mesh.ahead(corner)) > longest) return -Infinity;
  const after = worstAround(mesh, edge, kept);
  return after >= FAIR_SHAPE || after > worstAround(mesh, edge, mesh.vertices[edge]) ? after : -Infinity;
}

function collapseIfShort(mesh: EditableMesh, edge: number, meanLength: number): void {
  const twin = mesh.twins[edge];
  if (
    twin < edge ||
    edgeLength(mesh.positions, mesh.vertices[edge], mesh.ahead(edge)) > SHORTEST * meanLength
  )
    return;
  const forward = shapeAfterCollapse(mesh, edge, LONGEST * meanLength);
  const backward = shapeAfterCollapse(mesh, twin, LONGEST * meanLength);
  if (Math.max(forward, backward) > -Infinity && mesh.canCollapse(edge))
    mesh.collapse(forward >= backward ? edge : twin);
}

function flipIfBetter(mesh: EditableMesh, edge: number): void {
  const twin = mesh.twins[edge];
  if (twin < edge) return;
  const a = mesh.vertices[edge];
  const b = mesh.vertices[twin];
  const c = mesh.across(edge);
  const d = mesh.across(twin);
  const { normals } = mesh;
  const before = Math.min(shapeOf(mesh, a, b, c), shapeOf(mesh, b, a, d));
  if (shapeOf(mesh, a, d, c) <= before || shapeOf(mesh, b, c, d) <= before) return;
  if (before > 0 && dot(normals, c, normals, d) < Math.min(LEAST_COSINE, dot(normals, a, normals, b))) return;
  if (mesh.canFlip(edge)) mesh.flip(edge);
}

/** Writes the mean of a vertex's neighbours, brought into its tangent plane. */
function relaxedPlace(mesh: EditableMesh, vertex: number, places: Float64Array, place: number): void {
  const { positions, normals } = mesh;
  const start = mesh.homes[vertex];
  let count = 0;
  let corner = start;
  vector.fill(0);
  do {
    for (let axis = 0; axis < 3; axis++)
      vector[axis] += positions[3 * mesh.ahead(corner) + axis] - positions[3 * vertex + axis];
    count++;
    corner = mesh.swing(corner);
  } while (corner !== start);
  const rise = dot(vector, 0, normals, vertex);
  for (let axis = 0; axis < 3; axis++)
    places[3 * place + axis] =
      positions[3 * vertex + axis] + (vector[axis] - rise * normals[3 * vertex + axis]) / count;
}

function swapPoints(u: Float64Array, a: number, v: Float64Array, b: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const held = u[3 * a + axis];
    u[3 * a + axis] = v[3 * b + axis];
    v[3 * b + axis] = held;
  }
}

async function relax(
  mesh: EditableMesh,
  surface: Pick<Surface, 'project'>,
  first: number,
  end: number,
): Promise<void> {
  const movable: number[] = [];
  for (let vertex = first; vertex < end; vertex++) if (mesh.homes[vertex] !== NONE) movable.push(vertex);
  const places = new Float64Array(3 * movable.length);
  for (let place = 0; place < movable.length; place++) relaxedPlace(mesh, movable[place], places, place);
  const { positions, normals } = await surface.project(places);
  const swap = (place: number): void => {
    swapPoints(mesh.positions, movable[place], positions, place);
    swapPoints(mesh.normals, movable[place], normals, place);
  };
  for (let place = 0; place < movable.length; place++) {
    const vertex = movable[place];
    if (dot(normals, place, mesh.normals, vertex) < LEAST_COSINE) continue;
    const before = worstAround(mesh, mesh.homes[vertex], vertex);
    swap(place);
    if (worstAround(mesh, mesh.homes[vertex], vertex) < Math.min(before, FAIR_SHAPE)) swap(place);
  }
}

async function meanEdgeLength(job: Job, { positions, triangles }: Mesh): Promise<number> {
  let sum = 0;
  await inSlices(job, triangles.length, (first, end) => {
    for (let corner = first; corner < end; corner++)
      sum += edgeLength(positions, triangles[corner], triangles[nextCorner(corner)]);
  });
  return sum / triangles.length;
}

/**
 * A mesh of the same topology with well-shaped triangles, and fewer of them. `mesh` must be watertight and is left
 * as it is. Every vertex of the result is one of its own, or lies on `surface` with the exact normal.
 */
export async function improveMesh(job: Job, mesh: Mesh, surface: Pick<Surface, 'project'>): Promise<Mesh> {
  const editable = await EditableMesh.of(job, mesh);
  const meanLength = await meanEdgeLength(job, mesh);
  for (let round = 0; round < ROUNDS; round++) {
    job.report({ stage: 'improving the mesh', done: round, total: ROUNDS });
    await inSlices(job, mesh.triangles.length, (first, end) => {
      for (let edge = first; edge < end; edge++) collapseIfShort(editable, edge, meanLength);
    });
    await inSlices(job, mesh.triangles.length, (first, end) => {
      for (let edge = first; edge < end; edge++) flipIfBetter(editable, edge);
    });
    await inSlices(job, editable.homes.length, (first, end) => relax(editable, surface, first, end));
  }
  return await editable.toMesh(job);
}
