/** Scores found features against the truth of a ray-cast scan or of a Fit4CAD part. */
import type { Scene } from '../../data/scanner/scene.js';
import type { Truth } from '../../data/scanner/truth.js';
import {
  angleBetweenLines,
  cross,
  DEGREES_PER_RADIAN,
  dot,
  norm,
  normalize,
  subtract,
  type Vec3,
} from '../../src/math/vector.js';
import type { Patch } from './fit4cad.js';

/** A curved solid with fewer points need not be found. */
const FEWEST_IN_SOLID = 200;

/** The radius of a feature that finds a solid is within the first; of one that is not false, the second. */
const [FOUND_SLACK, FALSE_SLACK] = [0.03, 0.15];

/** The same place: centres within a share of the bend's or sphere's radius, axes of the pipe's. */
const [CENTER_SLACK, AXIS_SLACK, ANGLE_SLACK_DEG] = [0.2, 0.25, 2];

export interface FoundShape {
  type: string;
  radius?: number;
  majorRadius?: number;
  center?: Vec3;
  point?: Vec3;
  axis?: Vec3;
  length?: number;
}

export interface Score {
  /** The curved solids of 200 points or more. */
  wanted: number;
  /** Those that a feature of their kind matches, in the same place and with the radius within 3%. */
  found: number;
  /** Those that just one feature matches so. */
  whole: number;
  /** The curved features that match no solid within 15%. */
  false: number;
  /** A line for each solid that is missed or in pieces, and each false feature. */
  notes: string[];
}

type Curved = Exclude<Truth, { type: 'plane' }>;

/** Each way in which a shape can differ from a solid, as a multiple of what is allowed. */
function differences(shape: FoundShape, solid: Curved, slack: number): Record<string, number> {
  if ('center' in solid) {
    const size = solid.type === 'torus' ? solid.majorRadius : solid.radius;
    return {
      radius: Math.abs(shape.radius / solid.radius - 1) / slack,
      centre: norm(subtract(shape.center, solid.center)) / (CENTER_SLACK * size),
      // This tells apart conduits that bend about one centre.
      bend: Math.abs((shape.majorRadius ?? size) - size) / Math.max(solid.radius, 0.1 * size),
    };
  }
  const span = subtract(solid.end, solid.start);
  const [axis, length, offset] = [normalize(span), norm(span), subtract(shape.point, solid.start)];
  const along = dot(offset, axis);
  // A cone's radius is compared where the feature states it.
  const widening = solid.type === 'cone' ? (solid.endRadius - solid.radius) / length : 0;
  const radius = Math.abs(solid.radius + widening * along);
  return {
    radius: Math.abs(shape.radius / radius - 1) / slack,
    'axis position': norm(cross(offset, axis)) / (AXIS_SLACK * radius),
    'axis direction': (angleBetweenLines(shape.axis, axis) * DEGREES_PER_RADIAN) / ANGLE_SLACK_DEG,
    // They must overlap, which tells apart the equal flanges of one pipe.
    'place along the axis': Math.abs(2 * along - length) / (length + (shape.length ?? Infinity)),
  };
}

/** The worst difference. Up to 1 it is a match. */
function mismatch(shape: FoundShape, solid: Curved, slack: number): [what: string, by: number] {
  if (shape.type !== solid.type) return ['kind', Infinity];
  return Object.entries(differences(shape, solid, slack)).reduce((a, b) => (b[1] <= a[1] ? a : b));
}

/** Names the nearest of some rivals, and what keeps it from matching. */
function nearest(noun: string, mismatches: [what: string, by: number][]): string {
  const least = Math.min(...mismatches.map(([, by]) => by));
  const index = mismatches.findIndex(([, by]) => by === least && by < Infinity);
  if (index < 0) return `no ${noun} is of its kind`;
  return `${noun} ${index} is nearest, with its ${mismatches[index][0]} off by ${least.toPrecision(3)} times the limit`;
}

/** The solids on which most of these points lie. */
function sources({ labels, solids }: Partial<Scene>, indices?: ArrayLike<number>): string {
  if (!labels || !indices) return '';
  const counts = new Map<number, number>();
  for (const row of Array.from(indices))
    counts.set(labels[row], (counts.get(labels[row]) ?? 0) + 1);
  const most = [...counts].sort((a, b) => b[1] - a[1]).slice(0, 3);
  const name = (label: number) => (solids[label] ? `${solids[label].type} ${label}` : 'strays');
  return `; it holds ${most.map(([label, count]) => `${count} points of ${name(label)}`).join(', ')}`;
}

/** With `labels`, and features that have `indices`, the notes say what false features are made of. */
export function scoreScene(
  scene: Pick<Scene, 'solids'> & Partial<Scene>,
  features: { shape: FoundShape; indices?: ArrayLike<number> }[],
): Score {
  const score: Score = { wanted: 0, found: 0, whole: 0, false: 0, notes: [] };
  const title = ({ type, radius }: FoundShape) => `a ${type} of radius ${radius.toPrecision(3)}`;
  scene.solids.forEach((solid, i) => {
    if (solid.type === 'plane' || solid.points < FEWEST_IN_SOLID) return;
    const mismatches = features.map(({ shape }) => mismatch(shape, solid, FOUND_SLACK));
    const pieces = mismatches.flatMap(([, by], k) => (by <= 1 ? k : []));
    const name = `solid ${i}, ${title(solid)} with ${solid.points} points`;
    score.wanted++;
    if (pieces.length > 0) score.found++;
    if (pieces.length === 1) score.whole++;
    else if (pieces.length > 1)
      score.notes.push(`split: ${name}, is features ${pieces.join(', ')}`);
    else score.notes.push(`missed: ${name}; ${nearest('feature', mismatches)}`);
  });
  features.forEach(({ shape, indices }, k) => {
    if (shape.type === 'plane') return;
    const mismatches = scene.solids.map((solid) => mismatch(shape, solid as Curved, FALSE_SLACK));
    if (mismatches.some(([, by]) => by <= 1)) return;
    score.false++;
    score.notes.push(
      `false: feature ${k}, ${title(shape)}; ${nearest('solid', mismatches)}${sources(scene, indices)}`,
    );
  });
  return score;
}

/** Of the runs whose every solid is wanted, those that one reported run gives, solid for solid. */
export function scoreRuns(
  { solids, runs }: Pick<Scene, 'solids' | 'runs'>,
  result: { features: { shape: FoundShape }[]; runs?: { features: number[] }[] },
): { wanted: number; found: number } {
  const gives = (features: number[], members: number[]): boolean =>
    features.length === members.length &&
    features.every(
      (k, i) =>
        mismatch(result.features[k].shape, solids[members[i]] as Curved, FALSE_SLACK)[1] <= 1,
    );
  const wanted = runs.filter((run) => run.solids.every((i) => solids[i].points >= FEWEST_IN_SOLID));
  const found = wanted.filter((run) =>
    result.runs?.some(
      ({ features }) => gives(features, run.solids) || gives(features.toReversed(), run.solids),
    ),
  );
  return { wanted: wanted.length, found: found.length };
}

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
