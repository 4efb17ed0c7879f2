/** Files that are easily misread: each gives its points, or says what is wrong. */
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile, plyHeader, textFile } from '../../data/writers.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { fit } from '../../src/index.js';
import { cartesian, e57File } from '../support/e57.js';
import { encodeLaz } from '../support/laz.js';
import { codes } from '../support/validate.js';
import {
  bytesOf,
  EXACT_FILES,
  geoKeys,
  lasFile,
  meshPly,
  numbersIn,
  pcdFile,
  scalar,
  stlFile,
} from './files.js';

/** The count of points and the codes of the warnings, or the code of the refusal. */
const outcome = (file, options?) =>
  readCloud(Buffer.from(file), options)
    .then(cloudInfo)
    .then(
      (info) => [info.points, ...codes(info)],
      (error) => error.code ?? error,
    );

const replaced = (file, from, to) =>
  Buffer.from(Buffer.from(file).toString('latin1').replace(from, to), 'latin1');
const { points } = planted({ count: 40 });
const FORTY = points.subarray(0, 120);

describe('a count in a header', () => {
  const counted = (file, at, count) => (file.writeUInt32LE(count, at), file);
  const pcd = (encoding) => (count) =>
    replaced(pcdFile(FORTY, encoding), /(WIDTH|POINTS) 40/g, `$1 ${count}`);
  const READ = [40, 'count-mismatch'];

  it.each([
    ['LAS 1.2', (count) => counted(lasFile(FORTY, 1e-4), 107, count), READ, 'truncated-file'],
    ['LAS 1.4', (count) => counted(lasFile(FORTY, 1e-4, 4), 247, count), READ, 'truncated-file'],
    [
      'LAZ',
      (count) => counted(encodeLaz(FORTY, 1e-4), 107, count),
      [39, 'count-mismatch'],
      'truncated-file',
    ],
    ['binary STL', (count) => counted(stlFile(FORTY), 80, count - 2), READ, 'truncated-file'],
    ['text PCD', pcd('ascii'), READ, 'truncated-file'],
    ['binary PCD', pcd('binary'), READ, 'truncated-file'],
    ['compressed PCD', pcd('binary_compressed'), 'malformed-file', 'malformed-file'],
    [
      'PTX',
      (count) => replaced(EXACT_FILES['scan.ptx'](FORTY), '40', count),
      'malformed-file',
      'truncated-file',
    ],
    [
      'a binary PLY mesh',
      (vertices) => meshPly(FORTY, { vertices }),
      'malformed-file',
      'malformed-file',
    ],
    [
      'a text PLY mesh',
      (vertices) => meshPly(FORTY, { vertices, ascii: true }),
      [39, 'count-mismatch'],
      'broken-row',
    ],
  ])('of %s is checked both ways', async (_, write, low, high) => {
    const name = _ === 'binary STL' ? 'part.stl' : '';
    const outcomes = await Promise.all(
      [39, 40, 41].map((count) => outcome(write(count), { name })),
    );
    expect(outcomes).toEqual([low, [40], high]);
  });

  it('of LAZ is checked where it leaves out a whole chunk', async () => {
    const file = encodeLaz(planted({ count: 50_001, order: 'scan' }).points, 1e-2);
    expect(await outcome(counted(file, 107, 50_000))).toEqual([50_000, 'count-mismatch']);
  });

  it('of faces draws only a warning, as the vertices are sound', async () => {
    expect(await outcome(meshPly(FORTY, { faces: 4 }))).toEqual([40, 'count-mismatch']);
    expect(await outcome(meshPly(FORTY, { faces: 2 }))).toEqual([40, 'trailing-data']);
    expect(await outcome(meshPly(FORTY, { faces: 4, ascii: true }))).toEqual([
      40,
      'count-mismatch',
    ]);
  });

  it('of PCD must agree with its width and height', async () => {
    expect(await outcome(replaced(pcdFile(FORTY, 'binary'), 'WIDTH 40', 'WIDTH 44'))).toEqual([
      40,
      'count-mismatch',
    ]);
  });

  it('allows padding, but no other bytes', async () => {
    const file = pcdFile(FORTY, 'binary');
    expect(await outcome(bytesOf(file, Buffer.alloc(29 * 100)))).toEqual([40]);
    expect(await outcome(bytesOf(file, [1, 2, 3]))).toEqual([40, 'trailing-data']);
    expect(await outcome(bytesOf(plyFile(FORTY), '\r\n'))).toEqual([40]);
  });

  it('shows a binary PLY that was copied in text mode', async () => {
    expect(await outcome(replaced(plyFile(planted({ count: 400 }).points), /\n/g, '\r\n'))).toBe(
      'malformed-file',
    );
  });
});

