import {
  type ClassDeclaration,
  type FieldDeclaration,
  type FunctionDeclaration,
  NodeKind,
  Parser,
  type TypeNode,
} from 'assemblyscript';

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

function byName(declarations: readonly Declaration[], wanted: string): Declaration | undefined {
  const [first, second] = declarations.filter(({ name }) => name === wanted);
  if (second) throw new Error(`${wanted} is declared in both ${first.file} and ${second.file}`);
  return first;
}

/** Finds the kernels, and the structs that they take, in AssemblyScript sources. */
export function readSignatures(sources: ReadonlyMap<string, string>): Signatures {
  const kernels: Declaration[] = [];
  const classes: Declaration[] = [];
  for (const [file, text] of sources) {
    const parser = new Parser();
    parser.parseFile(text, file, true);
    for (const statement of parser.sources[0].statements) {
      if (statement.kind === NodeKind.FunctionDeclaration && /^export /.test(statement.range.toString())) {
        const { name, signature } = statement as FunctionDeclaration;
        const [first, ...fields] = signature.parameters.map((each) => field(each.name.text, each.type));
        if (first?.name === 'task' || first?.name === '_task')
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
  for (const { name } of kernels) byName(kernels, name);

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
