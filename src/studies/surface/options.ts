import { InputError } from '../../../core/errors.ts';
import { MESH_FORMATS } from '../../../formats/mesh/table.ts';
import { formatOf } from '../../io/paths.ts';
import { marginOptions, spacing, spacingOptions } from '../../options/accuracy.ts';
import { inputFiles, list, outputFiles, toggle } from '../../options/kinds.ts';
import { surfaceOptions } from '../../options/model.ts';
import type { OptionGroup, ValuesOf } from '../../options/option.ts';
import { PART_FORMATS, reportOptions } from '../../options/output.ts';
import { commonOptions } from '../shared/study.ts';

export const surfaceStudyOptions = {
  ...spacingOptions,
  spacings: {
    kind: list(spacing, { max: 32, distinct: true }),
    placeholder: 'H,H,…',
    help: 'set our meshes at these spacings side by side, Å',
    conflicts: ['spacing'],
  },
  ...surfaceOptions,
  mesh: {
    kind: inputFiles,
    placeholder: 'FILE',
    help: "judge this mesh instead of ours: .off, .obj, .ply, or MSMS's .vert and .face; repeat it, or add --spacings, to set meshes side by side",
  },
  minimal: {
    kind: toggle,
    help: 'take the minimal molecular surface, found by geometric flow, and hold it against ours',
    conflicts: ['mesh', 'improve', 'margin', 'atomAreas'],
  },
  improve: { kind: toggle, help: 'collapse, flip and relax the triangles, keeping them on the surface' },
  out: {
    kind: outputFiles([...Object.keys(MESH_FORMATS), '.eses', ...PART_FORMATS]),
    placeholder: 'FILE',
    help: "write the mesh (.ply, .obj, .off, .stl; .vert for MSMS's pair), the ESES program's grid files (a folder, .eses), the tables (.tex; .csv, where those of one mesh lie beside the atoms' areas) or the figures (.svg); may be repeated",
  },
  margin: {
    ...marginOptions.margin,
    help: 'lay the grid as the ESES program does, from this many Å outside the molecule',
  },
  atomAreas: { kind: toggle, help: "add each atom's area to the JSON" },
  ...reportOptions,
  ...commonOptions,
} satisfies OptionGroup;

export type SurfaceRequest = ValuesOf<typeof surfaceStudyOptions>;

/** A given mesh, or ours at a spacing. A given one is sampled at that spacing. */
export interface MeshChoice {
  readonly spacing: number;
  readonly file?: string;
}

/** Ours from coarse to fine, then those given. The last is the result's own. */
export function meshChoices({ spacing: single, spacings, mesh = [] }: SurfaceRequest): MeshChoice[] {
  const own = spacings?.toSorted((a, b) => b - a) ?? (mesh.length > 0 ? [] : [single]);
  return [
    ...own.map((each) => ({ spacing: each })),
    ...mesh.map((file) => ({ file, spacing: own.at(-1) ?? single })),
  ];
}

export function requireCoherent(options: SurfaceRequest): void {
  const { minimal, mesh, margin, out = [] } = options;
  const isOfGrid = out.some((file) => ['.eses', '.csv'].includes(formatOf(file)));
  const file = out.find((each) => !PART_FORMATS.includes(formatOf(each)));
  if (file && meshChoices(options).length > 1)
    throw new InputError(
      'of several meshes --out writes tables and figures only; give one --mesh or one --spacing',
      { file },
    );
  if (minimal && isOfGrid && meshChoices(options).length === 1)
    throw new InputError('--minimal has no grid files and no areas by atom; give --out a mesh, such as .ply');
  if (mesh && margin !== undefined && !isOfGrid && !options.spacings)
    throw new InputError(
      '--margin lays a grid, which --mesh does not use; leave it out, or add --out FOLDER.eses',
    );
}
