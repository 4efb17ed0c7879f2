import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { BUSH, bush, StepWriter } from '../../data/step.js';
import { recognizeStep } from '../../src/api/cad.js';
import { ZonefitError } from '../../src/index.js';
import { seededRandom } from '../../src/math/random.js';
import { distance, failure } from '../api/parts.js';
import { zonefit, zonefitError, zonefitJson } from '../support/cli.js';
import { describeReference, referencePath } from '../support/reference.js';
import { cross, expectNear, minus, sineBetween } from '../support/validate.js';

it('the sample bush has its five faces, through the command too', async () => {
  const result = await recognizeStep(bush());
  expect(result).toMatchObject({ unit: 'mm', frame: 'part', warnings: [] });
  expect(zonefitJson(['recognize', 'data/bush.step'])).toEqual(result);
  expect(zonefit(['recognize', '-'], { input: bush() }).stdout).toMatch(
    /5 faces, lengths in mm[^]*hole +6 /,
  );
  expect(zonefitError(['recognize', 'data/bore.xyz'])).toContain('not a STEP file');
  result.faces.forEach(({ shape, hole }, i) => {
    const { type, hole: wanted = null, ...sizes } = BUSH[i];
    expect([shape.type, hole]).toEqual([type, wanted]);
    for (const [name, size] of Object.entries(sizes)) expectNear(shape[name], size, 1e-9, name);
  });
});

it('reads extrusions, revolutions and analytic surfaces, and lists what it cannot', async () => {
  const step = new StepWriter();
  const at = (point, axis, first) =>
    step.add(
      `AXIS2_PLACEMENT_3D('',${step.point(point)},${step.direction(axis)},${step.direction(first)})`,
    );
  const flat = at([1, 2, 0], [0, 0, 1], [1, 0, 0]);
  const up = step.add(`VECTOR('',${step.direction([0, 0, 1])},1.)`);
  const spindle = step.add(
    `AXIS1_PLACEMENT('',${step.point([1, 2, 0])},${step.direction([0, 0, 1])})`,
  );
  const slant = step.add(
    `B_SPLINE_CURVE_WITH_KNOTS('',1,(${step.point([3, 2, 0])},${step.point([5, 2, 2])}),.UNSPECIFIED.,.F.,.F.,(2,2),(0.,1.),.UNSPECIFIED.)`,
  );
  const circle = (placement, radius) => step.add(`CIRCLE('',${placement},${radius}.)`);
  const surfaces = [
    `SURFACE_OF_LINEAR_EXTRUSION('',${circle(flat, 3)},${up})`,
    `SURFACE_OF_REVOLUTION('',${slant},${spindle})`,
    `SURFACE_OF_REVOLUTION('',${circle(at([1, 2, 0], [0, 1, 0], [1, 0, 0]), 4)},${spindle})`,
    `CYLINDRICAL_SURFACE('',${flat},7.)`,
    `SURFACE_OF_LINEAR_EXTRUSION('',${step.add(`ELLIPSE('',${flat},3.,2.)`)},${up})`,
    `TOROIDAL_SURFACE('',${flat},9.,1.)`,
    "SURFACE_OF_THE_FUTURE('')",
  ];
  for (const surface of surfaces) step.face(step.add(surface), false);
  const { faces } = await recognizeStep(step.text());
  expect(faces.map(({ shape }) => shape?.type ?? null)).toEqual([
    'cylinder',
    'cone',
    'sphere',
    'cylinder',
    null,
    'torus',
    null,
  ]);
  expect(
    distance(
      faces.slice(0, 4).map(({ shape }) => shape.radius),
      [3, 3, 4, 7],
    ),
  ).toBeLessThan(1e-9);
  expect([faces[0].hole, faces[3].hole]).toEqual([true, true]);
  expect(faces[4].reason).toMatch(/\w/);
  expect(faces[5]).toMatchObject({
    shape: { center: [1, 2, 0], axis: [0, 0, 1], majorRadius: 9, radius: 1 },
    hole: true,
    range: { height: [expect.closeTo(-1, 9), expect.closeTo(1, 9)], angleDeg: [0, 360] },
  });
  expect(faces[6].reason).toContain('SURFACE_OF_THE_FUTURE');
});

const withFace = (surface) => {
  const step = new StepWriter();
  return step.face(step.add(surface)).text();
};

it.each([
  ['step-truncated', bush().slice(0, 3000)],
  ['step-syntax', bush().replace('#7=', '#7:')],
  ['step-reference', withFace("CYLINDRICAL_SURFACE('',#999,1.)")],
  ['step-entity', withFace("CYLINDRICAL_SURFACE('','here',1.)")],
  ['step-cycle', withFace("OFFSET_SURFACE('',#1,1.,.F.)")],
  ['step-too-deep', withFace(`PLANE('',${'('.repeat(100_000)}${')'.repeat(100_000)})`)],
  ['no-faces', new StepWriter().text()],
  ['not-step', ''],
])('a broken file is refused as %s', async (code, text) => {
  expect((await failure(recognizeStep(Buffer.from(text)))).code).toBe(code);
});

