/** The kernel only speeds rows up: with it, every line means what the string reader says. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { layoutOf } from '../../src/io/text/layout.js';
import { linesIn } from '../../src/io/text/lines.js';
import { readRow } from '../../src/io/text/row.js';
import { decodeRows } from '../../src/io/text/rows.js';

const ODD_CELLS = [
  ...'+7.25 -0 -0.0 .5 5. . - + -. 1e3 1E-2 1e 1e+ 1.2.3 1-2 --1 +-1 nan -NaN inf 1e400 0x1'.split(
    ' ',
  ),
  ...'1234567890123456 -9007199254740993 12345678.1234567 0.30000000000000004 1,5'.split(' '),
  ...['"2.5"', '"2.5', '2.5"', '""', '"1""2"', '" 3.5 "', '"a,b"', '"a b"', '"1.5"x'],
  ...['', ' ', ' 4.5', '4.5 ', '\t4.5', '4.5\t', '4 5', '#', 'Mean', 'µ', '2.5\0', '\f'],
];
const ROWS = [
  ['12.5', '-3.25', '100.125'],
  ['12.5', '-3.25', '100.125', '255'],
  ['P7', '12.5', '-3.25', '100.125', 'TOP'],
  ['"12.5"', '"-3.25"', '"100.125"'],
];

const tables = fc.record({
  cells: fc.constantFrom(...ROWS),
  separator: fc.constantFrom(' ', '   ', '\t', ',', ', ', ';', ' | '),
  end: fc.constantFrom('\n', '\r\n', '\r', ' \n'),
  edits: fc.array(fc.tuple(fc.nat(5), fc.nat(1), fc.constantFrom(...ODD_CELLS)), {
    minLength: 100,
    maxLength: 100,
  }),
});

it('odd cells amid plain rows are read as the string reader reads them', () => {
  const property = fc.property(tables, ({ cells, separator, end, edits }) => {
    const plain = cells.join(separator) + end;
    const head = Buffer.from(plain.repeat(20));
    const { format } = layoutOf(
      linesIn(head, { offset: 0, line: 1 }, head.length),
      [],
      [...[1, 2, 3].map((k) => k + Number(cells[0] === 'P7'))],
    );
    const lines = edits.flatMap(([at, removed, cell]) => [
      plain,
      cells.toSpliced(at, removed, cell).join(separator) + end,
    ]);
    const rows = lines.map((line) => readRow(line.replace(/[\r\n]+$/, ''), format));
    const { points, notes } = decodeRows({ bytes: Buffer.from(lines.join('')), format });
    expect(notes.map(({ line }) => lines[line])).toEqual(
      lines.filter((_, i) => rows[i].kind !== 'point'),
    );
    expect([...points]).toEqual(
      rows.flatMap(({ kind, values }) => (kind === 'point' ? values : [])),
    );
  });
  fc.assert(property, { seed: 17, numRuns: 200, endOnFailure: true });
});
