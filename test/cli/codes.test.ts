import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { parseArguments } from '../../src/cli/arguments.js';
import { command } from '../../src/cli/commands/fit.js';
import { toFailure } from '../../src/cli/failure.js';
import { checkOutputs } from '../../src/cli/output-file.js';
import { scratchFolder } from '../support/cli.js';

const folder = scratchFolder();

function failureOf(work) {
  try {
    work();
  } catch (error) {
    return toFailure(error);
  }
}

it.each([
  ['usage', /did you mean --tolerance/, () => parseArguments('fit', command, ['--tolerence', '1'])],
  [
    'system',
    /no such file or folder/,
    () => writeFileSync(path.join(folder, 'absent', 'a.html'), ''),
  ],
  ['internal', /please report it/, () => [].reduce(Math.max)],
])('the command gives a failure the code %s, and a mend', (code, mend, work) => {
  expect(failureOf(work)).toEqual({ code, message: expect.stringMatching(mend) });
});

it('refuses a folder as an output', async () => {
  const file = path.join(folder, 'part.step');
  mkdirSync(file);
  await expect(checkOutputs([], [file])).rejects.toMatchObject({ code: 'bad-output' });
});
