import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { forest, scoreStems } from '../../data/forest.js';
import { readCloud } from '../../src/api/io.js';
import { loadRows } from '../../src/cloud/derive.js';
import { sections, stems } from '../../src/index.js';
import { gaussian, seededRandom } from '../../src/math/random.js';
import { lasFile } from '../io/files.js';
import { scratchFolder, zonefit, zonefitJson } from '../support/cli.js';
import { describeReference, referencePath } from '../support/reference.js';

const TURN = 2 * Math.PI;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** An upright stem of diameter 0.3 at 1.3 m, which loses 0.02 a metre. */
function stem({ x = 0, count = 5000, arc = TURN, noise = 0.003, size = 1 } = {}) {
  const random = seededRandom(1);
  return range(count, () => {
    const [z, angle] = [5 * random(), arc * random()];
    const radius = size * (0.15 - 0.01 * (z - 1.3)) + noise * gaussian(random);
    return [x + radius * Math.cos(angle), radius * Math.sin(angle), z];
  });
}

/** Whorls of drooping branches with hanging twigs, for that stem, from `lowest` up. */
function whorls(count, seed, lowest) {
  const random = seededRandom(seed);
  const branches = range(100, (i) => [lowest + 0.3 * Math.floor(i / 7), TURN * random(), random()]);
  return range(count, () => {
    const [z, angle, length] = branches[Math.floor(100 * random())];
    const out = (0.6 + 0.6 * length) * random();
    const radius = 0.163 - 0.01 * z + out;
    const turned = angle + (0.15 * out * gaussian(random)) / radius;
    const height = z - 0.1 * out - 0.15 * random() ** 2;
    return [radius * Math.cos(turned), radius * Math.sin(turned), height];
  });
}
const ground = (z = 0) => range(3600, (i) => [(i % 60) / 10 - 3, Math.floor(i / 60) / 10 - 3, z]);
const moved = (points, move) => points.map((point) => point.map(move));

describe('ray-cast plots', () => {
  const small = { size: 7, trees: 5, height: 6, shrubs: 4, logs: 1, stepDeg: 0.6 };
  it.each([
    ['a slope of 30° with shrubs and sunken points', { slopeDeg: 30, shrubs: 9, sunken: 0.01 }, 5],
    ['leaning and bent stems', { leanDeg: 25, bend: 0.12 }, 5],
    ['forks and twins', { forks: 0.6, twins: 0.4 }, 5],
    ['one station', { stations: 1, stepDeg: 0.35 }, 5],
    ['rough bark', { bark: 0.008, ovality: 0.04 }, 5],
    ['2 cm of noise', { noise: 0.02, stations: 5, stepDeg: 0.8 }, 15],
  ])('%s', async (_, options, millimetres) => {
    const plot = forest({ seed: 1, ...small, ...options });
    const score = scoreStems(plot.stems, (await stems(plot.points)).stems);
    expect(score.visible).toBeGreaterThanOrEqual(4);
    expect(score).toMatchObject({ measured: score.visible, false: 0 });
    expect(1000 * rms(score.errors)).toBeLessThan(millimetres);
    expect(rms(score.scores)).toSatisfy((ratio) => ratio > 0.2 && ratio < 2);
  });
});

