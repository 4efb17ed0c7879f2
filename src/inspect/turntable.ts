/**
 * Turntable readings, after section 4 of Devillers and Preparata (2000): table angle γ, probe
 * value ρ and height z are the point ((R + ρ) cos γ, (R + ρ) sin γ, z), for a nominal radius R.
 */
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Shape, Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { editCloud, forEachBlock } from '../cloud/derive.js';
import { isFiniteRow } from '../cloud/rows.js';
import { isTilt } from '../math/surface.js';
import { angleBetweenLines, DEGREES_PER_RADIAN, scale } from '../math/vector.js';
import { MODELS, surfaceOf } from '../shapes/models.js';
import { bearingDeg } from './axial.js';
import type { Turntable } from './records.js';

/** Angles that span no more than this look like one turn in radians. */
const RADIAN_SPAN = 6.3;

/** Readings that travel less than this are one turn; a log often runs a little past its start. */
const ONE_TURN_DEG = 450;

/** Where this share of the rows repeat the last angle, the probe ran up and down the part. */
const AXIAL_SHARE = 1 / 3;

/** The readings as points. */
export function polarCloud(readings: Cloud, nominalRadius: number): Cloud {
  const cloud = editCloud(readings, (rows) => {
    for (let at = 0; at < rows.length; at += 3) {
      const angle = (rows[at] % 360) / DEGREES_PER_RADIAN;
      const radius = nominalRadius + rows[at + 1];
      rows[at] = radius * Math.cos(angle);
      rows[at + 1] = radius * Math.sin(angle);
    }
  });
  // Small readings in float32 are far finer than float32 coordinates would be.
  const float32 = readings.float32 && nominalRadius === 0;
  // The reader's warning, that the first column may be an angle, is settled.
  const warnings = readings.warnings?.filter(({ code }) => code !== 'polar-columns');
  return { ...cloud, float32, warnings };
}

/** Checks that the rows make sense as readings, and whether they go round just once, in one pass. */
export async function checkReadings(
  readings: Cloud,
  nominalRadius: number | undefined,
  control: Control,
): Promise<{ warnings: Warning[]; oneTurn: boolean }> {
  let [firstAngle, lastAngle, lowest] = [Infinity, -Infinity, Infinity];
  let [count, travel, repeats, climb] = [0, 0, 0, 0];
  let [previousAngle, previousHeight] = [0, 0];
  await forEachBlock(readings, control, 'checking readings', (rows) => {
    for (let row = 0; row < rows.length / 3; row++) {
      if (!isFiniteRow(rows, row)) continue;
      const [angle, height] = [rows[3 * row], rows[3 * row + 2]];
      firstAngle = Math.min(firstAngle, angle);
      lastAngle = Math.max(lastAngle, angle);
      lowest = Math.min(lowest, rows[3 * row + 1]);
      if (count++ > 0) {
        const step = Math.abs(angle - previousAngle) % 360;
        travel += Math.min(step, 360 - step);
        if (step === 0) repeats++;
        climb += Math.abs(height - previousHeight);
      }
      [previousAngle, previousHeight] = [angle, height];
    }
  });
  if ((nominalRadius ?? 0) + lowest <= 0) {
    throw new ZonefitError(
      'nominal-radius-too-small',
      `a probe value of ${lowest} puts a point on or past the table's axis; give the part's ` +
        'radius as nominalRadius, in the unit of the probe values',
    );
  }

  const warnings: Warning[] = [];
  if (nominalRadius === undefined) {
    const message =
      "the probe values were taken as whole radii; if they are departures from the part's " +
      'radius, give it as nominalRadius';
    warnings.push({ code: 'no-nominal-radius', message });
  }
  const inRadians = count > 0 && lastAngle - firstAngle <= RADIAN_SPAN;
  const oneTurn = !inRadians && travel < ONE_TURN_DEG && repeats < AXIAL_SHARE * count && count > 0;
  if (oneTurn && climb > 0) {
    const message =
      'the readings go round once, which makes one circle, yet their third column varies; if it ' +
      'is no height, choose the angle and the probe value with columns';
    warnings.push({ code: 'one-turn', message });
  }
  if (inRadians) {
    const span = Number((lastAngle - firstAngle).toPrecision(3));
    const message = `the angles span only ${span}°; if they are radians, convert them to degrees`;
    warnings.push({ code: 'polar-span', message });
  }
  return { warnings, oneTurn };
}

/** Whether all points lie at one height. It takes one pass. */
export async function isOneTrace(cloud: Cloud, control: Control): Promise<boolean> {
  let [low, high] = [Infinity, -Infinity];
  await forEachBlock(cloud, control, 'checking heights', (rows) => {
    for (let row = 0; row < rows.length / 3; row++) {
      if (!isFiniteRow(rows, row)) continue;
      low = Math.min(low, rows[3 * row + 2]);
      high = Math.max(high, rows[3 * row + 2]);
    }
  });
  return high <= low;
}

export function turntableSetUp(shape: Shape, nominalRadius: number): Turntable {
  const {
    anchor: [x, y],
    frame: [, , axis],
  } = surfaceOf(shape);
  const centring = {
    nominalRadius,
    eccentricity: Math.hypot(x, y),
    eccentricityAngleDeg: bearingDeg(x, y),
  };
  if (!MODELS[shape.type].parameters.some(isTilt)) return centring;
  const up = scale(axis, axis[2] < 0 ? -1 : 1);
  return {
    ...centring,
    tiltDeg: angleBetweenLines(up, [0, 0, 1]) * DEGREES_PER_RADIAN,
    tiltAngleDeg: bearingDeg(up[0] + 0, up[1] + 0),
  };
}
