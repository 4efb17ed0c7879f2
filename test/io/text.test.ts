import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCloud } from '../../src/api/io.js';
import { failure } from '../api/parts.js';
import { codes } from '../support/validate.js';
import { bytesOf, numbersIn } from './files.js';

const POINTS = [
  [1.5, -2.25, 3.125],
  [4, 5.5, -6.75],
  [1207.25, 8.5, 9],
  [-0.5, 11.125, 12.5],
];
const FLAT = POINTS.flat();
const lines = (write, end = '\n') => POINTS.map((point, i) => write(point, i)).join(end) + end;
const joined = (separator) => lines((point) => point.join(separator));
const commas = (text) => text.replaceAll('.', ',');

describe('text reads the same', () => {
  it.each([
    ['with blanks', joined('   ')],
    ['with tabs', joined('\t')],
    ['with uneven tabs', lines(([x, y, z], i) => `${x}${'\t'.repeat(1 + (i % 2))}${y}\t${z}`)],
    ['with commas and blanks', joined(', ')],
    ['with semicolons and one at the end', lines((point) => `${point.join(';')};`)],
    ['with bars', joined(' | ')],
    ['with CRLF', lines((point) => point.join(' '), '\r\n')],
    ['with CR', lines((point) => point.join(' '), '\r')],
    ['with no last line end', joined(',').trim()],
    ['with decimal commas and semicolons', commas(joined(';'))],
    ['with decimal commas and blanks', commas(joined(' '))],
    ['with decimal commas and tabs', commas(joined('\t'))],
    ['with quoted decimal commas', commas(lines((point) => `"${point.join('","')}"`))],
    ['with thousands set apart', joined('\t').replace('1207', '1,207')],
    ['with blanks between thousands', commas(joined(';')).replace('1207', '1 207')],
    ['with points between thousands', commas(joined(';')).replace('1207', '1.207')],
    [
      'with signs and exponents',
      lines((point) => point.map((v) => (v < 0 ? '' : '+') + v.toExponential()).join(' ')),
    ],
    [
      "with Fortran's exponents",
      lines((point) => point.map((v) => v.toExponential().replace('e', 'D')).join(' ')),
    ],
    ['with true minus signs', joined(' ').replaceAll('-', '−')],
    ['after a byte-order mark', `\ufeffx,y,z\n${joined(',')}`],
    ['as UTF-16', Buffer.from(`\ufeffX\tY\tZ\r\n${joined('\t')}`, 'utf16le')],
    ['as big-endian UTF-16 with no mark', Buffer.from(joined(' '), 'utf16le').swap16()],
    [
      'in a legacy code page',
      Buffer.from(
        `Prüfung\nHöhe [µm];Y [µm];X [µm]\n${lines((p) => p.toReversed().join(';'))}`,
        'latin1',
      ),
    ],
    [
      'under titles',
      `Bore 12 of 40\nMeasured 2024-05-01 at 20.0 C\nProbe radius: 1.5\n\n${joined(' ')}`,
    ],
    ['under a long preamble', `${'Setting: on\n'.repeat(300)}${joined(' ')}`],
    [
      'among comments and blank rows',
      `# 1 2 3\n${joined(',').replace('\n', '\n\n,,\n// note\n')}\nEND\n`,
    ],
    ['under a count', `4\n${joined(' ')}`],
    ['under two counts', `1\n${joined(' ').replace('\n', '\n3\n')}`],
    ['under X [mm]', `X [mm] Y [mm] Z [mm]\n${joined(' ')}`],
    ['under a row of units', `z,x,y\nmm,mm,mm\n${lines(([x, y, z]) => [z, x, y])}`],
    ['under //X', `//Z,X,Y,Nx,Ny,Nz\n4\n${lines(([x, y, z]) => [z, x, y, 0, 0, 1])}`],
    [
      'under Northing, Easting, Height',
      `Point,Northing,Easting,Height,Code\n${lines(([x, y, z], i) => [100 + 7 * i, y, x, z, 'TOP'])}`,
    ],
    [
      'under more words than columns',
      `Point ID Northing Easting Height\n${lines(([x, y, z], i) => [i + 1, y, x, z].join(' '))}`,
    ],
    [
      "under ParaView's names",
      `"Normals:0","Points:0","Points:1","Points:2"\n${lines((p) => [0.5, ...p])}`,
    ],
    [
      'under a line that looks like a row',
      `Origin 0 0 0\nName X Y Z\n${lines((p, i) => `P${i} ${p.join(' ')}`)}`,
    ],
    ['after an unnamed index', `,x,y,z\n${lines((point, i) => [i, ...point])}`],
    ['after an index', lines((point, i) => [i + 1, ...point].join(' '))],
    ['after point numbers with gaps', lines((point, i) => [1000 + i * i, ...point, 'oak tree'])],
    ['after a label', lines((point, i) => [`"Hole, ${i}"`, ...point])],
    ['after a time', lines((point, i) => [`2024-05-01 12:00:0${i}`, ...point].join(';'))],
    ['between letters', lines(([x, y, z]) => `X ${x} Y ${y} Z ${z}`)],
    ['before colours', lines((point) => [...point, 255, 128, 0].join(' '))],
    ['before remarks', lines((point, i) => point.join(' ') + (i % 2 ? ' # check' : ''))],
  ])('%s', async (_, content) => {
    expect(await numbersIn(content)).toEqual(FLAT);
    expect(codes(await readCloud(Buffer.from(content)))).toEqual([]);
  });

  it.each([['3,2,4'], [['nominal b', 'A', 4]]])('from the columns %j', async (columns) => {
    const text = `t,A [mm],Nominal B,C\n${lines(([x, y, z], i) => [0.1 * i, y, x, z])}`;
    expect(await numbersIn(text, { columns })).toEqual(FLAT);
  });
});

