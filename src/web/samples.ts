import type { Command } from './messages.js';

export interface Sample {
  label: string;
  url: URL;
  /** What is run on it at once. Without one it is opened like any file. */
  command?: Command;
}

/** By file name. The bundler finds each file by its literal URL. */
export const SAMPLES: Record<string, Sample> = {
  'shaft.ply': {
    label: 'A twisted shaft',
    url: new URL('../../data/shaft.ply', import.meta.url),
  },
  'bore.xyz': {
    label: 'A bore in five rings',
    url: new URL('../../data/bore.xyz', import.meta.url),
  },
  'taper.ply': {
    label: 'A taper',
    url: new URL('../../data/taper.ply', import.meta.url),
  },
  'ball.ply': {
    label: 'A lobed ball',
    url: new URL('../../data/ball.ply', import.meta.url),
  },
  'ring.csv': {
    label: 'An oval ring',
    url: new URL('../../data/ring.csv', import.meta.url),
  },
  'plant.ply': {
    label: 'Pipes amid clutter',
    url: new URL('../../data/plant.ply', import.meta.url),
    command: 'detect',
  },
  'rack.laz': {
    label: 'A pipe rack',
    url: new URL('../../data/rack.laz', import.meta.url),
  },
  'plot.laz': {
    label: 'A forest plot',
    url: new URL('../../data/plot.laz', import.meta.url),
    command: 'stems',
  },
};
