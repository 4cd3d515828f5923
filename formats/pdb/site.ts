import { distance } from '../../core/geometry.ts';
import type { AtomLabel } from '../atoms.ts';

/** An atom of a deposited structure: a place and a name, with no charge or radius yet. */
export interface AtomSite extends AtomLabel {
  readonly position: readonly [number, number, number];
  readonly altLoc: string;
  readonly occupancy: number;
  /** May be empty. */
  readonly element: string;
  /** e; 0 where the file gives none. */
  readonly formalCharge: number;
  /** Changes where the file ends a molecule: at TER, or with mmCIF's `label_asym_id`. */
  readonly part: string;
}

/** Three rows of a rotation, each followed by its shift in Å. */
export type Operator = readonly number[];

/** Copies of chains that are part of a biological assembly. */
export interface AssemblyGenerator {
  readonly assembly: string;
  /** PDB files list chains, and mmCIF files `label_asym_id`. */
  readonly by: 'chain' | 'part';
  readonly members: readonly string[];
  /** A copy is made for each choice of one operator from every list. The last list acts first. */
  readonly factors: readonly (readonly Operator[])[];
}

/** One model of a PDB or mmCIF file. What few runs need is parsed when it is asked for. */
export interface Deposit {
  readonly sites: readonly AtomSite[];
  generators(): readonly AssemblyGenerator[];
  /** The bonds of each residue by the names of its atoms, with their orders. */
  components(): ReadonlyMap<string, readonly (readonly [string, string, number])[]>;
}

export interface SiteResidue {
  readonly name: string;
  readonly chain: string;
  readonly number: string;
  readonly sites: readonly AtomSite[];
}

/** Only the choice among alternate locations depends on it, so a faulty one counts as full. */
export function parseOccupancy(field: string): number {
  const value = field ? Number(field) : 1;
  return Number.isFinite(value) ? value : 1;
}

export function isHydrogen({ name, element = '' }: { name: string; element?: string }): boolean {
  return element ? /^[HD]$/i.test(element) : /^\d?[HD]/.test(name);
}

/** Runs of consecutive sites of one residue. Alternate locations may give a residue two names. */
function runsOf(sites: readonly AtomSite[]): AtomSite[][] {
  const runs: AtomSite[][] = [];
  sites.forEach((site, at) => {
    const last = sites[at - 1];
    const continues =
      at > 0 &&
      last.residueNumber === site.residueNumber &&
      last.chain === site.chain &&
      last.part === site.part &&
      (last.residueName === site.residueName || site.altLoc !== '' || last.altLoc !== '');
    if (continues) runs[runs.length - 1].push(site);
    else runs.push([site]);
  });
  return runs;
}

/** The largest residues of the Protein Data Bank have a few hundred. */
export const ATOMS_PER_RESIDUE = 2000;
/** Å. No two atoms of an amino acid or a nucleotide are further apart. */
const RESIDUE_WIDTH = 15;
/** Files without chains use a label many times. Only so many of its latest residues are looked at. */
const NAMESAKES = 64;

/** The residues, whose atoms need not follow each other: some programs list all hydrogens last. */
export function groupResidues(sites: readonly AtomSite[]): SiteResidue[] {
  const residues: AtomSite[][] = [];
  const byLabel = new Map<string, AtomSite[][]>();
  for (const run of runsOf(sites)) {
    const [{ residueName, chain, residueNumber, position }] = run;
    const label = `${residueName} ${chain} ${residueNumber}`;
    const namesakes = byLabel.get(label) ?? [];
    const gap = ([first]: AtomSite[]): number => distance(first.position, position);
    const lacksRun = (residue: AtomSite[]): boolean => {
      const names = new Set(residue.map(({ name, altLoc }) => `${name} ${altLoc}`));
      return run.every((site) => !names.has(`${site.name} ${site.altLoc}`) || site.name === 'H');
    };
    const home = namesakes
      .filter((residue) => gap(residue) < RESIDUE_WIDTH && residue.length < ATOMS_PER_RESIDUE)
      .sort((one, other) => gap(one) - gap(other))
      .find(lacksRun);
    if (home) for (const site of run) home.push(site);
    else {
      residues.push(run);
      byLabel.set(label, [...namesakes.slice(1 - NAMESAKES), run]);
    }
  }
  return residues.map(residueOf);
}

export function residueOf(sites: readonly AtomSite[]): SiteResidue {
  const [{ residueName: name, chain, residueNumber: number }] = sites;
  return { name, chain, number, sites };
}
