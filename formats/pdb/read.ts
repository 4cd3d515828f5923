import { InputError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { parseCoordinate } from '../atoms.ts';
import { forEachLine, quote } from '../text/lines.ts';
import type { ModelText } from '../text/models.ts';
import type { Deferred } from '../text/source.ts';
import { generatorsOfRemarks } from './assembly.ts';
import { type AtomSite, type Deposit, parseOccupancy } from './site.ts';

/** Serial numbers of six digits reach into the record name. */
export const ATOM_RECORD = /^(?:ATOM[ \d]{2}|HETATM)/i;
const COORDINATE_COLUMN = /^ *[-+]?\d*\.\d+ *$|\*\*|nan/i;
const THREE_COORDINATES = /(?:\d\.\d{3}[^.]{1,8}){2}\.\d{3}/;
const NOT_ATOMS = /^(?:REMARK|CRYST1|ORIGX|SCALE|MTRIX|SIGATM|TVECT|JRNL|TITLE|USER|#)/i;
const BEFORE_LONG_CHAIN =
  /^(?:ALA|GLY|SER|THR|VAL|LEU|ILE|PRO|PHE|TRP|MET|ASN|GLN|HOH| {2}[ACGU]| D[ACGT])\w$/;
const END_OF_COORDINATES = 54;

function siteOf(content: string, part: string): AtomSite {
  const columns = [30, 38, 46].map((start) => content.slice(start, start + 8));
  if (content.length < END_OF_COORDINATES && !content.includes('\t')) {
    throw new InputError(
      'the line ends before column 54, where z ends: it is cut short or has lost its columns',
    );
  }
  if (
    content.includes('\t') ||
    /[\d-]/.test(content[29]) ||
    !columns.every((column) => COORDINATE_COLUMN.test(column))
  ) {
    throw new InputError(
      'x, y and z are not in columns 31 to 54, as a PDB file has them; write the file again',
    );
  }
  const [x, y, z] = columns.map((column, axis) => parseCoordinate(column.trim(), axis));
  const element = content.slice(76, 78).trim();
  return {
    name: content.slice(12, 16).trim(),
    altLoc: content[16].trim(),
    residueName: content[20] === ' ' ? content.slice(17, 20).trim() : content.slice(17, 21),
    // CHARMM and NAMD name a segment in place of the chain.
    chain: content[21].trim() || content.slice(72, 76).trim(),
    residueNumber: content.slice(22, 27).trim(),
    position: [x, y, z],
    occupancy: parseOccupancy(content.slice(54, 60).trim()),
    element: /^[a-z]+$/i.test(element) ? element : '',
    formalCharge: Number(/^(\d)([-+])$/.exec(content.slice(78, 80))?.slice(1).reverse().join('') ?? 0),
    part,
  };
}

/**
 * Column 21 holds the fourth letter of a residue's name (HISH), or the first of a chain's (ALAAB). It is the chain's
 * where it also follows a residue that no program gives a fourth letter.
 */
function withLongChains(sites: AtomSite[]): AtomSite[] {
  const chainOf = ({ residueName, chain }: AtomSite): string => residueName.slice(3) + chain;
  const chains = new Set(
    sites
      .filter(({ residueName, chain }) => chain.length === 1 && BEFORE_LONG_CHAIN.test(residueName))
      .map(chainOf),
  );
  return sites.map((site) => {
    if (site.residueName.length < 4) return site;
    if (!chains.has(chainOf(site))) return { ...site, residueName: site.residueName.trim() };
    return { ...site, residueName: site.residueName.slice(0, 3).trim(), chain: chainOf(site) };
  });
}

/** The atoms of one model of a PDB file. */
export async function readSites(job: Job, { passages, warnings }: ModelText): Promise<AtomSite[]> {
  const sites: AtomSite[] = [];
  let part = '';
  const visit = (written: string, line: number): void => {
    // As text from a web page has them. Each keeps its column.
    const content = written.replaceAll('\u00a0', ' ').replaceAll('\u2212', '-');
    if (ATOM_RECORD.test(content)) sites.push(siteOf(content, part));
    else if (NOT_ATOMS.test(content)) return;
    else if (THREE_COORDINATES.test(content)) {
      if (/^\s*(?:ATOM|HETATM)\b/i.test(content))
        throw new InputError(
          'an indent or tabs have moved the atom out of the columns of a PDB file; write the file again',
        );
      throw new InputError(
        `atom data stands under the record name ${quote(content.slice(0, 6))}; write ATOM or HETATM in the columns of a PDB file`,
      );
    } else if (/^TER/i.test(content)) part = String(line);
    else if (/^\s*<(?:!doctype|html|\?xml)/i.test(content)) {
      throw new InputError('this is an HTML or XML page, not a PDB file; the download may have failed');
    }
  };
  for (const { text, firstLine } of passages) {
    await job.checkpoint();
    forEachLine(text, visit, firstLine);
  }
  if (sites.length === 0)
    throw new InputError('there are no ATOM or HETATM records; check the command that wrote the file');
  for (const warning of warnings) job.warn(warning);
  return withLongChains(sites);
}

/** The models of a PDB file. The header stands with the first, and holds for all. */
export async function* pdbModels(
  job: Job,
  models: AsyncIterable<ModelText>,
): AsyncGenerator<Deferred<Deposit>> {
  let header: ModelText | undefined;
  const remarks = (): string[] =>
    header?.passages.flatMap(({ text }) => text.match(/^REMARK 350.*/gm) ?? []) ?? [];
  for await (const model of models) {
    header ??= model;
    yield async () => ({
      sites: await readSites(job, model),
      generators: () => generatorsOfRemarks(remarks()),
      components: () => new Map(),
    });
  }
}
