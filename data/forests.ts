/** The kinds of forest plot that `stems` is tested and benchmarked on. */
import type { Forest } from './forest.js';

export const FORESTS = {
  plain: {},
  'slope of 30°, shrubs': { slopeDeg: 30, shrubs: 35, sunken: 0.01 },
  'leaning to 25°, bent': { leanDeg: 25, bend: 0.12 },
  'forks and twins': { forks: 0.4, twins: 0.3 },
  'rough bark': { bark: 0.008, ovality: 0.04 },
  'one station': { stations: 1, stepDeg: 0.2 },
  'hand-held, 2 cm of noise': { noise: 0.02, stations: 8, stepDeg: 0.5 },
  'spruces, branched to the ground': { size: 8, trees: 6, branches: 14, tufts: 40, shrubs: 0 },
  sparse: { stations: 6, stepDeg: 1.2, noise: 0.01 },
} satisfies Record<string, Omit<Forest, 'seed'>>;
