import { InputError } from '../../../core/errors.ts';
import { forEachLine, quote } from '../text/lines.ts';
import { checkMeshCount, parseWhole } from './builder.ts';

export interface PlyType {
  readonly bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

export interface PlyProperty {
  readonly name: string;
  readonly type: PlyType;
  /** Of a list's length. */
  readonly countType?: PlyType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

export interface PlyHeader {
  readonly format: string;
  readonly elements: readonly PlyElement[];
  readonly lineCount: number;
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'];

/** Each under its old name and its new one. */
const TYPES: readonly (PlyType & { readonly names: readonly string[] })[] = [
  { names: ['char', 'int8'], bytes: 1, read: (view, at) => view.getInt8(at) },
  { names: ['uchar', 'uint8'], bytes: 1, read: (view, at) => view.getUint8(at) },
  { names: ['short', 'int16'], bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  { names: ['ushort', 'uint16'], bytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  { names: ['int', 'int32'], bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  { names: ['uint', 'uint32'], bytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  { names: ['float', 'float32'], bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  { names: ['double', 'float64'], bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
];

function typeNamed(name = ''): PlyType {
  const type = TYPES.find(({ names }) => names.includes(name));
  if (!type) throw new InputError(`${quote(name)} is not a type of PLY`);
  return type;
}

function propertyOf(fields: readonly string[]): PlyProperty {
  if (fields[0] !== 'list') return { type: typeNamed(fields[0]), name: fields[1] };
  return { countType: typeNamed(fields[1]), type: typeNamed(fields[2]), name: fields[3] };
}

export function parsePlyHeader(text: string): PlyHeader {
  const elements: PlyElement[] = [];
  let format = '';
  const nextLine = forEachLine(text, (content) => {
    const [keyword, ...fields] = content.trim().split(/\s+/);
    if (keyword === 'format') format = fields[0] ?? '';
    else if (keyword === 'element') {
      const count = checkMeshCount(parseWhole(fields[1], "the element's count"), 'elements');
      elements.push({ name: fields[0], count, properties: [] });
    } else if (keyword === 'property') {
      if (elements.length === 0) throw new InputError('a property comes before any element');
      elements[elements.length - 1].properties.push(propertyOf(fields));
    }
  });
  if (!FORMATS.includes(format))
    throw new InputError(`the format must be one of ${FORMATS.join(', ')}, found ${quote(format)}`);
  return { format, elements, lineCount: nextLine - 1 };
}
