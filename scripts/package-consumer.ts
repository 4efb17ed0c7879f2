/** A user's program, which check-package.ts type-checks and runs against the installed package. */
import { compare, detect, deviations, fit, sections, ZonefitError } from 'zonefit';
import { recognizeStep, recognizeSurface } from 'zonefit/cad';
import { readCloud } from 'zonefit/io';
import { classifyQuadric, distanceToLine, distanceToPoint } from 'zonefit/quadric';

function check(name: string, value: number | undefined, wanted: number): void {
  if (!(Math.abs((value ?? NaN) - wanted) < 1e-8))
    throw new Error(`${name} is ${value}, not ${wanted}`);
}

const points = await readCloud('shaft.ply');
const result = await fit(points, { shape: 'cylinder', tolerance: 0.03 });
check('the width', result.form.width, 0.02);
check('the radius', result.shape.radius, 10);
check('a deviation', (await deviations(points, result))[0], 0.01);
check('the count of methods', (await compare(points)).fits.length, 4);
check('the count of sections', (await sections(points)).sections.length, 3);
check('the count of points', (await detect(points)).points, 72);

check('a semi-axis', classifyQuadric('x^2/9 + y^2/4 + z^2 = 1').semiAxes?.[0], 3);
check('a distance', distanceToPoint('x^2 + y^2 = 1', [3, 4]).distance, 4);
check('a clearance', distanceToLine('y = x^2', { point: [0, -1], direction: [1, 0] }).distance, 1);
check('a gap', (await recognizeSurface((u, v) => [Math.cos(u), Math.sin(u), v])).gap, 0);

const error: unknown = await recognizeStep('').catch((thrown: unknown) => thrown);
if (!(error instanceof ZonefitError)) throw new Error('the imports do not share one ZonefitError');

// The types of three.js are not installed here, so these stand for its classes by their form.
const corners = [0, 1, 2, 3].map((k) => ({ x: k & 1, y: k >> 1, z: 0, isVector3: true }));
check('a flatness', (await fit(corners, { shape: 'plane' })).form.width, 0);
check('an equation', result.quadric.coefficients.length, 10);
