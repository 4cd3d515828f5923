import { boundsOf, pointAt, type Vec3 } from '../../core/geometry.ts';
import { host } from '../../core/host/host.ts';
import { describeAtom } from '../../core/molecule.ts';
import { formatCount } from '../../core/text.ts';
import { type ColourScale, paletteOf, shadesOf } from '../../formats/colours.ts';
import type { VertexOwners } from '../studies/shared/surface-potentials.ts';
import { figure } from './blocks.ts';
import { clusterMeans, coarsen, type Triangles } from './coarsen.ts';
import { type Html, html, jsonScript } from './html.ts';
import { colourBar } from './legend.ts';
import type { Captioned } from './plots.ts';
import { slugOf } from './saving.ts';
import { COORDINATE_STEPS, type Packed, type SceneData } from './viewer/scene-data.ts';

/** One way to colour the surface. With several, the reader chooses. */
export interface Layer {
  readonly name: string;
  /** Default: `vertex`. */
  readonly per?: 'vertex' | 'triangle';
  readonly values: ArrayLike<number>;
  readonly scale: ColourScale;
}

export interface View extends Captioned {
  readonly mesh: Triangles;
  /** Default: none, for a plain surface. */
  readonly layers?: readonly Layer[];
  /** With them, the view names the atom under the pointer. */
  readonly owners?: VertexOwners;
  /** x, y, z of each tail and vector, Å. The surface is then translucent. */
  readonly arrows?: { readonly origins: Float64Array; readonly vectors: Float64Array };
  /** The side from which it is first seen. */
  readonly seenFrom?: Vec3;
  /** Points with a label of up to three characters, seen through the surface. */
  readonly markers?: readonly { readonly position: Vec3; readonly label: string }[];
}

/** At about 25 bytes each, these keep a page under 5 MB, and turn smoothly on a phone. */
export const MOST_VERTICES = 160_000;
const MOST_ARROWS = 20_000;

function pack(array: ArrayBufferView): Packed {
  return Buffer.from(host.deflate(new Uint8Array(array.buffer, array.byteOffset, array.byteLength))).toString(
    'base64',
  );
}

/** A vertex takes the mean of its triangles. */
function perVertex({ positions, triangles }: Triangles, { per, values }: Layer): ArrayLike<number> {
  if (per !== 'triangle') return values;
  const means = clusterMeans(
    triangles,
    new Float64Array(triangles.length).map((_, at) => values[Math.floor(at / 3)]),
  );
  return new Float64Array(positions.length / 3).map((_, vertex) => means[vertex] || 0);
}

function withinBudget(view: View): View {
  const { mesh, layers = [], owners } = view;
  if (mesh.positions.length <= 3 * MOST_VERTICES) return view;
  const coarse = coarsen(mesh, MOST_VERTICES);
  const averaged = (layer: Layer): Layer => ({
    ...layer,
    per: 'vertex',
    values: clusterMeans(coarse.clusters, perVertex(mesh, layer)),
  });
  const atoms = new Int32Array(coarse.positions.length / 3);
  for (const [vertex, atom] of owners?.atoms.entries() ?? []) atoms[coarse.clusters[vertex]] = atom;
  return { ...view, mesh: coarse, layers: layers.map(averaged), owners: owners && { ...owners, atoms } };
}

/** Only the atoms that show are named. */
function atomData({ molecule, atoms }: VertexOwners): SceneData['atoms'] {
  const shown = [...new Set(atoms)].filter((atom) => atom >= 0);
  const places = new Map(shown.map((atom, place) => [atom, place]));
  return {
    ofVertices: pack(atoms.map((atom) => places.get(atom) ?? -1)),
    names: pack(Buffer.from(JSON.stringify(shown.map((atom) => describeAtom(molecule, atom))))),
  };
}

/** The longest arrows, as tails and vectors in turn. */
function arrowData({ arrows }: View): Float32Array {
  if (!arrows) return new Float32Array();
  const { origins, vectors } = arrows;
  const lengths = Array.from({ length: origins.length / 3 }, (_, arrow) =>
    Math.hypot(...pointAt(vectors, arrow)),
  );
  const longest = [...lengths.keys()].sort((a, b) => lengths[b] - lengths[a]).slice(0, MOST_ARROWS);
  return Float32Array.from(
    longest.flatMap((arrow) => [...pointAt(origins, arrow), ...pointAt(vectors, arrow)]),
  );
}

function sceneData(view: View): SceneData {
  const { mesh, layers = [], owners } = view;
  const { positions, triangles } = mesh;
  const { min, max } = boundsOf(positions);
  const size = Math.max(...max.map((high, axis) => high - min[axis]));
  const steps = (at: number): number => Math.round(((positions[at] - min[at % 3]) / size) * COORDINATE_STEPS);
  return {
    corner: min,
    size,
    positions: pack(new Uint16Array(positions.length).map((_, at) => steps(at))),
    triangles: pack(
      new Int32Array(triangles.length).map((_, at) => triangles[at] - (triangles[at - 1] ?? 0)),
    ),
    layers: layers.map(({ per = 'vertex', values, scale }) => ({
      per,
      shades: pack(shadesOf(values, scale)),
      palette: pack(paletteOf(scale)),
    })),
    atoms: owners && atomData(owners),
    arrows: pack(arrowData(view)),
    markers: view.markers ?? [],
    seenFrom: view.seenFrom,
  };
}

/** A surface that the reader can turn. A large one is thinned, and says so. */
export function surfaceView(view: View): Html {
  if (view.mesh.triangles.length === 0) return html``;
  const shown = withinBudget(view);
  const { mesh, layers = [] } = shown;
  const thinned =
    mesh !== view.mesh && `Thinned to ${formatCount(mesh.positions.length / 3)} vertices, with mean values.`;
  const buttons = layers.length > 1 && layers.map(({ name }) => html`<button type="button">${name}</button>`);
  const body = html`<div class="view">${jsonScript('scene', sceneData(shown))}
<div class="stage"><canvas role="img" tabindex="0" aria-label="${view.title}; the arrow keys turn it, and + and − zoom"></canvas><output></output><p>Drag or use the arrow keys to turn; click, then scroll, to zoom</p></div>
<div class="choices">${buttons}</div>${layers.map(({ scale }) => colourBar(scale))}
<div class="save"><a download="${slugOf(view.title)}.png" href="data:,">PNG</a></div></div>`;
  return figure(view.title, body, [view.caption, thinned].filter(Boolean).join(' '));
}
