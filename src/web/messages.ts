/** What passes between the page and its worker. */
import type { AnyFit, FitOptions } from '../api/types.js';
import type { Progress } from '../base/control.js';
import type { Vec3 } from '../math/vector.js';
import type { Detection } from '../scene/types.js';

export type DownloadKind = 'report' | 'json' | 'ply' | 'csv';

export type Request =
  | { type: 'read'; file: File; columns?: string }
  | { type: 'fit'; options: FitOptions }
  | { type: 'detect' }
  | { type: 'download'; kind: DownloadKind };

/** The points that are drawn. They are taken from `origin`, so float32 keeps survey coordinates. */
export interface Picture {
  origin: Vec3;
  /** Rows of the file. */
  total: number;
  positions: Float32Array;
  /** NaN for a point that was not fitted. */
  deviations: Float32Array;
  /** From the surface to each point. */
  offsets: Float32Array;
  /** Each point's feature, or -1. */
  labels: Int32Array;
  /** The last so many points are contacts. */
  contacts: number;
}

export interface Answers {
  read: { picture: Picture };
  fit: { picture: Picture; result: AnyFit };
  detect: { picture: Picture; result: Detection };
  download: { file: File };
}

export type ToWorker = { id: number; request: Request } | 'cancel';

export type FromWorker = { id: number } & (
  | { progress: Progress }
  | { answer: Answers[keyof Answers] }
  | { failure: { code: string; message: string } }
);
