/** Outside files that are easy to misread, against the answers that come with them. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { failure } from '../api/parts.js';
import { describeReference, referencePath } from '../support/reference.js';
import { codes } from '../support/validate.js';

const pathOf = (name) => referencePath('..', 'cases', 'readers', name);

/** Files that are read rightly, and also say what was decided. */
const WARNED = {
  'nominal-and-actual.csv': 'measured-set',
  'pandas-noindex.csv': 'skipped-lines',
  'footer-minimum.csv': 'summary-rows',
  'footer-centre.csv': 'summary-rows',
  'faro-rowcol2.xyz': 'columns-assumed',
  'transposed.txt': 'transposed-table',
  'units-mixed.csv': 'mixed-units',
  'undercount.las': 'count-mismatch',
  'undercount.stl': 'count-mismatch',
};
/** Files that may get a warning or a refusal in place of one right reading. */
const DOUBTED = {
  'hash-some.csv': 'skipped-lines',
  'dotted-ids.csv': 'columns-assumed',
  'thou-de-int.csv': 'decimal-point-assumed',
  'feet-xy-metre-z.las': 'mixed-units',
  'textmode.ply': 'trailing-data',
};
const REFUSED = {
  'esri.asc': 'not-point-rows',
  'degrees.las': 'geographic-coordinates',
  'cyl-overcount.laz': 'truncated-file',
  'overcount-faces.ply': 'malformed-file',
};

describeReference('files that are easy to misread', () => {
  const answers = JSON.parse(readFileSync(pathOf('answers.json'), 'utf8'));
  it.each(Object.keys(answers))('%s', async (name) => {
    const reading = readCloud(pathOf(name)).then((cloud) => cloudInfo(cloud));
    const { points, min, max, expect: wanted } = answers[name];
    if (name in REFUSED || name in DOUBTED) expect(wanted).not.toBe('read');
    if (name in REFUSED) return expect((await failure(reading)).code).toBe(REFUSED[name]);

    const info = await reading;
    expect(codes(info)).toEqual([WARNED[name] ?? DOUBTED[name] ?? []].flat());
    if (name in DOUBTED) return;
    // Binary STL holds float32.
    const stored = name === 'undercount.stl' ? Math.fround : Number;
    expect(info).toMatchObject({ points, bounds: { min: min.map(stored), max: max.map(stored) } });
  });
});
