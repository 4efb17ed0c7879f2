/** released.json lists what programs may rely on. Names are added to it, and never taken out. */
import { describe, expect, it } from 'vitest';
import { columnsOf, fieldsOf, flagsOf, typesOf, valuesOf } from './interface.js';
import released from './released.json';

const cases = (lists: Record<string, string>) =>
  Object.entries(lists).map(([key, names]) => [key, names.split(' ')] as const);

describe('the released interface', () => {
  // Whatever is exported is kept for good, so an export that is not listed fails too.
  it.each(cases(released.values))('exports just these from %s', async (entry, names) => {
    expect((await valuesOf(entry)).sort()).toEqual(names.toSorted());
  });

  it.each(cases(released.types))('declares just these in %s', (entry, names) => {
    expect(typesOf(entry).sort()).toEqual(names.toSorted());
  });

  it.each(cases(released.flags))('keeps the flags of %s', (command, names) => {
    expect(flagsOf(command)).toEqual(expect.arrayContaining(names));
  });

  it.each(cases(released.fields))('keeps the JSON fields of %s', (line, names) => {
    const fields = fieldsOf(line);
    expect(names.filter((name) => !fields.includes(name))).toEqual([]);
  });

  it.each(cases(released.columns))('keeps the CSV columns of %s in their places', (line, names) => {
    expect(columnsOf(line).slice(0, names.length)).toEqual(names);
  });
});