it('two columns are a profile, and NaN is no error', async () => {
  expect(await numbersIn('i;x;y\n1;0,5;2\n2;nan;3\n')).toEqual([0.5, 2, 0, NaN, 3, 0]);
  expect(await numbersIn('0.5,2\n-Inf,3\n')).toEqual([0.5, 2, 0, NaN, 3, 0]);
});

it('says how it understood the file', async () => {
  const { details } = await readCloud(Buffer.from(`Scan\nN;E;H\n${commas(joined(';'))}`));
  expect(details).toEqual({
    separator: 'semicolon',
    decimal: 'comma',
    columns: 'x = 2 "E", y = 1 "N", z = 3 "H"',
    firstRow: 'line 3',
    skipped: '1 text line (line 1), 1 heading (line 2)',
  });
});

describe('nothing is silently misread', () => {
  it.each([
    ['two measured sets', `X meas,Y meas,X act,Y act\n${lines((point) => [...point, 1.5])}`],
    ['unknown names', `a,b,c,d\n${lines((point) => [0.25, ...point])}`],
    [
      'a whole column before three more',
      lines((point, i) => [[7, 3, 3, 9][i], ...point].join(' ')),
    ],
    ['commas as marks and separators', '1,5,2,25,3,0\n-4,5,6,75,7,5\n'],
    ['brackets', lines((point) => `(${point.join(', ')}, 0.5)`)],
    ['latitude and longitude', `lat,lon,h\n${joined(',')}`],
  ])('%s need --columns', async (_, content) => {
    expect((await failure(readCloud(Buffer.from(content)))).message).toContain('--columns');
  });

  it.each([
    ['an index before two columns', lines(([x, y], i) => [i + 1, x, y])],
    ['a third column that may be z', `x,y,depth\n${joined(',')}`],
    ['a time before three columns', lines((point, i) => [0.25 * i, ...point])],
  ])('%s draws a warning that names --columns', async (_, content) => {
    expect((await readCloud(Buffer.from(content))).warnings[0].message).toContain('--columns');
  });

  it('passes over a GPS time before three columns, and says so', async () => {
    const points = [...POINTS, ...POINTS];
    const text = points.map((point, i) => [412_345.5 + i * i, ...point]).join('\n');
    const cloud = await readCloud(Buffer.from(text));
    expect(codes(cloud)).toEqual(['columns-assumed']);
    expect(await numbersIn(text)).toEqual(points.flat());
  });

  const good = '1.5 2.5 3.5 200\n'.repeat(3);
  it.each(
    [
      '1.5 oops 3.5 200',
      '1.5 3.5 200',
      '1.5 2.5 3.5 200 1.5 2.5',
      '1,5 2,5 3,5 200',
      '1.5 2.5.1 3.5 200',
      '1.5 0x10 3.5 200',
    ].flatMap((row) => [0, 1, 60_000].map((copies) => [row, 3 * copies + 2, good.repeat(copies)])),
  )('the row %j is an error on line %i', async (row, line, before) => {
    const error = await failure(readCloud(bytesOf('Title\r\n', before, row, '\n', good)));
    expect(error).toMatchObject({
      code: 'broken-row',
      message: expect.stringContaining(`line ${line}:`),
    });
  });

  it.each(['#N/A,2.5,3.5,top', ',2.5,3.5,top', 'about 1,2.5,3.5,top'])(
    'the first row %j is no title',
    async (row) => {
      for (const head of ['x,y,z,code', 'Scan']) {
        const error = await failure(
          readCloud(Buffer.from(`${head}\n${row}\n${lines((p) => [...p, 'top'])}`)),
        );
        expect(error.message).toMatch(/^line 2: /);
      }
    },
  );

  it('a row of totals is no point', async () => {
    const cloud = await readCloud(Buffer.from(`${lines((p, i) => [`P${i}`, ...p])}Total,1,2,3\n`));
    expect([cloud.count, codes(cloud)]).toEqual([4, ['summary-rows']]);
  });

  it('an empty cell and a cut last row are errors', async () => {
    for (const text of ['x,y,z\n1,2,3\n4,,6\n7,8,9\n', '1 2 3\n4 5 6\n7 8']) {
      expect((await failure(readCloud(Buffer.from(text)))).message).toMatch(/^line 3: /);
    }
  });

  it.each(['1', '0,1,2'])('--columns %s is refused', async (columns) => {
    const error = await failure(readCloud(Buffer.from(`x,y,z\n${joined(',')}`), { columns }));
    expect(error.message).toMatch(/columns/);
  });
});

