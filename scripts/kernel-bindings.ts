import { byName, type Declaration, type Field, type Signatures } from './kernel-signatures.ts';

const ARRAYS: Readonly<Record<string, string>> = {
  'Span<f64>': 'Float64Array',
  'Span<f32>': 'Float32Array',
  'Span<i32>': 'Int32Array',
  'Span<u32>': 'Uint32Array',
  'Span<i16>': 'Int16Array',
  'Span<u16>': 'Uint16Array',
  'Span<i8>': 'Int8Array',
  'Span<u8>': 'Uint8Array',
};
const SCALARS: Readonly<Record<string, string>> = {
  f64: 'number',
  f32: 'number',
  i32: 'number',
  u32: 'number',
  bool: 'boolean',
};

/** Byte offsets as AssemblyScript lays out a class: in order, each field aligned to its own size. */
function offsets(fields: readonly Field[]): number[] {
  let end = 0;
  return fields.map(({ type }) => {
    const size = type === 'f64' ? 8 : type === 'bool' ? 1 : 4;
    const offset = Math.ceil(end / size) * size;
    end = offset + size;
    return offset;
  });
}

/** A module's entry: it exports every kernel, and calls one by number on the arguments in memory. */
export function entrySource(folder: string, { kernels, structs }: Signatures): string {
  const from = (file: string): string => `'../../../${file.replace(/\.ts$/, '')}'`;
  const cases = kernels.map(({ name, fields }, id) => {
    const at = offsets(fields);
    const loads = fields.map(({ type }, index) => `, load<${type}>(args, ${at[index]})`);
    return `    case ${id}: ${name}(task${loads.join('')}); break;`;
  });
  return [
    "import { Span } from '../span.as';",
    "export { setThreadIndex } from '../thread.as';",
    folder === 'core' ? "export { failTask, runNextTask, serve } from '../pool.as';" : '',
    ...[...kernels, ...structs].map(({ name, file }) => `import { ${name} } from ${from(file)};`),
    // Exporting keeps each kernel a function of its own, which the engine optimises when it gets hot.
    `export { ${kernels.map(({ name }) => name).join(', ')} };`,
    'export function callKernel(id: i32, task: i32, args: usize): void {',
    '  switch (id) {',
    ...cases,
    '  }',
    '}',
    '',
  ].join('\n');
}

/** The kernels as TypeScript sees them: their argument types, and the layouts that carry them across. */
export function bindingsSource(modules: ReadonlyMap<string, Signatures>): string {
  const distinct = (key: keyof Signatures): Declaration[] => {
    const all = [...modules.values()].flatMap((signatures) => signatures[key]);
    return all.filter((declaration) => byName(all, declaration.name) === declaration);
  };
  const [kernels, structs] = [distinct('kernels'), distinct('structs')];
  const names = [...modules].map(([folder, module]) => [folder, module.kernels.map(({ name }) => name)]);
  const typed = ({ name, file, fields }: Declaration): string[] =>
    fields.map((each) => {
      const type = ARRAYS[each.type] ?? SCALARS[each.type] ?? structs.find((s) => s.name === each.type)?.name;
      if (!type) throw new Error(`${file}: ${name} cannot take ${each.name}: ${each.type} from TypeScript`);
      return `${each.name}: ${type}`;
    });
  const layouts = (declarations: readonly Declaration[]): string[] =>
    declarations.map(({ name, fields }) => {
      const at = offsets(fields);
      const slots = fields.map((each, index) => [
        each.name,
        each.type in ARRAYS ? 'span' : each.type,
        at[index],
      ]);
      return `  ${name}: ${JSON.stringify(slots)},`;
    });
  return [
    '// Written by scripts/build-kernels.ts from the *.as.ts files.',
    'export type Layout = readonly (readonly [name: string, type: string, offset: number])[];',
    ...structs.map((struct) => `export interface ${struct.name} { ${typed(struct).join('; ')} }`),
    `export const MODULES: Record<string, readonly string[]> = ${JSON.stringify(Object.fromEntries(names))};`,
    'export interface KernelArguments {',
    ...kernels.map((kernel) => `  ${kernel.name}: [${typed(kernel).join(', ')}];`),
    '}',
    'export type KernelName = keyof KernelArguments;',
    'export const KERNELS: Record<KernelName, Layout> = {',
    ...layouts(kernels),
    '};',
    'export const STRUCTS: Record<string, Layout> = {',
    ...layouts(structs),
    '};',
    '',
  ].join('\n');
}
