import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { ZonefitError } from '../../src/base/errors.js';
import { checkOutputs, writeAtomically } from '../../src/cli/output-file.js';
import { scratchFolder } from '../support/cli.js';

const root = scratchFolder();
let folder;
const at = (name) => `${folder}/${name}`;

beforeEach(() => {
  folder = mkdtempSync(path.join(root, 'case-'));
  writeFileSync(at('in.csv'), 'points');
});

describe('checking outputs', () => {
  it.each([
    ['itself', () => 'in.csv'],
    ['another spelling', () => (mkdirSync(at('sub')), 'sub/../in.csv')],
    ['a symbolic link', () => (symlinkSync('in.csv', at('link.csv')), 'link.csv')],
    ['a hard link', () => (linkSync(at('in.csv'), at('link.csv')), 'link.csv')],
    ['a linked folder', () => (symlinkSync('.', at('here')), 'here/in.csv')],
  ])('refuses an input named through %s', async (_, arrange) => {
    const output = at(arrange());
    const clash = { code: 'output-clash' };
    await expect(checkOutputs([at('in.csv')], [output])).rejects.toMatchObject(clash);
    await expect(checkOutputs([output], [at('in.csv')])).rejects.toMatchObject(clash);
  });

  it('refuses two outputs that meet in a file that is not there yet', async () => {
    symlinkSync('new.csv', at('report.html'));
    await expect(checkOutputs([], [at('new.csv'), at('report.html')])).rejects.toThrow(
      /another output/,
    );
  });

  it('refuses a missing folder, a folder and a loop of links', async () => {
    mkdirSync(at('folder.csv'));
    symlinkSync('loop.csv', at('loop.csv'));
    await expect(checkOutputs([], [at('no/out.csv')])).rejects.toThrow(/out.csv: no such/);
    await expect(checkOutputs([], [at('folder.csv')])).rejects.toThrow(/not an ordinary file/);
    await expect(checkOutputs([], [at('loop.csv')])).rejects.toThrow(/loop; check/);
  });
});

describe('writing atomically', () => {
  it('replaces the file behind a link, and keeps it private', async () => {
    chmodSync(at('in.csv'), 0o600);
    symlinkSync('in.csv', at('link.csv'));
    await writeAtomically(at('link.csv'), 'new');
    expect(readFileSync(at('in.csv'), 'utf8')).toBe('new');
    expect(statSync(at('in.csv')).mode & 0o777).toBe(0o600);
    expect(lstatSync(at('link.csv')).isSymbolicLink()).toBe(true);
  });

  it('leaves the old file, and nothing else, when the content fails half way', async () => {
    async function* content() {
      yield new Uint8Array(100);
      throw new ZonefitError('truncated', 'it broke');
    }
    const listeners = process.listenerCount('SIGINT');
    await expect(writeAtomically(at('in.csv'), content())).rejects.toThrow('it broke');
    expect(readFileSync(at('in.csv'), 'utf8')).toBe('points');
    expect(readdirSync(folder)).toEqual(['in.csv']);
    expect(process.listenerCount('SIGINT')).toBe(listeners);
  });
});