it('every number is rounded as Number rounds it', async () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`), { size: 'max' });
  const typed = fc
    .tuple(fc.constantFrom('', '-'), digits(9), digits(20), fc.integer({ min: -30, max: 30 }))
    .map(([sign, whole, part, power]) => `${sign}${whole}.${part}${power % 2 ? `e${power}` : ''}`);
  const computed = fc.integer().map((seed) => 5.4e6 * Math.sin(seed) ** 9);
  const printed = computed.chain((v) =>
    fc.constantFrom(String(v), v.toPrecision(17), v.toExponential(18)),
  );
  // Exactly halfway between two doubles, and next to that.
  const ties = [
    '9007199254740993',
    '9007199254740995',
    '4503599627370496.5',
    '4503599627370497.5',
    '4503599627370496.50001',
    '0.1',
  ];
  const numerals = [...fc.sample(fc.oneof(typed, printed), { seed: 1, numRuns: 60_000 }), ...ties];
  const text = numerals.map((numeral, i) => numeral + (i % 3 < 2 ? ' ' : '\n')).join('');
  expect(await numbersIn(text)).toEqual(numerals.map(Number));
});

it.each([
  ['x,y,w', 'no column "w"'],
  ['1,2,9', 'the file has 3 columns'],
  ['1,1,2', 'twice'],
])('--columns %s names an unknown column', async (columns, cause) => {
  const error = await failure(readCloud(Buffer.from(`x,y,z\n${joined(',')}`), { columns }));
  expect(error).toMatchObject({ code: 'unknown-column', message: expect.stringContaining(cause) });
});

it('--columns is ignored, with a warning, where the format names the coordinates', async () => {
  const obj = Buffer.from(lines((point) => `v ${point.join(' ')}`));
  const options = { columns: '3,2,1', name: 'part.obj' };
  expect(await numbersIn(obj, options)).toEqual(FLAT);
  expect(codes(await readCloud(obj, options))).toEqual(['columns-ignored']);
});