describe('points at 0 0 0', () => {
  const withZeros = (count) => Float64Array.of(...new Array(3 * count).fill(0), ...FORTY);
  const organised = (values) =>
    replaced(
      pcdFile(values, 'binary'),
      /WIDTH \d+\nHEIGHT 1/,
      `WIDTH 1\nHEIGHT ${values.length / 3}`,
    );

  it.each([
    ['one stays', plyFile(withZeros(1)), [41]],
    ['one stays in a grid', organised(withZeros(1)), [41]],
    ['two in a grid are dropped', organised(withZeros(2)), [40]],
    ['a few in a list stay, with a warning', textFile(withZeros(3)), [43, 'points-at-origin']],
    [
      'many in a list are dropped, with a warning',
      textFile(withZeros(9)),
      [40, 'points-at-origin'],
    ],
    ['those of a mesh stay', meshPly(withZeros(9)), [49]],
    ['they stay if there is nothing else', plyFile(new Float64Array(30)), [10]],
  ])('%s', async (_, file, wanted) => {
    expect(await outcome(file)).toEqual(wanted);
  });

  it.each([
    [1, [81]],
    [3, [83, 'points-at-origin']],
    [9, [80, 'points-at-origin']],
  ])('are known after the pose of an E57 scan has moved %i of them', async (count, wanted) => {
    const file = e57File([
      { fields: cartesian(FORTY), translation: [4, 5, 6] },
      {
        fields: cartesian(withZeros(count)),
        translation: [1, 2, 3],
        rotation: [0.5, 0.5, 0.5, 0.5],
      },
    ]);
    expect(await outcome(file)).toEqual(wanted);
  });

  it('are counted in a fit, whose contacts are still rows of the file', async () => {
    const [clean, raw] = await Promise.all([
      fit(FORTY),
      readCloud(plyFile(withZeros(9))).then(fit),
    ]);
    expect(raw.dropped).toEqual({ ...clean.dropped, nonFinite: 9 });
    expect(raw.form.contacts).toEqual(clean.form.contacts.map((row) => row + 9));
  });
});

describe('the coordinate system of a LAS file', () => {
  const wkt = (text) => ({ 2112: Buffer.from(`${text}\0`) });
  const keys = (entries) => ({ 34735: geoKeys(entries) });
  const GEOGCS =
    'GEOGCS["WGS 84",DATUM["a",SPHEROID["b",6378137,298.25]],UNIT["degree",0.01745],AUTHORITY["EPSG","4326"]]';
  const IN_FEET = `PROJCS["Plane (ft)",${GEOGCS},UNIT["foot",0.3048],AUTHORITY["EPSG","2994"]]`;
  const [DEGREES, GRID] = [
    [9.1, 48.2, 300, 9.2, 48.3, 310],
    [500_000, 5_400_000, 300, 500_001, 5_400_001, 310],
  ];
  const read = (values, records) => lasFile(values, 1e-3, 4, { records });

  it.each([
    keys({ 1024: 2, 2048: 4326 }),
    keys({ 2048: 4269 }),
    wkt(GEOGCS),
    wkt(`COMPD_CS["both",${GEOGCS},VERT_CS["h",UNIT["metre",1]]]`),
    wkt('GEODCRS["WGS 84",CS[ellipsoidal,3]]'),
  ])('refuses degrees, unless the bounds belie them (%#)', async (records) => {
    expect(await outcome(read(DEGREES, records))).toBe('geographic-coordinates');
    expect(await outcome(read(GRID, records))).toEqual([2]);
  });

  it('warns where only the steps tell of degrees', async () => {
    const file = lasFile(DEGREES, 1e-7);
    expect(await outcome(file)).toEqual([2]);
    file.writeDoubleLE(0.01, 147);
    expect(await outcome(file)).toEqual([2, 'degrees-suspected']);
  });

  it.each([
    [{}, undefined, 'not stated', undefined],
    [keys({ 1024: 1, 2048: 4326, 3072: 32632 }), 'EPSG:32632', 'metre', 1],
    [
      keys({ 3072: 2263, 3076: 9003, 4099: 9002 }),
      'EPSG:2263',
      'US survey foot for x and y, foot for z',
      1200 / 3937,
    ],
    [wkt(IN_FEET), 'EPSG:2994, Plane (ft)', 'foot', 0.3048],
    [
      wkt(
        'PROJCRS["P",BASEGEOGCRS["G",ELLIPSOID["e",LENGTHUNIT["metre",1]]],AXIS["x",east,LENGTHUNIT["link",0.2]]]',
      ),
      'P',
      'link',
      0.2,
    ],
  ])('is shown with its unit (%#)', async (records, coordinateSystem, unit, metres) => {
    const { details, unitMetres, warnings } = await readCloud(read(DEGREES, records));
    expect([details.coordinateSystem, details.unit, unitMetres, warnings]).toEqual([
      coordinateSystem,
      unit,
      metres,
      [],
    ]);
  });

  it('warns of z in another unit', async () => {
    const cloud = await readCloud(
      read(GRID, wkt(`COMPD_CS["both",${IN_FEET},VERT_CS["h",UNIT["metre",1]]]`)),
    );
    expect(cloud.warnings).toEqual([
      { code: 'mixed-units', message: expect.stringContaining('3.280839895') },
    ]);
    expect(cloud.unitMetres).toBeUndefined();
  });
});

