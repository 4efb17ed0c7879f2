/** The entry `zonefit/cad`. */
import { numberWhere, type Check } from '../base/checks.js';
import { checkpoint } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { curvatureAt, type Curvature } from '../cad/curvature.js';
import { markSeams, type Span } from '../cad/geometry/parametric.js';
import { wholePatch } from '../cad/patch.js';
import { recognizePatch } from '../cad/recognize-patch.js';
import { recognizeFaces, type StepSource } from '../cad/recognize-step.js';
import { rectangle, toSurface, type Rectangle } from '../cad/surface-input.js';
import type {
  Domain,
  Recognition,
  RecognizeOptions,
  RecognizeSurfaceOptions,
  StepRecognition,
  SurfaceInput,
} from '../cad/types.js';
import { RECOGNIZE_OPTIONS } from './options/geometry.js';
import { checkOptions } from './options/option.js';

export type { Curvature, StepSource };
export type {
  AnalyticShape,
  Domain,
  NurbsSurface,
  Recognition,
  RecognizedFace,
  RecognizeOptions,
  RecognizeSurfaceOptions,
  StepRecognition,
  SurfaceFunction,
  SurfaceInput,
  TrimmedRange,
} from '../cad/types.js';

const DOMAIN = { domain: { check: rectangle } };

/** The analytic surface behind each face of a STEP file. */
export async function recognizeStep(
  source: StepSource,
  options?: RecognizeOptions,
): Promise<StepRecognition> {
  return recognizeFaces(source, checkOptions('recognizeStep', options, RECOGNIZE_OPTIONS));
}

/** The plane, cylinder, cone, sphere or torus that a surface is, to within a tolerance. */
export async function recognizeSurface(
  surface: SurfaceInput,
  options?: RecognizeSurfaceOptions,
): Promise<Recognition> {
  const checks = { ...RECOGNIZE_OPTIONS, ...DOMAIN };
  const { tolerance, domain, ...control } = checkOptions('recognizeSurface', options, checks);
  const patch = wholePatch(markSeams(toSurface(surface, domain)));
  await checkpoint(control, 'recognizing', 0);
  const recognition = await recognizePatch(patch, tolerance);
  await checkpoint(control, 'recognizing', 1);
  if (recognition) return recognition;
  throw new ZonefitError(
    'degenerate-surface',
    'the surface has no area, being a curve or a point; check that it varies with both u and v',
  );
}

/**
 * The principal curvatures and directions at (u, v); null where the parametrisation is singular,
 * as at a pole. A function is differentiated numerically, in steps of a thousandth of its domain,
 * which is a unit square about (u, v) unless it is given.
 */
export function principalCurvatures(
  surface: SurfaceInput,
  u: number,
  v: number,
  options?: { domain?: Domain },
): Curvature | null {
  const { domain } = checkOptions('principalCurvatures', options, DOMAIN);
  const finite = numberWhere('a finite number', () => true);
  const around = [finite(u, 'u'), finite(v, 'v')].map((t) => [t - 0.5, t + 0.5]) as Rectangle;
  const checked = toSurface(
    surface,
    domain ?? (typeof surface === 'function' ? around : undefined),
  );
  const within = ({ min, max }: Span): Check<number> =>
    numberWhere(`a number from ${min} to ${max}`, (t) => t >= min && t <= max);
  return curvatureAt(checked, within(checked.u)(u, 'u'), within(checked.v)(v, 'v'));
}
