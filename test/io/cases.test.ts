import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { failure } from '../api/parts.js';
import { codes } from '../support/validate.js';

const FOLDER = 'test/fixtures/readers';
const answers = JSON.parse(readFileSync(`${FOLDER}/answers.json`, 'utf8'));

/** Files that are read rightly, and also say what was decided. */
const WARNED = {
  'nominal-and-actual.csv': 'measured-set',
  'pandas-noindex.csv': 'skipped-lines',
  'footer-minimum.csv': 'summary-rows',
  'footer-centre.csv': 'summary-rows',
  'faro-rowcol2.xyz': 'columns-assumed',
  'transposed.txt': 'transposed-table',
  'units-mixed.csv': 'mixed-units',
};
/** Files with two readings, where the warning leads to the other. */
const DOUBTED = {
  'hash-some.csv': 'skipped-lines',
  'dotted-ids.csv': 'columns-assumed',
  'thou-de-int.csv': 'decimal-point-assumed',
};

it.each(Object.keys(answers))('%s', async (name) => {
  const reading = readCloud(`${FOLDER}/${name}`).then((cloud) => cloudInfo(cloud));
  const { points, min, max } = answers[name];
  if (answers[name].expect === 'say') {
    expect((await failure(reading)).code).toBe('not-point-rows');
  } else if (name in DOUBTED) {
    expect([answers[name].expect, codes(await reading)]).toEqual(['read-or-say', [DOUBTED[name]]]);
  } else {
    expect(await reading).toMatchObject({ points, bounds: { min, max } });
    expect(codes(await reading)).toEqual(name in WARNED ? [WARNED[name]] : []);
  }
});
