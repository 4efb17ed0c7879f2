/** The proof's frame: about the points' anchor, along the fitted axis, with the points within 1. */
import { deviationsOf } from '../../kernels/surface.js';
import { sigmasAcross } from '../../math/moments.js';
import { extremesOf } from '../../math/extremes.js';
import { isTilt, surfaceAbout, type Surface } from '../../math/surface.js';
import {
  frameAbout,
  intoFrame,
  norm,
  outOfFrame,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { isRound } from '../../shapes/model.js';
import type { Given, Placement } from '../../shapes/proof/system.js';
import type { Task } from '../zone/objective.js';

export interface ProofFrame {
  given: Given;
  /** A power of two, which scales without rounding. */
  unit: number;
  /** The rows of `given.outermost`. */
  outermostRows: number[];
  localPoint: (row: number) => Vec3;
  surfaceAt: (placement: Placement) => Surface;
}

/** Covers the rounding in finding the outermost points. */
const MARGIN = 1.001;

export function proofFrame(
  { problem, parameters }: Task,
  points: Float64Array,
  fitted: Surface,
  width: number,
): ProofFrame {
  const { model, moments, radius, nominalAxis, size } = problem;
  const { anchor, frame } = fitted;
  const offsetOf = (row: number): Vec3 => intoFrame(frame, subtract(pointAt(points, row), anchor));
  const outermostRows = frame.flatMap((direction) =>
    extremesOf(deviationsOf(points, surfaceAbout('flat', anchor, direction))),
  );
  const ends = outermostRows.map((row, i) => Math.abs(offsetOf(row)[i >> 1]));
  const corner = [0, 2, 4].map((i) => Math.max(ends[i], ends[i + 1])) as Vec3;
  const unit = 2 ** Math.ceil(Math.log2(MARGIN * norm(corner)));
  const localPoint = (row: number): Vec3 => scale(offsetOf(row), 1 / unit);

  const tilts = parameters.some(isTilt);
  const [thinnest] =
    tilts || !model.holds.includes('axis') ? moments.sigmas : sigmasAcross(moments, frame[2]);
  return {
    given: {
      tilts,
      radius: radius === undefined ? undefined : radius / unit,
      nominalAxis: tilts && nominalAxis ? intoFrame(frame, nominalAxis) : undefined,
      center: scale(intoFrame(frame, fitted.center), 1 / unit),
      widest: width / unit,
      thinnest: Math.max(thinnest, Number.EPSILON * size) / unit,
      outermost: outermostRows.map(localPoint),
    },
    unit,
    outermostRows,
    localPoint,
    surfaceAt: (placement) => ({
      ...fitted,
      center: outOfFrame(frame, scale(placement.center, unit)),
      frame: tilts ? frameAbout(outOfFrame(frame, placement.axis)) : frame,
      radius: radius ?? (isRound(model) ? placement.radius * unit : 0),
      angle: placement.angle,
    }),
  };
}
