import type { Command } from '../command.js';

interface Entry {
  summary: string;
  /** A run loads only the command that it needs. */
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Record<string, Entry> = {
  fit: { summary: 'Fit one shape to each file.', load: () => import('./fit.js') },
  compare: {
    summary: 'Run every method on the same points, side by side.',
    load: () => import('./compare.js'),
  },
  sections: {
    summary: 'Fit circles along the axis: diameter, roundness, ovality, taper.',
    load: () => import('./sections.js'),
  },
  detect: { summary: 'Find the shapes in a cluttered scan.', load: () => import('./detect.js') },
  stems: {
    summary: 'List the trees of a forest plot, with their diameters.',
    load: () => import('./stems.js'),
  },
  quadric: {
    summary: 'Classify a quadric and give its geometric parameters.',
    load: () => import('./quadric.js'),
  },
  distance: {
    summary: 'Find the distance from a point or line to a conic or quadric.',
    load: () => import('./distance.js'),
  },
  recognize: {
    summary: "Find the analytic surfaces behind a STEP file's faces.",
    load: () => import('./recognize.js'),
  },
  info: {
    summary: "Show a file's format, point count and bounds, and how it was read.",
    load: () => import('./info.js'),
  },
  ui: { summary: 'Serve the browser page on this machine.', load: () => import('./ui.js') },
};
