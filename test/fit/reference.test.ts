import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCloud } from '../../src/api/io.js';
import { loadRows } from '../../src/cloud/derive.js';
import { nistDifference, nistSets } from '../support/nist.js';
import { describeReference, referencePath } from '../support/reference.js';
import { checkedFit, codes, expectNear } from '../support/validate.js';

const pointsOf = async (...parts) => loadRows(await readCloud(referencePath(...parts)));

describeReference('the planted clouds', () => {
  const answers = JSON.parse(readFileSync(referencePath('planted', 'answers.json'), 'utf8'));
  it('each have an answer', () => {
    const files = readdirSync(referencePath('planted')).filter((name) => name.endsWith('.ply'));
    expect(Object.keys(answers).sort()).toEqual(files.sort());
  });

  it.each(Object.entries(answers))('%s gives its width', async (file, truth) => {
    const { shape, width, radius, length, point } = truth;
    const result = await checkedFit(await pointsOf('planted', file), { shape });
    const rounding = 2 * Number.EPSILON * Math.max(...point.map(Math.abs));
    expectNear(result.form.width, width, 1e-7 * width + rounding);
    expect(result.form.lowerBound).toBeLessThanOrEqual(width);
    expect(result.form.lowerBound).toBeGreaterThan(0.5 * width);
    expect(codes(result).filter((code) => code !== 'loose-bound')).toEqual([]);
    if (shape === 'cylinder' && length >= 2 * radius && !file.includes('arc')) {
      expect(result.form.width - result.form.lowerBound).toBeLessThanOrEqual(
        (8 * width ** 2) / radius,
      );
    }
  });
});

describeReference("NIST's reference pairs", () => {
  it.each(nistSets(referencePath('nist')))('$name matches to 1e-8, or fits better', async (set) => {
    const points = await pointsOf(set.file);
    const result = await checkedFit(points, { shape: set.shape.type, method: 'least-squares' });
    const { difference, better } = nistDifference(points, result.shape, set.shape);
    if (!better) expect(difference).toBeLessThanOrEqual(1e-8);
  });

  const table = readFileSync(referencePath('nist', 'Cylinder', 'zone-widths.tsv'), 'utf8');
  const rows = table
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split('\t'));
  it.each(rows)('the zone of %s is no wider than listed', async (file, _count, _band, width) => {
    const { form } = await checkedFit(await pointsOf('nist', 'Cylinder', file));
    // The table has nine digits.
    expect(Number(form.width.toPrecision(9))).toBeLessThanOrEqual(Number(width));
  });
});
