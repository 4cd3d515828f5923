import type { ClassDeclaration, FieldDeclaration, FunctionDeclaration, TypeNode } from 'assemblyscript';

export interface Field {
  readonly name: string;
  readonly type: string;
}

export interface Declaration {
  readonly name: string;
  readonly file: string;
  readonly fields: readonly Field[];
}

export interface Signatures {
  /** Functions whose first parameter is `task`; their fields are the other parameters. */
  readonly kernels: readonly Declaration[];
  /** The classes that kernels take, directly or through one another. */
  readonly structs: readonly Declaration[];
}

function field(name: string, type: TypeNode | null): Field {
  return { name, type: type?.range.toString().replace(/\s+/g, ' ') ?? '' };
}

/** The declaration of this name, which must be that of one file only. */
export function byName(declarations: readonly Declaration[], wanted: string): Declaration | undefined {
  const [first, ...rest] = declarations.filter(({ name }) => name === wanted);
  const second = rest.find(({ file }) => file !== first.file);
  if (second) throw new Error(`${wanted} is declared in both ${first.file} and ${second.file}`);
  return first;
}

/** Finds the kernels of `folder`, and the structs that they take, in AssemblyScript sources. */
export async function readSignatures(
  folder: string,
  sources: ReadonlyMap<string, string>,
): Promise<Signatures> {
  const { NodeKind, Parser } = await import('assemblyscript');
  const kernels: Declaration[] = [];
  const classes: Declaration[] = [];
  for (const [file, text] of sources) {
    const parser = new Parser();
    parser.parseFile(text, file, true);
    for (const statement of parser.sources[0].statements) {
      if (statement.kind === NodeKind.FunctionDeclaration && /^export /.test(statement.range.toString())) {
        const { name, signature } = statement as FunctionDeclaration;
        const [first, ...fields] = signature.parameters.map((each) => field(each.name.text, each.type));
        if (file.startsWith(`${folder}/`) && /^_?task$/.test(first?.name ?? ''))
          kernels.push({ name: name.text, file, fields });
      } else if (statement.kind === NodeKind.ClassDeclaration) {
        const { name, members } = statement as ClassDeclaration;
        const fields = members
          .filter((member) => member.kind === NodeKind.FieldDeclaration)
          .map((member) => field(member.name.text, (member as FieldDeclaration).type));
        classes.push({ name: name.text, file, fields });
      }
    }
  }

  const structs = new Set<Declaration>();
  const collect = ({ fields }: Declaration): void => {
    for (const { type } of fields) {
      const struct = byName(classes, type);
      if (!struct || structs.has(struct)) continue;
      structs.add(struct);
      collect(struct);
    }
  };
  kernels.forEach(collect);
  return { kernels, structs: [...structs] };
}