describe('one stem', () => {
  it('has its foot, DBH and curve, in survey coordinates', async () => {
    const origin = [512_345, 6_123_456, 789];
    const result = await stems(moved([...stem(), ...ground()], (value, k) => value + origin[k]));
    expect(result).toMatchObject({ groundFrom: 'points', warnings: [], stems: [{ warnings: [] }] });
    const [{ position, dbh, sections: curve }] = result.stems;
    expect(Math.hypot(...[0, 0, 1.3].map((at, k) => position[k] - origin[k] - at))).toBeLessThan(
      0.005,
    );
    expect(dbh).toBeCloseTo(0.3, 3);
    expect(result.basalArea).toBeCloseTo(Math.PI * 0.15 ** 2, 3);
    expect(curve.at(-1).height).toBeGreaterThanOrEqual(4);
    for (const { height, diameter } of curve)
      expect(diameter).toBeCloseTo(0.326 - 0.02 * height, 2);
  });

  it('is measured from its lower end without ground, or from z = 0 if normalized', async () => {
    const raised = moved(stem(), (value, k) => value + (k === 2 ? 0.5 : 0));
    const cut = await stems(raised);
    expect(codes(cut)).toEqual(['no-ground']);
    expect(cut.stems[0].position[2]).toBeCloseTo(1.8, 1);
    const level = await stems(raised, { normalized: true, breastHeight: 3 });
    expect(level.stems[0].dbh).toBeCloseTo(0.276, 3);
  });

  it('stands on LAS class 2, and not on a lower layer', async () => {
    const points = [...ground(), ...ground(-1), ...stem()].flat();
    const edit = (record, row) => (record[15] = row < 3600 ? 2 : 1);
    const result = await stems(await readCloud(lasFile(points, 1e-3, 2, { edit })));
    expect(result.groundFrom).toBe('class');
    expect(result.stems[0].ground).toBeCloseTo(0, 2);
  });

  it.each([
    ['seen all round', 3300, TURN, ground()],
    ['sparse, half seen and cut out', 1000, TURN / 2, []],
  ])('is not swollen by nine times its points in twigs: %s', async (_, count, arc, floor) => {
    const random = seededRandom(2);
    const twigs = range(9 * count, () => {
      const [z, angle, out] = [5 * random(), TURN * random(), 0.5 * random()];
      const radius = 0.163 - 0.01 * z + out;
      return [radius * Math.cos(angle), radius * Math.sin(angle), z];
    });
    const result = await stems([...stem({ count, arc, noise: 0.005 }), ...twigs, ...floor]);
    expect(result.stems).toHaveLength(1);
    expect(Math.abs(result.stems[0].dbh - 0.3)).toBeLessThan(0.008);
  });

  it('does not take the lowest branches of a cut-out spruce for ground', async () => {
    const result = await stems([...stem({ count: 2500, arc: 4 }), ...whorls(22_500, 1, 0.9)]);
    expect(result).toMatchObject({ groundFrom: 'stems', warnings: [{ code: 'no-ground' }] });
    expect(result.stems).toMatchObject([
      { ground: expect.closeTo(0, 1), dbh: expect.closeTo(0.3, 2) },
    ]);
  });

  it.each([
    ['inferred-dbh', stem().filter(([, , z]) => Math.abs(z - 1.3) > 0.4), true],
    ['no-dbh', stem().filter(([, , z]) => z > 2.5), false],
    ['uncertain-dbh', stem({ arc: 1.8, count: 700, noise: 0.005 }), true],
    ['no-dbh', stem({ arc: 1.3, count: 700, noise: 0.005 }), false],
  ])('warns of %s', async (code, points, isMeasured) => {
    const [found] = (await stems([...points, ...ground()])).stems;
    expect(codes(found)).toEqual([code]);
    expect(found.dbh !== null).toBe(isMeasured);
    if (isMeasured) expect(Math.abs(found.dbh - 0.3)).toBeLessThan(3 * found.dbhError);
  });
});

describe('what is no plot in metres', () => {
  const plot = [...stem(), ...ground()];
  it.each([100, 1000])('refuses lengths times %d', async (factor) => {
    const scanned = await loadRows(await readCloud('data/plot.laz'));
    for (const points of [plot.flat(), scanned]) {
      const scaled = Float64Array.from(points, (value) => factor * value);
      await expect(stems(scaled)).rejects.toMatchObject({ code: 'not-metres' });
    }
  });

  it('refuses a file that says it is in feet', async () => {
    const cloud = await readCloud(lasFile(plot.flat(), 1e-3));
    await expect(stems({ ...cloud, unitMetres: 0.3048 })).rejects.toThrow(/0.3048 m/);
  });

  it('doubts a plot in feet', async () => {
    expect(codes(await stems(moved(plot, (value) => value / 0.3048)))).toContain('doubtful-unit');
  });

  it.each([
    ['bare ground', ground()],
    ['y up', plot.map(([x, y, z]) => [x, z, y])],
  ])('finds no stem in %s', async (_, points) => {
    expect(await stems(points)).toMatchObject({ stems: [], warnings: [{ code: 'no-stems' }] });
  });
});

