/** What passes between the page and its worker. */
import type { ShapeName } from '../api/types.js';
import type { Progress } from '../base/control.js';
import type { Verdict, Warning } from '../base/result.js';
import type { Box } from '../cloud/rows.js';
import type { Vec3 } from '../math/vector.js';
import type { Field, Row } from '../report/table.js';

export type Command = 'fit' | 'detect' | 'sections' | 'stems';
/** Options by name, for the library to check. */
export type Options = Record<string, unknown>;

/** The points that are drawn, in random order, so that the first so many are a sample of all. */
export interface Picture {
  /** All that is drawn is taken from here, so that float32 keeps survey coordinates. */
  origin: Vec3;
  positions: Float32Array;
  /** Three bytes a point. */
  color?: Uint8Array;
  /** One byte a point. */
  intensity?: Uint8Array;
  /** The finite points that it stands for. */
  total: number;
  /** Their bounds without far strays, from `origin`. */
  box: Box;
  /** The usual distance from one drawn point to the next. */
  spacing: number;
}

/** Points that a result was measured on. */
export interface Measured {
  /** The number of each one's feature or stem; 0 where the result is one shape. */
  parts: Int32Array;
  deviations: Float32Array;
  /** From the surface to each point. */
  offsets: Float32Array;
}

/** What a result adds to a picture. */
export interface Layer extends Measured {
  /** Their places in the picture. */
  indices: Int32Array;
  /** The picture's positions, if a step such as a filter has moved them. */
  moved?: Float32Array;
  contacts: Measured & { positions: Float32Array };
}

/** Fitted geometry, from the picture's origin. */
export interface Figure {
  /** Three corners to a triangle. */
  triangles: Float32Array;
  /** Two ends to a segment. */
  lines: Float32Array;
  /** Where its label points. */
  anchor: Vec3;
}

/** A result, or a row of one of its tables, as a person reads it. */
export interface Item {
  title: string;
  /** Its main value, which labels it in the view. */
  label: string;
  /** The value that comes next. */
  remark?: string;
  fields: Field[];
  warnings: Warning[];
  /** Which of the result's figures are its own. They are numbered like the parts of its layer. */
  figures: number[];
  /** Whether those parts alone are its points. */
  ownPoints?: boolean;
  /** Its largest deviation, where the result gives it. */
  limit?: number;
  radius?: number;
}

export interface Table {
  name: string;
  rows: (Item & { cells: Row })[];
}

export interface Description extends Item {
  verdict?: { name: Verdict; tolerance?: number };
  /** The rows of the first are labelled in the view, and can be clicked there. */
  tables: Table[];
}

export interface Outcome {
  /** The worker keeps the result under this key, in place of any earlier one. */
  key: string;
  /** Those that were given, with the shape if the worker chose it. */
  options: Options;
  description: Description;
  figures: Figure[];
  layer: Layer;
}

export interface Download {
  /** Of the result; several for the whole list. */
  keys: string[];
  kind: 'report' | 'json' | 'table' | 'runs' | 'points' | 'geometry';
  extension: string;
  /** Only the points of these parts, and what to call them. */
  only?: { parts: number[]; name: string };
}

export type Request =
  | { type: 'read'; file: File; options: Options }
  | { type: 'guess' }
  | { type: 'crop'; crop?: Box }
  | { type: 'run'; key: string; command: Command; options: Options }
  | { type: 'forget'; key: string }
  | ({ type: 'download'; labels: Options } & Download);

export interface Answers {
  read: { picture: Picture; fields: Field[]; warnings: readonly Warning[] };
  guess: { shape?: ShapeName };
  crop: { picture: Picture; layers: Map<string, Layer> };
  run: Outcome;
  forget: object;
  download: { file: File; warnings?: Warning[] };
}

export type ToWorker = Request | 'cancel';

/** Each request gets one answer or failure, in their order. */
export type FromWorker =
  | { progress: Progress }
  | { answer: Answers[keyof Answers] }
  | { failure: { code: string; message: string } };