/** A face on a torus, between the tube's circles at 0° and at `sweepDeg`. It has no seam. */
function bend(sweepDeg, tube = 1) {
  const step = new StepWriter();
  const place = (point, axis, first) =>
    step.add(
      `AXIS2_PLACEMENT_3D('',${step.point(point)},${step.direction(axis)},${step.direction(first)})`,
    );
  const bounds = [0, sweepDeg].map((degrees, k) => {
    const [c, s] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
    const placement = place([9 * c, 9 * s, 0], [s, -c, 0], [0, 0, 1]);
    const circle = step.add(`CIRCLE('',${placement},${tube}.)`);
    const vertex = step.add(`VERTEX_POINT('',${step.point([9 * c, 9 * s, tube])})`);
    const edge = step.add(`EDGE_CURVE('',${vertex},${vertex},${circle},.T.)`);
    const used = step.add(`ORIENTED_EDGE('',*,*,${edge},${k ? '.T.' : '.F.'})`);
    return step.add(`FACE_BOUND('',${step.add(`EDGE_LOOP('',(${used}))`)},.T.)`);
  });
  const torus = step.add(`TOROIDAL_SURFACE('',${place([0, 0, 0], [0, 0, 1], [1, 0, 0])},9.,1.)`);
  return step.face(torus, true, bounds).text();
}

it.each([45, 180, 270])('a bend of %i° is trimmed to its two ends', async (sweepDeg) => {
  const { faces, warnings } = await recognizeStep(Buffer.from(bend(sweepDeg)));
  expect(warnings).toEqual([]);
  expect(distance(faces[0].range.angleDeg, [0, sweepDeg])).toBeLessThan(1e-6);
});

it.each([
  ['untrimmed', bend(90, 3)],
  ['no-unit', bend(90).replace(/GLOBAL_UNIT_ASSIGNED_CONTEXT\(.*?\)\)/, '')],
  [
    'assembly',
    bend(90).replace('DATA;', "DATA;#999=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',$,$,$);"),
  ],
])('a doubtful file is read with the warning %s', async (code, text) => {
  expect((await recognizeStep(Buffer.from(text))).warnings).toMatchObject([{ code }]);
});

it('gives a result or a ZonefitError however the file is damaged', async () => {
  const random = seededRandom(1);
  const tokens = bush().split(/(#\d+|[-\d.]+)/);
  const swaps = ['#1', '#20', '$', '0.', '-1.', '1.E300', '999999999', '()', '2', "'a'"];
  for (let run = 0; run < 150; run++) {
    const at = 1 + 2 * Math.floor((random() * tokens.length) / 2 - 0.5);
    const outcome = await recognizeStep(
      Buffer.from(tokens.with(at, swaps[run % swaps.length]).join('')),
    ).catch((error) => error);
    if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(ZonefitError);
    else expect(JSON.parse(JSON.stringify(outcome))).toEqual(outcome);
  }
});

describeReference('STEP files from CAD systems', () => {
  const recognize = (file, options?) => recognizeStep(referencePath('step', file), options);
  const { files } = JSON.parse(
    readFileSync(referencePath('step', 'generated', 'truth.json'), 'utf8'),
  );

  it.each(Object.entries(files).filter(([name]) => !name.startsWith('elliptic')))(
    '%s matches to 1e-7',
    async (name, truth) => {
      const { faces, unit } = await recognize(`generated/${name}`);
      expect([unit, faces.length]).toEqual(['mm', truth.counts.faces]);
      expect(faces.filter(({ shape }) => shape.type === 'plane')).toHaveLength(truth.planes);
      for (const wanted of truth.surfaces) {
        const errors = ({ shape, range }) => [
          ...['radius', 'length', 'halfAngleDeg'].map((key) =>
            key in wanted ? shape[key] - wanted[key] : 0,
          ),
          ...['center', 'apex'].map((key) =>
            key in wanted ? distance(shape[key], wanted[key]) : 0,
          ),
          wanted.axis ? sineBetween(shape.axis, wanted.axis) : 0,
          wanted.point ? Math.hypot(...cross(minus(shape.point, wanted.point), wanted.axis)) : 0,
          wanted.radii ? distance(range.radii, wanted.radii) : 0,
        ];
        const matching = faces.filter(
          (face) => face.shape.type === wanted.type && Math.hypot(...errors(face)) < 1e-7,
        );
        expect(
          matching.map(({ hole }) => hole),
          JSON.stringify(wanted),
        ).toEqual([wanted.hole ?? false]);
      }
    },
  );

  it.each([
    [undefined, 0],
    [0.0099, 0],
    [0.01, 1],
  ])('at a tolerance of %s, %i of the ellipses is a cylinder', async (tolerance, count) => {
    const { faces } = await recognize('generated/elliptic_nurbs.step', { tolerance });
    expect(faces.filter(({ shape }) => shape && shape.type !== 'plane')).toHaveLength(count);
  });

  it.each([
    ['as1-oc-214.stp', 'as1_pe_203.stp'],
    ['as1-tu-203.stp', 'as1_pe_203.stp'],
    ['dm1-oc-214.stp', 'dm1-pe-214.stp'],
  ])('%s has the faces of its analytic twin', async (splines, analytic) => {
    const summary = ({ faces }) =>
      faces.map(({ shape, hole }) => `${shape.type} ${shape.radius?.toFixed(4)} ${hole}`).sort();
    const [found, wanted] = await Promise.all([splines, analytic].map((file) => recognize(file)));
    expect(summary(found)).toEqual(summary(wanted));
    expect([found.unit, wanted.unit]).toEqual(['mm', 'inch']);
  });
});
