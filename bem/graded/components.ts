// The components of a graded surface. A coarse lattice may miss a thin wall or a small window, so wherever a finer
// one has looked, it decides what is connected.
import { indicesWhere, pick, plus } from '../../core/arrays.ts';
import type { Job } from '../../core/job.ts';
import { Arena } from '../../core/parallel/arena.ts';
import type { Component, Tier } from '../../core/surface.ts';
import { nearestPoints } from '../../treecode/nearest.ts';
import { buildTree } from '../../treecode/tree.ts';

/** The crossings that a tier's lattice joins. */
interface Sheet {
  /** Whether it reaches the end of its tier, and goes on in the next. */
  isOpen: boolean;
  /** Å², and the Å³ behind it: negative around solvent. */
  area: number;
  volume: number;
  /** Some of its crossings, at which to ask the next tier what it belongs to. */
  readonly voters: number[];
}

/** One crossing in so many is a voter. */
const VOTER_STRIDE = 16;
const LOOKUP_LEAF = 32;

function sheetsOf({ patch, shares, ceded }: Tier): Sheet[] {
  const { count, components, positions, normals, weights } = patch.crossings;
  const sheets: Sheet[] = [];
  for (let at = 0; at < count; at++) {
    sheets[components[at]] ??= { isOpen: false, area: 0, volume: 0, voters: [] };
    const sheet = sheets[components[at]];
    if (at % VOTER_STRIDE === 0 || sheet.voters.length === 0) sheet.voters.push(at);
    sheet.isOpen ||= shares[at] + ceded[at] === 0;
    sheet.area += weights[at];
    for (let axis = 0, first = 3 * sheet.voters[0]; axis < 3; axis++)
      sheet.volume +=
        (weights[at] * normals[3 * at + axis] * (positions[3 * at + axis] - positions[first + axis])) / 3;
  }
  return sheets;
}

/** A cavity holds at least a probe. A speck's few crossings may give its tiny volume either sign. */
function isCavity({ isOpen, volume }: Sheet, probe: number): boolean {
  return !isOpen && volume < -(probe ** 3);
}

/**
 * For some crossings of one tier, the crossing of another whose probe lies nearest to theirs. A thin wall may part a
 * cavity from the open solvent, but their probes lie far apart.
 */
async function counterparts(
  job: Job,
  probe: number,
  from: Tier,
  some: ArrayLike<number>,
  to: Tier,
): Promise<Int32Array> {
  if (some.length === 0) return new Int32Array(0);
  using arena = new Arena();
  const probesOf = ({ patch: { crossings } }: Tier): Float64Array =>
    plus(crossings.positions, probe, crossings.normals);
  const tree = await buildTree(job, arena, { positions: probesOf(to) }, LOOKUP_LEAF);
  const weights = arena.f64(to.shares.length).fill(1);
  return (await nearestPoints(job, { tree, weights }, pick(probesOf(from), some, 3))).indices;
}

function commonest(votes: Int32Array): number {
  const counts = new Map<number, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

/** The component of each sheet, given what its voters found. Closed cavities are entered in `components`. */
function nameSheets(
  sheets: readonly Sheet[],
  votes: Int32Array,
  probe: number,
  components: Component[],
): number[] {
  let counted = 0;
  const names = sheets.map(({ voters }) => {
    counted += voters.length;
    return commonest(votes.subarray(counted - voters.length, counted));
  });
  const taken = new Set(names.filter((_, sheet) => sheets[sheet].isOpen));
  for (const [index, sheet] of sheets.entries()) {
    if (!isCavity(sheet, probe)) continue;
    const { cavity, enclosedBy } = components[names[index]];
    const around = cavity ? enclosedBy : names[index];
    // It keeps the number that it had, by which whatever floats in it knows it.
    if (!cavity || taken.has(names[index])) names[index] = components.length;
    taken.add(names[index]);
    components[names[index]] = { area: sheet.area, volume: -sheet.volume, cavity: true, enclosedBy: around };
  }
  return names;
}

export interface Labelling {
  /** Some may have no crossings left. */
  readonly components: readonly Component[];
  /** For each tier, each crossing's index into those. */
  readonly labels: readonly Int32Array[];
}

/** @param coarsest the components of the first of `tiers`, which run from coarse to fine */
export async function labelTiers(
  job: Job,
  tiers: readonly Tier[],
  coarsest: readonly Component[],
  probe: number,
): Promise<Labelling> {
  const components = [...coarsest];
  const labels = [tiers[0].patch.crossings.components.slice()];
  for (const [index, fine] of tiers.slice(1).entries()) {
    const sheets = sheetsOf(fine);
    const own = new Int32Array(fine.shares.length);
    labels.push(own);
    // Without cavities the equations treat all components as one.
    if (!components.some(({ cavity }) => cavity) && !sheets.some((sheet) => isCavity(sheet, probe))) continue;

    const [coarse, coarseLabels] = [tiers[index], labels[index]];
    const voters = sheets.flatMap((sheet) => sheet.voters);
    const votes = (await counterparts(job, probe, fine, voters, coarse)).map((at) => coarseLabels[at]);
    const names = nameSheets(sheets, votes, probe, components);
    own.set(fine.patch.crossings.components.map((sheet) => names[sheet]));

    const blended = indicesWhere(coarseLabels.length, (at) => coarse.shares[at] > 0 && coarse.ceded[at] > 0);
    const isOnePiece =
      names.every((name) => name === names[0]) && blended.every((at) => coarseLabels[at] === names[0]);
    if (isOnePiece) continue;
    const opened = new Map<number, number>();
    (await counterparts(job, probe, coarse, blended, fine)).forEach((twin, at) => {
      const [was, is] = [coarseLabels[blended[at]], own[twin]];
      if (components[was].cavity && is === components[was].enclosedBy && !names.includes(was))
        opened.set(was, is);
      coarseLabels[blended[at]] = is;
    });
    // What is left of a cavity that has turned out to have a window is no closed wall.
    if (opened.size > 0) for (const each of labels) each.set(each.map((label) => opened.get(label) ?? label));
  }
  return { components, labels };
}
