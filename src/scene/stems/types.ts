/** The options of `stems`, and what it returns. Lengths are in metres, and z is up. */
import type { Control } from '../../base/control.js';
import type { Dropped, Warning } from '../../base/result.js';
import type { Box } from '../../cloud/rows.js';
import type { Vec3 } from '../../math/vector.js';

export interface StemsOptions extends Control {
  /** How far up the stem from its foot the diameter is measured: 1.3 by default. */
  breastHeight?: number;
  /** Takes z as the height above the ground, which is then not looked for. */
  normalized?: boolean;
  /** The box to keep, or its corners as `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
  crop?: Box | ArrayLike<number>;
}

/** The options after their checks. */
export interface StemsSettings extends StemsOptions {
  crop?: Box;
}

export interface StemSection {
  /** Of `center`, above the stem's `ground`. */
  height: number;
  center: Vec3;
  /** Across the axis. */
  diameter: number;
}

export interface Stem {
  /** The centre at breast height. */
  position: Vec3;
  /** The z of its foot. */
  ground: number;
  /** The diameter at breast height, across the axis. Null, with a warning, if it is not measured. */
  dbh: number | null;
  /** One standard error of `dbh`. */
  dbhError: number | null;
  /** Of the axis at breast height, from upright. */
  leanDeg: number;
  /** How much of the girth is seen about breast height. */
  coverageDeg: number;
  /** How many points of the input lie on it. */
  points: number;
  /** The stem curve from the foot up, as far as it is seen. */
  sections: StemSection[];
  warnings: Warning[];
}

export interface Stems {
  /** How many points were searched. */
  points: number;
  dropped: Dropped;
  breastHeight: number;
  /** Where the ground came from: the points, their LAS class 2, z = 0, or the stems' lower ends. */
  groundFrom: 'points' | 'class' | 'normalized' | 'stems';
  /** The sum of the cross-sections at breast height of the stems that have a `dbh`, in m². */
  basalArea: number;
  /** By ascending x. */
  stems: Stem[];
  warnings: Warning[];
}
