/** What the inspection steps add to a result. */

/** `inner` is a bore and `outer` a shaft. An `outer` plane faces the way that its normal points. */
export type Side = 'inner' | 'outer';

/** How the part stood on the turntable, whose axis is z. Angles are the table's own. */
export interface Turntable {
  nominalRadius: number;
  /** From the table's axis to the centre, or to the part's axis at mid-length. */
  eccentricity: number;
  eccentricityAngleDeg: number;
  /** Between the two axes, for a cylinder or cone. */
  tiltDeg?: number;
  /** The angle that the top of the part leans towards. */
  tiltAngleDeg?: number;
}

export interface Filter {
  type: 'gaussian';
  upr: number;
  /** How many closed profiles were filtered, each by itself. */
  profiles: number;
}

/** The term `amplitude · cos(upr · θ − phase)` of a profile. It adds twice its amplitude to a width. */
export interface Harmonic {
  upr: number;
  amplitude: number;
  phaseDeg: number;
}

export interface Spectrum {
  /** How many points it was taken from. */
  points: number;
  /** From 2 undulations per revolution, as far as the spacing of the points resolves. */
  harmonics: Harmonic[];
}
