/** The third pass: thinned points about each stem, from below its foot to above its top. */
import type { Control } from '../../base/control.js';
import type { Cloud } from '../../cloud/cloud.js';
import { forEachBlock } from '../../cloud/derive.js';
import { joinRows } from '../../cloud/rows.js';
import { Reservoirs } from './reservoirs.js';
import type { StemSeed } from './seeds.js';
import { pointAtZ, Tubes, type Segment } from './tubes.js';

/** A corridor is wider than its stem by this much, and more with distance, as stems bend. */
const MARGIN = { least: 0.25, growth: 0.12, most: 2 };
/** It is thinned in slabs, which are short up to this height, to keep the most points there. */
const SLABS = { short: 0.25, upTo: 3, long: 1 };
const SLAB_POINTS = 2500;
/** It starts this far below the ground, in case that is not the stem's foot. */
const BELOW_GROUND = 2;

export interface Site {
  seed: StemSeed;
  /** The z of the ground, and of the highest point nearby. */
  ground: number;
  top: number;
}

/** A function that gives the points about each site, by its place in the list. */
export async function gatherCorridors(
  cloud: Cloud,
  sites: Site[],
  control: Control,
): Promise<(site: number) => Float64Array> {
  let count = 0;
  const slabs = sites.map((site) =>
    slabsOf(site).map(({ low, high, reach }) => ({ low, high, reach, bin: count++ })),
  );
  const tubes = new Tubes(slabs.flat(), MARGIN.most / 2, SLABS.long / 2);
  const bins = new Reservoirs(SLAB_POINTS);
  await forEachBlock(cloud, control, 'gathering the stems', (rows) =>
    tubes.forEachInside(rows, ({ bin }, row) =>
      bins.add(bin, rows[3 * row], rows[3 * row + 1], rows[3 * row + 2]),
    ),
  );
  return (site) => joinRows(slabs[site].map(({ bin }) => bins.rows(bin)));
}

function slabsOf({ seed: { shape }, ground, top }: Site): Segment[] {
  const slabs: Segment[] = [];
  for (let z = ground - BELOW_GROUND; z < top;) {
    const next = z + (z < ground + SLABS.upTo ? SLABS.short : SLABS.long);
    const margin = MARGIN.least + MARGIN.growth * Math.abs(z - shape.point[2]);
    const reach = 1.5 * shape.radius + Math.min(MARGIN.most, margin);
    slabs.push({ low: pointAtZ(shape, z), high: pointAtZ(shape, next), reach });
    z = next;
  }
  return slabs;
}