describe('the command', () => {
  const folder = scratchFolder();
  it("gives the sample's true stems, and the same on two threads", () => {
    const truth = JSON.parse(readFileSync('data/truth.json', 'utf8'))['plot.laz'].stems;
    const [one, two] = ['1', '2'].map((n) =>
      zonefitJson(['stems', 'data/plot.laz', '--threads', n]),
    );
    expect(two).toEqual(one);
    const score = scoreStems(truth, one.stems, 0);
    expect(score).toMatchObject({ measured: truth.length, false: 0 });
    expect(rms(score.errors)).toBeLessThan(0.005);
  });

  it('writes CSV, labelled points and a report', () => {
    const [input, labels, report] = ['in.xyz', 'out.csv', 'out.html'].map((name) =>
      path.join(folder, name),
    );
    const points = [...stem({ x: -1 }), ...stem({ x: 1, size: 0.5 }), ...ground(-0.01)];
    writeFileSync(input, points.map((point) => point.join(' ')).join('\n'));
    const { stdout } = zonefit([
      'stems',
      input,
      '--csv',
      '--deviations',
      labels,
      '--report',
      report,
    ]);
    const records = (text) => {
      const [names, ...rows] = text
        .trim()
        .split(/\r?\n/)
        .map((line) => line.split(','));
      return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, row[k]])));
    };
    const listed = records(stdout).map(({ x, dbh }) =>
      [x, dbh].map((value) => Number(value).toFixed(2)),
    );
    expect(listed).toEqual([
      ['-1.00', '0.30'],
      ['1.00', '0.15'],
    ]);
    const labelled = records(readFileSync(labels, 'utf8'));
    for (const place of [0, 1]) {
      const own = labelled.slice(5000 * place, 5000 * (place + 1));
      expect(own.filter(({ feature }) => feature === String(place)).length).toBeGreaterThan(4750);
    }
    expect(readFileSync(report, 'utf8')).toMatch(/Stem map[^]*Stem 1 at breast height/);
  });
});

describeReference('real trees', () => {
  const scan = (file) => readCloud(referencePath('scans', file));

  it('the pine plot has each stem of its slice once', async () => {
    // Model-labelled, from a picture of the slice.
    const xs = [0.3, 0.4, 0.4, 0.4, 0.5, 3.4, 3.4, 3.5, 3.5, 6.2, 6.4, 8, 9.3, 9.3, 9.4, 9.4];
    const ys = [2, 0, 8.25, 4, 6.1, 3.5, 5.7, 1.5, 7.7, 1, 4.7, 4.6, 7.5, 5.4, 3.4, 1.2];
    const found = (await stems(await scan('treels/pine_plot.laz'))).stems;
    const near = (x, i) =>
      found.filter(({ position: [u, v], dbh }) => dbh && Math.hypot(u - x, v - ys[i]) < 0.15);
    expect(found).toHaveLength(xs.length);
    expect(xs.map((x, i) => near(x, i).length)).toEqual(xs.map(() => 1));
  });

  it('the young spruce of the plot is found alone, however it is turned', async () => {
    const rows = await loadRows(await scan('treels/pine_plot.laz'));
    const tree = range(rows.length / 3, (i) => [
      rows[3 * i] - 0.42,
      rows[3 * i + 1] - 8.24,
      rows[3 * i + 2],
    ]).filter(([x, y]) => Math.hypot(x, y) < 1.1);
    for (const angle of [1, 2, 3, 4]) {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const result = await stems(
        tree.map(([x, y, z]) => [cos * x - sin * y, sin * x + cos * y, z]),
      );
      // Model-labelled, from a picture. Its twigs make a wall of 0.2.
      expect(result.stems).toHaveLength(1);
      expect(Math.abs(result.stems[0].dbh - 0.078)).toBeLessThan(0.01);
    }
  });

  it('the ITSMe tree has its DBH of 0.151', async () => {
    const result = await stems(await scan('itsme/pc_tree.las'));
    expect(result.stems).toMatchObject([{ dbh: expect.closeTo(0.151, 2) }]);
  });

  it('the pine is one stem, whose sections run upwards', async () => {
    const points = await scan('treels/pine.laz');
    expect((await stems(points)).stems).toHaveLength(1);
    const { direction } = await sections(points, { robust: true });
    expect(direction[2]).toBeGreaterThan(Math.cos(TURN / 360));
  });
});
