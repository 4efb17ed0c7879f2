/**
 * A forest plot in, a tree list out, in four passes: the ground, the seeds of stems, the points
 * about each, and their count. None holds more than a fixed number of points.
 */
import { checkpoint, type Control } from '../../base/control.js';
import { inOrder, threadsFor, type Task } from '../../base/threads/in-order.js';
import type { Cloud } from '../../cloud/cloud.js';
import { cropCloud, forEachBlock } from '../../cloud/derive.js';
import { droppedFrom } from '../../cloud/kept.js';
import { rangeOf } from '../../math/statistics.js';
import { bandBlocks } from './bands.js';
import { Squares } from './cells.js';
import { checkHeights, surveyColumns, TALL_SHARE, TALLEST_TREE, type Column } from './columns.js';
import { gatherCorridors } from './corridors.js';
import { distinctSeeds, distinctStems } from './distinct.js';
import { groundOf, LEVEL_GROUND, type Ground } from './ground.js';
import { labeller, type Labels } from './labels.js';
import { measureStem, type Measured, type StemJob } from './measure.js';
import { seedsIn, type StemSeed } from './seeds.js';
import { pointAtZ } from './tubes.js';
import type { Stems, StemsSettings } from './types.js';
import { plotWarnings } from './warnings.js';

const BREAST_HEIGHT = 1.3;
/** A stem's top is looked for up to the highest point within this distance of its foot. */
const CROWN_REACH = 3;
/** About what a block or a stem takes. */
const TASK_MILLISECONDS = 20;

/** A tree list, with what files and reports need beside it. */
export interface LabelledStems {
  result: Stems;
  /** The cloud that was searched, after `crop`. */
  cloud: Cloud;
  /** Of each stem: the points about breast height, across its axis and from its centre. */
  slices: Float64Array[];
  label(rows: Float64Array): Labels;
}

export async function stemsIn(given: Cloud, settings: StemsSettings): Promise<LabelledStems> {
  const { crop, breastHeight = BREAST_HEIGHT } = settings;
  const cloud = crop ? await cropCloud(given, crop, settings) : given;
  const survey = await surveyColumns(cloud, settings);
  const ground = settings.normalized ? LEVEL_GROUND : groundOf(survey, breastHeight);
  const seeds = await findSeeds(cloud, ground, settings);
  const tallest = rangeOf(survey.columns.map(({ lowest, top }) => top - lowest[2]))[1];
  const followed = await followSeeds(
    cloud,
    seeds,
    { ground, columns: survey.columns, breastHeight },
    settings,
  );
  const found = distinctStems(followed, tallest);
  if (found.length === 0) checkHeights(survey.columns, TALL_SHARE.treeless);
  found.sort(({ stem: a }, { stem: b }) => a.position[0] - b.position[0]);

  const stems = found.map(({ stem }) => stem);
  const label = labeller(found);
  await forEachBlock(cloud, settings, 'counting points', (rows) => {
    for (const place of label(rows).stems) if (place >= 0) stems[place].points++;
  });
  const isAfloat = 2 * found.filter(({ isGrounded }) => isGrounded).length < found.length;
  const result: Stems = {
    points: survey.points,
    dropped: droppedFrom(cloud, survey.points),
    breastHeight,
    groundFrom: ground.from === 'points' && isAfloat ? 'stems' : ground.from,
    basalArea: stems.reduce((sum, { dbh }) => sum + (Math.PI / 4) * (dbh ?? 0) ** 2, 0),
    stems,
    warnings: [...(cloud.warnings ?? [])],
  };
  result.warnings.push(...plotWarnings(result, survey.columns));
  return { result, cloud, slices: found.map(({ slice }) => slice), label };
}

async function findSeeds(cloud: Cloud, ground: Ground, control: Control): Promise<StemSeed[]> {
  const { count, blockAt } = await bandBlocks(cloud, ground, control);
  const found = await allOf(
    { name: 'seeds', run: seedsIn },
    count,
    blockAt,
    'finding stems',
    control,
  );
  return distinctSeeds(found.flat());
}

/** The task's outputs in order, from as many threads as pay. */
async function allOf<Input, Output>(
  task: Task<Input, Output>,
  count: number,
  inputAt: (index: number) => Input,
  stage: string,
  control: Control,
): Promise<Output[]> {
  const threads = await threadsFor(control, count, count * TASK_MILLISECONDS);
  const outputs: Output[] = [];
  await checkpoint(control, stage, 0);
  for await (const output of inOrder(task, count, inputAt, threads)) {
    await checkpoint(control, stage, outputs.push(output) / count);
  }
  return outputs;
}

async function followSeeds(
  cloud: Cloud,
  seeds: StemSeed[],
  { ground, columns, breastHeight }: { ground: Ground; columns: Column[]; breastHeight: number },
  control: Control,
): Promise<Measured[]> {
  const tops = new Squares<number>(CROWN_REACH);
  for (const { lowest, top } of columns) tops.add(lowest[0], lowest[1], top);
  const sites = seeds
    .map((seed) => {
      const { point } = seed.shape;
      const [x, y] = pointAtZ(seed.shape, ground.heightAt(point[0], point[1]));
      const patch = ground.patchAt(x, y);
      const [, highest] = rangeOf(tops.near(x, y, CROWN_REACH));
      const top = Math.min(highest, patch.height + TALLEST_TREE);
      return { seed, patch, ground: patch.height, top };
    })
    .filter(({ top }) => Number.isFinite(top));
  if (sites.length === 0) return [];

  const rowsAbout = await gatherCorridors(cloud, sites, control);
  const jobAt = (i: number): StemJob => ({ ...sites[i], rows: rowsAbout(i), breastHeight });
  const task = { name: 'stem', run: measureStem };
  const found = await allOf(task, sites.length, jobAt, 'measuring stems', control);
  return found.filter((measured) => measured !== null);
}