it.each(['binary.ply', 'binary.pcd', 'scan.e57'])('degrees in %s draw a warning', async (name) => {
  // A long shaft in rings of ten, so that every tenth row lies on one line.
  const shaft = (radius) =>
    Float64Array.from(
      Array.from({ length: 1000 }, (_, i) => [
        9 + radius * Math.cos((i * Math.PI) / 5),
        48 + radius * Math.sin((i * Math.PI) / 5),
        300 + Math.floor(i / 10),
      ]).flat(),
    );
  const wobble = (values) => values.map((value, at) => value + 1e-7 * Math.sin(at));
  const write = (radius) => EXACT_FILES[name](wobble(shaft(radius)));
  expect(await outcome(write(1e-5))).toEqual([1000, 'degrees-suspected']);
  expect(await outcome(write(0.4))).toEqual([1000]);
});

describe('less usual forms', () => {
  const facet = (x) =>
    `FACET NORMAL 0 0 1\nOUTER LOOP\nVERTEX ${x} 2 3\nVERTEX 4 5 6\nVERTEX 7 8 9\nENDLOOP\nENDFACET\n`;
  const NINE = [1.5, 2, 3, 4, 5, 6, 7, 8, 9];
  const halves = [0x3e00, 0x4000, 0x4200, 0x4400, 0x4500, 0x4600, 0x4700, 0x4800, 0x4880];

  it.each([
    ['an STL in upper case with END SOLID', `SOLID vertex a\n${facet(1.5)}END SOLID vertex a\n`],
    ['an STL without its first line', `${facet(1.5)}endsolid\n`],
    ['an OBJ with decimal commas', 'v 1,5 2,0 3,0\nv 4 5 6\nv 7 8 9\n'],
    [
      'an OBJ with continued lines',
      '# from C:\\\nv 1.5 \\\r\n  2 \\\r\n3\nv \\\n4 5 6\nv 7 8 9\nf 1 2 \\\n3\n',
    ],
    [
      'a PLY of halves with a bool',
      bytesOf(
        plyHeader(3, 'binary_little_endian', 'half').replace(
          'end_header',
          'property bool seen\n$&',
        ),
        ...halves.map((bits, i) => bytesOf(scalar('ushort', bits), i % 3 === 2 ? [1] : [])),
      ),
    ],
  ])('reads %s', async (_, file) => {
    expect(await numbersIn(file)).toEqual(NINE);
  });

  it('refuses an STL of which some vertices would be missed', async () => {
    const stl = (facets) => `solid a\n${facets}endsolid a\n`;
    const joined = facet(1.5).replace('LOOP\nVERTEX', 'LOOP VERTEX');
    expect(await outcome(stl(joined.repeat(3)))).toBe('unsupported-format');
    expect(await outcome(stl(facet(1.5).replace('VERTEX 4', 'VERTX 4')))).toBe('malformed-file');
  });

  it('warns where the height of a profile may have another name', async () => {
    const pcd = replaced(pcdFile(FORTY, 'binary'), 'x y z', 'x y height');
    const ply = replaced(plyFile(FORTY), 'double z', 'double elevation');
    for (const file of [pcd, ply]) expect(await outcome(file)).toEqual([40, 'columns-assumed']);
    const flat = plyHeader(2, 'ascii').replace('property double z\n', '');
    expect(await outcome(`${flat}1 2\n3 4\n`)).toEqual([2]);
  });

  it('refuses a PTX matrix that is right neither by rows nor by columns', async () => {
    const file = EXACT_FILES['scan.ptx'](FORTY).replace('0 0 1 0\n0 0 0 1', '0 0 1 5\n5 0 0 1');
    expect(await outcome(file)).toBe('malformed-file');
  });
});
