// What the tables of a PDBx entry mean, whether they come as text or as BinaryCIF.
import { InputError } from '../../core/errors.ts';
import { checkAtomCount, parseCoordinate } from '../atoms.ts';
import { parseNumber } from '../text/numbers.ts';
import { factorsOf } from './assembly.ts';
import type { RowReader } from './cif-text.ts';
import { type AssemblyGenerator, type AtomSite, type Deposit, parseOccupancy } from './site.ts';

/** A number may carry its standard uncertainty: "12.345(6)". */
const UNCERTAINTY = /(?<=[\d.])\(\d+\)(?=e|$)/i;

/** Where each item of a site may stand. Authors' names come first, as they are those of the PDB file. */
const ITEMS = {
  name: ['auth_atom_id', 'label_atom_id'],
  residueName: ['auth_comp_id', 'label_comp_id'],
  chain: ['auth_asym_id', 'label_asym_id'],
  number: ['auth_seq_id', 'label_seq_id'],
  insertion: ['pdbx_pdb_ins_code'],
  altLoc: ['label_alt_id'],
  occupancy: ['occupancy'],
  element: ['type_symbol'],
  formalCharge: ['pdbx_formal_charge'],
  part: ['label_asym_id'],
  model: ['pdbx_pdb_model_num'],
  group: ['group_pdb'],
  x: ['cartn_x'],
  y: ['cartn_y'],
  z: ['cartn_z'],
};
type Item = keyof typeof ITEMS;
const REQUIRED = ['x', 'y', 'z', 'name', 'residueName', 'number'] as const;

/** The other tables that are read, and their items. */
const TABLES = new Map([
  ['pdbx_struct_assembly_gen', ['assembly_id', 'oper_expression', 'asym_id_list']],
  [
    'pdbx_struct_oper_list',
    ['id', ...[1, 2, 3].flatMap((i) => [...[1, 2, 3].map((j) => `matrix[${i}][${j}]`), `vector[${i}]`])],
  ],
  ['chem_comp_bond', ['comp_id', 'atom_id_1', 'atom_id_2', 'value_order']],
]);
const ORDERS = new Map(Object.entries({ doub: 2, trip: 3, arom: 1.5, delo: 1.5 }));

/** The items of a category that an entry is read from. */
export const itemsRead = (category: string): readonly string[] =>
  category === 'atom_site' ? Object.values(ITEMS).flat() : (TABLES.get(category) ?? []);

const plain = (text: string): string => (text.includes('(') ? text.replace(UNCERTAINTY, '') : text);

export class Entry {
  /** Whole models that wait to be taken. */
  readonly models: Deposit[] = [];
  #sites: AtomSite[] = [];
  #model = '';
  readonly #modelsSeen = new Set<string>();
  readonly #rows = new Map<string, string[][]>();

  open(category: string, items: readonly string[]): RowReader | undefined {
    if (category === 'atom_site') return this.#openSites(items);
    const columns = TABLES.get(category)?.map((item) => items.indexOf(item));
    if (!columns) return undefined;
    const rows = this.#rows.get(category) ?? [];
    this.#rows.set(category, rows);
    return (row) => checkAtomCount(rows.push(columns.map((column) => row[column] ?? '')));
  }

  #openSites(items: readonly string[]): RowReader {
    if (this.#sites.length > 0)
      throw new InputError('a second structure starts here; keep one data block in the file');
    const absent = REQUIRED.find((item) => !ITEMS[item].some((tag) => items.includes(tag)));
    if (absent)
      throw new InputError(`the atom table has no _atom_site.${ITEMS[absent].at(-1)}; write the file again`);
    const columns = Object.fromEntries(
      Object.entries(ITEMS).map(([item, tags]) => [
        item,
        tags.map((tag) => items.indexOf(tag)).filter((column) => column >= 0),
      ]),
    );
    return (row) =>
      this.#addSite((item) => {
        for (const column of columns[item]) if (row[column]) return row[column];
        return '';
      });
  }

  #addSite(value: (item: Item) => string): void {
    if (!/^(?:ATOM|HETATM|)$/i.test(value('group'))) {
      throw new InputError(
        'a row of the atom table, here or just above, has too few or too many values; write the file again',
      );
    }
    const coordinate = (item: Item, axis: number): number => parseCoordinate(plain(value(item)), axis);
    const site: AtomSite = {
      name: value('name'),
      residueName: value('residueName'),
      residueNumber: value('number') + value('insertion'),
      chain: value('chain'),
      altLoc: value('altLoc'),
      element: value('element'),
      formalCharge: /^[-+]?\d$/.test(value('formalCharge')) ? Number(value('formalCharge')) : 0,
      part: value('part'),
      occupancy: parseOccupancy(plain(value('occupancy'))),
      position: [coordinate('x', 0), coordinate('y', 1), coordinate('z', 2)],
    };
    if (value('model') !== this.#model) this.#startModel(value('model'));
    checkAtomCount(this.#sites.push(site));
  }

  #startModel(model: string): void {
    if (this.#modelsSeen.has(model))
      throw new InputError('the rows of the models are mixed; sort them by model');
    this.#modelsSeen.add(model);
    this.#model = model;
    if (this.#sites.length > 0) this.#endModel();
  }

  #generators(): AssemblyGenerator[] {
    const operators = new Map(
      this.#rows
        .get('pdbx_struct_oper_list')
        ?.map(([id, ...numbers]) => [
          id,
          numbers.map((text) => parseNumber(text, 'a number of an operator')),
        ]),
    );
    return (this.#rows.get('pdbx_struct_assembly_gen') ?? []).map(([assembly, expression, members]) => ({
      assembly,
      by: 'part',
      members: members.split(/[\s,]+/),
      factors: factorsOf(expression, operators),
    }));
  }

  #components(): ReturnType<Deposit['components']> {
    const components = new Map<string, [string, string, number][]>();
    for (const [component, one, other, order] of this.#rows.get('chem_comp_bond') ?? []) {
      const bonds = components.get(component) ?? [];
      bonds.push([one, other, ORDERS.get(order.toLowerCase().slice(0, 4)) ?? 1]);
      components.set(component, bonds);
    }
    return components;
  }

  #endModel(): void {
    this.models.push({
      sites: this.#sites,
      generators: () => this.#generators(),
      components: () => this.#components(),
    });
    this.#sites = [];
  }

  /** Ends the last model. */
  finish(): void {
    if (this.#sites.length === 0)
      throw new InputError('there is no table of atoms (_atom_site); give the mmCIF file of the coordinates');
    this.#endModel();
  }
}
