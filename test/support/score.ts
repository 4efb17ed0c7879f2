/** Scores found features against the truth of a ray-cast scan or of a Fit4CAD part. */
import type { Patch } from './fit4cad.js';

/** A patch with fewer points need not be found. */
const FEWEST_IN_PATCH = 100;

export interface PatchScore {
  /** Recall is `found / wanted`, over the patches of 100 points or more. */
  wanted: number;
  found: number;
  /** Precision is `right / features`, over all features and patches. */
  features: number;
  right: number;
  /** A line for each patch that was missed and each feature that is wrong. */
  notes: string[];
}

/** A feature is right if it is of a patch's kind and shares half of the two's joint points. */
export function scorePatches(
  patches: Patch[],
  features: { shape: { type: string }; indices?: ArrayLike<number> }[],
): PatchScore {
  const patchOf = new Map(patches.flatMap(({ rows }, k) => rows.map((row) => [row, k])));
  const found = new Set<Patch>();
  const wrong = features.flatMap(({ shape, indices }, i) => {
    if (!indices) throw new Error('Scoring patches needs the option `indices`.');
    const shared = patches.map(() => 0);
    for (const row of Array.from(indices)) shared[patchOf.get(row) ?? -1]++;
    const overlaps = patches.map(
      ({ rows }, k) => shared[k] / (rows.length + indices.length - shared[k]),
    );
    const match = patches.find(({ type }, k) => type === shape.type && overlaps[k] >= 0.5);
    if (match) {
      found.add(match);
      return [];
    }
    const most = Math.max(...overlaps);
    const { name, type } = patches[overlaps.indexOf(most)];
    return `wrong: feature ${i}, a ${shape.type} of ${indices.length} points, overlaps ${name}, a ${type}, by ${most.toFixed(2)}`;
  });
  const wanted = patches.filter(({ rows }) => rows.length >= FEWEST_IN_PATCH);
  const missed = wanted
    .filter((patch) => !found.has(patch))
    .map(({ name, type, rows }) => `missed: ${name}, a ${type} of ${rows.length} points`);
  return {
    wanted: wanted.length,
    found: wanted.length - missed.length,
    features: features.length,
    right: features.length - wrong.length,
    notes: [...missed, ...wrong],
  };
}
