/** The least-squares fit of a general quadric to a cloud. */
import type { Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import type { FitResult, Form, ImplicitQuadric, Shape, Warning } from '../../base/result.js';
import type { Cloud } from '../../cloud/cloud.js';
import { editCloud, forEachBlock } from '../../cloud/derive.js';
import { droppedFrom } from '../../cloud/kept.js';
import { quadricDeviations } from '../../kernels/quadric.js';
import { scale, type Vec3 } from '../../math/vector.js';
import { geometryOf, type QuadricGeometry } from '../../quadric/extract.js';
import { kindInWords, type QuadricKind } from '../../quadric/kinds.js';
import type { PrincipalForm } from '../../quadric/principal.js';
import { MODELS } from '../../shapes/models.js';
import { coordinateStep, degeneracy } from '../degenerate.js';
import { fitCloud } from '../fit-cloud.js';
import { Passes } from '../passes.js';
import { momentsOf, problemOf } from '../problem.js';
import { drawSample } from '../sample.js';
import { nonFiniteMessage } from '../warnings.js';
import { chooseQuadric, SIMPLE_KINDS, UNKNOWNS } from './choose.js';
import { SAME_KIND } from './family.js';
import { refineQuadric } from './refine.js';

/** A quadric that is none of the six shapes. Its equation is the result's `quadric`. */
export interface GeneralQuadric extends Omit<QuadricGeometry, 'shape'> {
  type: 'quadric';
}

export type QuadricFit = FitResult<Shape | GeneralQuadric> & { kind: QuadricKind };

const MAX_PASSES = 30;
/** Of the points' size: a wider band means that they are no quadric. */
const POOR_FIT_SHARE = 0.2;

export async function fitGeneralQuadric(cloud: Cloud, control: Control): Promise<QuadricFit> {
  const passes = new Passes(cloud, control);
  const sample = await drawSample(passes);
  const count = sample.points.length / 3;
  if (count < UNKNOWNS) {
    const cause = `a quadric needs at least ${UNKNOWNS} points, and there are ${count} usable points`;
    throw new ZonefitError('too-few-points', `${cause}; give more`);
  }

  const problem = problemOf(MODELS.plane, {}, momentsOf(sample.points));
  const flaw = degeneracy(problem, cloud.float32, 'quadric');
  if (flaw) throw flaw;

  // All is done about the centroid, at size 1.
  const { anchor } = problem.moments;
  const unit = 2 ** Math.round(Math.log2(problem.size));
  const normalise = (rows: Float64Array): void => {
    for (let i = 0; i < rows.length; i++) rows[i] = (rows[i] - anchor[i % 3]) / unit;
  };
  const points = sample.points.slice();
  normalise(points);
  const choice = await chooseQuadric(points, (4 * coordinateStep(problem)) / unit, control);
  if ('simple' in choice) {
    const result = await fitCloud(
      cloud,
      { shape: choice.simple, method: 'least-squares' },
      control,
    );
    return { ...result, kind: SIMPLE_KINDS[choice.simple] };
  }

  const settings = { ...control, maxSteps: MAX_PASSES };
  const refined = await refineQuadric(
    editCloud(cloud, normalise),
    SAME_KIND,
    choice.form,
    settings,
  );
  const principal = inUnits(refined.surface, unit);
  const { kind, ...geometry } = geometryOf(principal, anchor);
  // Adding zero turns -0, which JSON would not keep, into 0.
  const coefficients = SAME_KIND.coefficients(principal).map((value) => value + 0);
  const quadric = { origin: anchor, coefficients };
  const { form, used } = await measureQuadric(cloud, quadric, control);
  const dropped = droppedFrom(cloud, used);

  const messages = {
    'poor-fit':
      form.width > POOR_FIT_SHARE * problem.size &&
      `the points are no quadric, or a very rough one; ${kindInWords(kind)} comes nearest`,
    'not-converged': !refined.converged && 'the fit did not converge; a better one may exist',
    'no-redundancy':
      used === UNKNOWNS && `some quadric passes through any ${UNKNOWNS} points; measure more`,
    'non-finite-points': nonFiniteMessage(dropped),
  };
  const warnings = Object.entries(messages).flatMap(([code, message]): Warning[] =>
    message ? [{ code, message }] : [],
  );
  const step = unit * (refined.steps.at(-1)?.length ?? 0);
  return {
    points: used,
    dropped,
    method: 'least-squares',
    kind,
    shape: geometry.shape ?? { type: 'quadric', kind, ...geometry },
    form,
    quadric,
    iterations: [{ model: 'least-squares', width: form.width, step, workingSet: 0, points: used }],
    work: { passes: passes.count + Math.max(1, refined.steps.length) + 1, lpSolves: 0 },
    warnings: [...(cloud.warnings ?? []), ...warnings],
  };
}

/** The form at its true size, signed so that it grows away from its axis or centre. */
function inUnits(form: PrincipalForm, unit: number): PrincipalForm {
  const [, middle] = form.squares.toSorted((a, b) => a - b);
  const strongest = Math.max(...form.squares.map(Math.abs));
  const factor = Math.sign(middle || form.squares[0]) / strongest;
  const rescaled = (values: Vec3, by: number): Vec3 => scale(values, by).map((v) => v + 0) as Vec3;
  return {
    frame: form.frame,
    center: rescaled(form.center, unit),
    squares: rescaled(form.squares, factor),
    slopes: rescaled(form.slopes, factor * unit),
    constant: form.constant * factor * unit * unit + 0,
  };
}

async function measureQuadric(
  cloud: Cloud,
  quadric: ImplicitQuadric,
  control: Control,
): Promise<{ form: Form; used: number }> {
  let [min, max, lowest, highest, squares, used] = [Infinity, -Infinity, 0, 0, 0, 0];
  await forEachBlock(cloud, control, 'measuring', (rows, firstRow) => {
    quadricDeviations(quadric, rows).forEach((value, i) => {
      if (Number.isNaN(value)) return;
      used++;
      squares += value * value;
      if (value < min) [min, lowest] = [value + 0, firstRow + i];
      if (value > max) [max, highest] = [value + 0, firstRow + i];
    });
  });
  const contacts = [...new Set([lowest, highest])].sort((a, b) => a - b);
  const rms = Math.sqrt(squares / used);
  return { form: { width: max - min, min, max, rms, lowerBound: null, contacts }, used };
}
