/** The second pass: thinned points of a few bands of height, in which stems are looked for. */
import type { Control } from '../../base/control.js';
import type { Cloud } from '../../cloud/cloud.js';
import { forEachBlock } from '../../cloud/derive.js';
import { joinRows } from '../../cloud/rows.js';
import { Cells } from './cells.js';
import { heightOn, type Ground } from './ground.js';
import { isOnEarth, Reservoirs } from './reservoirs.js';
import { BAND_HEIGHT } from './upright.js';

/** The lowest band lies about 1.3 m. Those above find stems that shrubs hide there. */
const LOWEST = 0.7;
const BANDS = 3;
/** Points are thinned within tiles of this side, to this many a band. */
const TILE = 0.5;
const TILE_POINTS = 2000;
/** In tiles. The plot is searched in blocks, each with a margin that holds the widest stem. */
const BLOCK = 24;
const MARGIN = 4;

/** One band of one block. */
export interface Block {
  /** Its low corner and its side, margin included. */
  x: number;
  y: number;
  size: number;
  margin: number;
  /** The side of its own part, within the margin. */
  own: number;
  points: Float64Array;
  /** The same points from that corner, with z from the bottom of the band. */
  local: Float64Array;
  /** The ground's slopes along x and y under each point, in rows of three. */
  slopes: Float32Array;
}

export async function bandBlocks(
  cloud: Cloud,
  ground: Ground,
  control: Control,
): Promise<{ count: number; blockAt(index: number): Block }> {
  const tiles = new Cells();
  const bins = new Reservoirs(TILE_POINTS);
  await forEachBlock(cloud, control, 'slicing the plot', (rows) => {
    for (let at = 0; at < rows.length; at += 3) {
      const x = rows[at];
      const y = rows[at + 1];
      const z = rows[at + 2];
      if (!isOnEarth(x, y, z)) continue;
      const band = Math.floor((z - ground.heightAt(x, y) - LOWEST) / BAND_HEIGHT);
      if (!(band >= 0 && band < BANDS)) continue;
      bins.add(tiles.add(Math.floor(x / TILE), Math.floor(y / TILE), band), x, y, z);
    }
  });

  const blocks = new Cells();
  for (let tile = 0; tile < tiles.count; tile++) {
    const [i, j, band] = tiles.keys.subarray(3 * tile);
    blocks.add(Math.floor(i / BLOCK), Math.floor(j / BLOCK), band);
  }
  const blockAt = (block: number): Block => {
    const [i, j, band] = blocks.keys.subarray(3 * block);
    const reach = BLOCK / 2 + MARGIN;
    const members = tiles.around((i + 0.5) * BLOCK, (j + 0.5) * BLOCK, reach, band);
    const points = joinRows(members.map((tile) => bins.rows(tile)));
    const [x, y] = [i, j].map((index) => (index * BLOCK - MARGIN) * TILE);
    const local = new Float64Array(points.length);
    const slopes = new Float32Array(points.length);
    for (let at = 0; at < points.length; at += 3) {
      const patch = ground.tileAt(points[at], points[at + 1]);
      const height = points[at + 2] - heightOn(patch, points[at], points[at + 1]);
      slopes[at] = patch.slopeX;
      slopes[at + 1] = patch.slopeY;
      local[at] = points[at] - x;
      local[at + 1] = points[at + 1] - y;
      local[at + 2] = height - LOWEST - band * BAND_HEIGHT;
    }
    const size = (2 * reach + 1) * TILE;
    return { x, y, size, margin: MARGIN * TILE, own: BLOCK * TILE, points, local, slopes };
  };
  return { count: blocks.count, blockAt };
}
