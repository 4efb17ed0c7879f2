/** Seeded, ray-cast scenes with their truth: `scene('rack', 1)`, in metres and with z up. */
import type { Vec3 } from '../../src/math/vector.js';
import { cast } from './cast.js';
import { cartons, room, tabletop } from './indoors.js';
import { bank, coil, conduits, elbows, fittings, posts, rack, tray } from './pipework.js';
import { Site } from './site.js';
import { garage, road, street } from './streets.js';
import type { Run, Truth } from './truth.js';
import { tanks, targets } from './vessels.js';

const LAYOUTS = {
  ...{ rack, bank, tray, conduits, elbows, coil, fittings, posts, tanks, targets },
  ...{ street, garage, tabletop },
  ...{ room, road, cartons },
};

export type Layout = keyof typeof LAYOUTS;
export const LAYOUT_NAMES = Object.keys(LAYOUTS) as Layout[];

export interface Scene {
  points: Float64Array;
  /** For each point its index in `solids`, or `STRAY`. */
  labels: Int32Array;
  /** With how many points each has, which may be none. */
  solids: (Truth & { points: number })[];
  /** Those with an elbow. */
  runs: Run[];
  stations: Vec3[];
  /** The standard deviation of a range; for a depth camera, at what it looks at. */
  noise: number;
}

/** The share of the rays that are cast first, to learn how many return. */
const TRIAL_DENSITY = 0.02;

/** Has about `count` points; without it, what its scanners give: 20,000 to 600,000. */
export function scene(layout: Layout, seed: number, count?: number): Scene {
  // Layouts would otherwise share their noise and stations, seed by seed.
  const site = new Site([...layout].reduce((hash, c) => (31 * hash + c.charCodeAt(0)) | 0, seed));
  LAYOUTS[layout](site);
  const { solids, scanners, runs, noise } = site;
  const scan = (density: number) => cast(solids, scanners, { seed, density });
  const { points, labels, counts } = scan(
    count ? (TRIAL_DENSITY * count) / scan(TRIAL_DENSITY).labels.length : 1,
  );
  return {
    points,
    labels,
    solids: solids.map(({ truth }, i) => ({ ...(truth as Truth), points: counts[i] })),
    runs,
    stations: scanners.map(({ origin }) => origin),
    noise,
  };
}
