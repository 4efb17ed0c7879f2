/** Tables as instruments, programs and spreadsheets write them. */
import { describe, expect, it } from 'vitest';
import { readCloud } from '../../src/api/io.js';
import { failure } from '../api/parts.js';
import { codes } from '../support/validate.js';
import { numbersIn } from './files.js';

const round = (value) => Number(value.toFixed(4));
const ANGLES = Array.from({ length: 24 }, (_, i) => 0.7 * i + 0.1);
const POINTS = ANGLES.map((a, i) =>
  [100 + 12.5 * Math.cos(a), 250 + 12.5 * Math.sin(a), 3.013 + ((5.263 * i) % 18)].map(round),
);
const FLAT = POINTS.flat();
const normal = (i) => [Math.cos(ANGLES[i]), Math.sin(ANGLES[i]), 0].map((v) => v.toFixed(6));
const nominal = (point) => point.map((v) => round(v + 0.011));

/** Rows `from` to `to`, each from the cells that `write` gives. */
const rows = (write, separator = ',', from = 0, to = 24) =>
  POINTS.map((point, i) => `${[write(point, i)].flat(2).join(separator)}\n`)
    .slice(from, to)
    .join('');
const xyz = (point) => point;
const named = (point, i) => [`P${i + 1}`, point];
const commas = (text) => text.replaceAll('.', ',');
const halves = (write, separator, between) =>
  rows(write, separator, 0, 12) + between + rows(write, separator, 12);
const both = (point) => [nominal(point), point];
const grid = (width, separator = ' ', before = () => []) =>
  rows(
    (_, i) => [
      before(i),
      Array.from({ length: width }, (_, k) =>
        (5 + 0.01 * k + 0.02 * Math.sin(i * i + 7 * k * k)).toFixed(3),
      ),
    ],
    separator,
  );

describe('read with no warning', () => {
  it.each(
    Object.entries({
      'PC-DMIS, with vectors': rows((p, i) => [p, normal(i)]),
      'PC-DMIS, with names': `PART NAME : bore\nREV NUMBER : 2\n\n${rows((p, i) => [`CYL1.HIT[${i + 1}]`, p, normal(i)])}`,
      'Calypso, actual values': `Nr\tX-Ist\tY-Ist\tZ-Ist\tNx\tNy\tNz\n${commas(rows((p, i) => [i + 1, p, normal(i)], '\t'))}`,
      'Leica, with qualities': `Point Id;Easting [m];Northing [m];Ortho. Height [m];Ellip. Height [m];Sd. Height;CQ 3D\n${rows((p, i) => [`TPS${i}`, p, 51.5, 0.004, 0.01], ';')}`,
      'Trimble, with degrees too': `Name,Latitude,Longitude,North,East,Elev,Antenna Height,Code\n${rows(([x, y, z], i) => [i + 100, 47.1, 8.2, y, x, z, 2.0, i % 9 ? 'TOP' : 'AVG'])}`,
      'letters beside longer names': `Pt,E,N,H,Target Height,Easting RMS,Northing RMS\n${rows((p, i) => [i, p, 1.8, 0.011, 0.012])}`,
      'a code on the first rows only': rows((p, i) => [p, i < 3 ? ['NAIL'] : []]),
      'a first name of two words': rows((p, i) => [i ? `P${i}` : 'Datum A', p], ' '),
      "Fortran's fixed widths": rows((p) => p.map((v) => v.toFixed(4).padStart(10)), ''),
      'a list with numeric codes on some rows': rows((p, i) => [i + 1, p, i % 3 ? [] : [101]], ' '),
      'a list with a code on one row': rows((p, i) => [i + 1, p, i === 9 ? [101] : []], ' '),
      'a list with codes of several words': rows(
        (p, i) => [1001 + i, p, ['CP 12', 'OAK 0.35 DEAD', '12 IN PIPE', ''][i % 4]],
        ' ',
      ),
      'names of one to three words': rows(
        (p, i) => [['P7', 'North wall', 'Hole 12', 'Top of 2', 'P9'][i % 5], p],
        ' ',
      ),
      'names of two words, and one of one': rows(
        (p, i) => [i === 5 ? 'Datum' : `Point ${i}`, p],
        ' ',
      ),
      'names after a hash': `Point,X,Y,Z\n${rows((p, i) => [`#${i + 1}`, p])}`,
      'a hash over the index': `#,Z,X,Y\n${rows(([x, y, z], i) => [i, z, x, y])}`,
      'names that look like letters and units': rows((p, i) => [
        ['X1', 'H2', '10m', 'MAX2', 'North'][i % 5],
        p,
      ]),
      'targets and their centres': rows((p, i) => [`Target ${i} centre`, p]),
      'an operator called Max': `x,y,z,by\n${rows((p) => [p, 'Max'])}`,
      CloudCompare: `//X Y Z R G B Scalar_field Nx Ny Nz\n24\n${rows((p, i) => [p, 1, 2, 3, 0.5, normal(i)], ' ')}`,
      'CloudCompare, bare': rows((p, i) => [p, i, 20, 30, (0.04 * i * i) % 1, normal(i)], ' '),
      "R's row names": `"x" "y" "z"\n${rows((p, i) => [`"${i + 1}"`, p], ' ')}`,
      "Excel's separator line": `sep=;\nX;Y;Z;;\n${commas(rows((p) => [p, '', ''], ';'))};;;;\n;;;;\n`,
      'French headings': `Point;Est;Nord;Altitude\n${commas(rows(named, ';'))}`,
      'G-code': `%\nG21\nG90\n${rows(([x, y, z], i) => `N${10 * i} ${i % 4 ? '' : 'G01 '}X${x}Y${y}Z${z} F100`)}M30\n%\n`,
      'X=1, Y=2': rows(([x, y, z], i) => `Point ${i}: X=${x}, Y=${y}, Z=${z}`),
      'X = 1 with units': rows(([x, y, z]) => `X = ${x} mm  Y = ${y} mm  Z = ${z} mm`),
      'N, E and H in each row': rows(([x, y, z], i) => `${i + 1} N ${y} E ${x} H ${z}`),
      'N:, E: and Z: in each row': rows(([x, y, z], i) => `PT${i} N:${y} E:${x} Z:${z}`),
      'units that touch': rows((p) => p.map((v) => `${v}mm`), ' '),
      'units after an index': commas(rows((p, i) => [i + 1, p.map((v) => `${v} mm`)], ';')),
      'a heading on each page': `Bore 1\nName X Y Z\n${halves(named, ' ', '\f\nBore 1\nName X Y Z\n')}`,
      'a stated count': `# Number of points: 24\n${rows(xyz, ' ')}`,
      'closing words': `${rows(xyz, ' ')}Exported 2024-05-01 by Ann\n\x1a`,
      'an old end of file': `${rows(xyz).trim()}\r\n\x1a`,
      'one name like nominal, and one like measured': rows((p, i) => [
        { 3: 'REF1', 7: 'MEAS1' }[i] ?? `P${i}`,
        p,
      ]),
      'statistics beside the table': `X,Y,Z,,,\n${rows((p, i) => [p, '', i === 1 ? ['Mean', 100.2] : ['', '']])}`,
      'Chinese headings': `点号,北坐标,东坐标,高程\n${rows(([x, y, z], i) => [i + 1, y, x, z])}`,
      'Japanese headings': `Ｚ座標,Ｘ座標,Ｙ座標\n${rows(([x, y, z]) => [z, x, y])}`,
      'Cyrillic X and Y': `У, мм;Х, мм;Z, мм\n${rows(([x, y, z]) => [y, x, z], ';')}`,
      'line breaks within headings': `"Z\n(mm)","X\n(mm)","Y\n(mm)"\n${rows(([x, y, z]) => [z, x, y])}`,
      VeloView: `intensity,azimuth,Points_m_XYZ:0,Points_m_XYZ:1,Points_m_XYZ:2\n${rows((p, i) => [i, 100 * i, p])}`,
      RiSCAN: `Range[m],Theta[deg],XYZ[0][m],XYZ[1][m],XYZ[2][m]\n${rows((p, i) => [5.5, i, p])}`,
      'RW5 records': rows(([x, y, z], i) => `SP,PN${i},N ${y},E ${x},EL${z},--TOP`),
      'a list that closes on a control point': rows((p, i) => [i < 23 ? i + 1 : 'CP1', p]),
      'a line break within a note': `Name,X,Y,Z,Note\n${rows((p, i) => [i, p, ['"worn\n\nedge, left"', '', '"stray', '2"'][i % 4]])}`,
      'PTS blocks': `12\n${rows((p) => [p, -9], ' ', 0, 12)}12\n${rows((p) => [p, -9, 1, 2, 3], ' ', 12)}`,
    }),
  )('%s', async (_, text) => {
    expect(await numbersIn(text)).toEqual(FLAT);
    expect((await readCloud(Buffer.from(text))).warnings).toEqual([]);
  });
});

describe('read rightly, saying what was decided', () => {
  it.each([
    ['XNOM before XACT', 'measured-set', `XNOM YNOM ZNOM XACT YACT ZACT\n${rows(both, ' ')}`],
    [
      'Soll and Ist by turns',
      'measured-set',
      `X Soll;X Ist;Y Soll;Y Ist;Z Soll;Z Ist\n${rows((p) => p.map((v) => [v + 1, v]), ';')}`,
    ],
    ['theoretical before plain', 'measured-set', `Theo X,Theo Y,Theo Z,X,Y,Z\n${rows(both)}`],
    [
      'sets in brackets',
      'measured-set',
      `X (nom),Y (nom),Z (nom),X (meas),Y (meas),Z (meas)\n${rows(both)}`,
    ],
    [
      'sets in merged cells',
      'measured-set',
      `,Nominal,,,Measured,,\nId,X,Y,Z,X,Y,Z\n${rows((p, i) => [i, both(p)])}`,
    ],
    [
      'sets in rows',
      'measured-set',
      rows((p, i) => `P${i},THEO,${nominal(p)}\nP${i},ACTL,${p}\nP${i},DEV,0.011,0.011,0.011`),
    ],
    [
      'sets in a last column',
      'measured-set',
      `x,y,z,kind\n${rows((p) => `${nominal(p)},nominal\n${p},measured`)}`,
    ],
    ['only nominal values', 'columns-assumed', `Nom X,Nom Y,Nom Z,Dev\n${rows((p) => [p, 0.01])}`],
    [
      'a second set',
      'columns-assumed',
      `X,Y,Z,Scan X,Scan Y,Scan Z\n${rows((p) => [p, nominal(p)])}`,
    ],
    ['a tree height', 'columns-assumed', `X,Y,Tree height\n${rows(xyz)}`],
    [
      'a row of units',
      'mixed-units',
      `X,Y,Z\n(mm),(mm),(µm)\n${rows(([x, y, z]) => [x, y, round(1000 * z)])}`,
    ],
    [
      'units after names',
      'mixed-units',
      `x_mm,y_mm,z_um\n${rows(([x, y, z]) => [x, y, round(1000 * z)])}`,
    ],
    [
      'units in fields of their own',
      'mixed-units',
      rows(([x, y, z]) => [x, 'mm', y, 'mm', round(1000 * z), 'um'], ' '),
    ],
    [
      'German summaries',
      'summary-rows',
      commas(`${rows(named, ';')};;;\nMittelwert;100.1;250.1;11\nStd. Abw.;8.1;8.2;5\n`).replace(
        'Std, Abw,',
        'Stabw',
      ),
    ],
    [
      'summaries above',
      'summary-rows',
      `Name,X,Y,Z\nMin,87.5,237.5,3\nMax,112.5,262.5,21\n${rows(named)}`,
    ],
    [
      'summaries between blocks',
      'summary-rows',
      halves(named, ' ', 'Mean value 100.1 250.1 11.1\n'),
    ],
    [
      'a summary without labels above it',
      'summary-rows',
      `${rows(xyz, ' ')}Centroid: 100.1 250.1 11.1\n`,
    ],
    ['a summary named on its right', 'summary-rows', `${rows(xyz)}100.1,250.1,11.1,average\n`],
    ['a result below', 'skipped-lines', `${rows(named)}\nDiameter,25.003\n`],
    ['a row in a comment', 'skipped-lines', halves(xyz, ' ', '# 100.5 250.5 3.5\n')],
    [
      'a point in a title',
      'skipped-lines',
      `Start at x 100.5, 250.5, 3.5 (by hand)\n${rows(xyz, ' ')}`,
    ],
    [
      'pandas, appended to',
      'skipped-lines',
      `,0,1,2\n${halves((p, i) => [i, p], ',', ',0,1,2\n')}`,
    ],
    ["pandas' numbers for names", 'skipped-lines', `0,1,2\n${rows(xyz)}`],
    ['a centre below', 'summary-rows', `${rows(named)}Centre,100,250,11.5\n`],
    [
      'a line for each axis',
      'transposed-table',
      [0, 1, 2].map((k) => `${POINTS.map((p) => p[k]).join(' ')}\n`).join(''),
    ],
    [
      'a far title in the form of a row',
      'skipped-lines',
      `Probe offset 0.5 1.5 -150.2\n${rows(named, ' ')}`,
    ],
    ['a French summary', 'summary-rows', `${rows(named, ';')}Écart type;8.1;8.2;5.1\n`],
    ['a set named in a comment', 'several-tables', halves(xyz, ' ', '# Actual\n')],
    [
      'a unit named in a comment',
      'several-tables',
      `# Units: mm\n${halves(xyz, ' ', '# Units: inch\n')}`,
    ],
    ['other columns in a comment', 'several-tables', `# X Y Z\n${halves(xyz, ' ', '# Y X Z\n')}`],
    [
      'a second set under unknown names',
      'columns-assumed',
      `X,Y,Z,XA,YA,ZA\n${rows((p) => [p, nominal(p)])}`,
    ],
    ['H beside Height', 'columns-assumed', `E,N,H,Height\n${rows((p) => [p, 1.8])}`],
    ['a few nominal rows below', 'measured-set', `${rows((p) => ['ACT', p])}NOM,100.0,250.0,3.0\n`],
    ['two features', 'several-tables', `CIRCLE1\n${halves(xyz, ' ', 'CIRCLE2\n')}`],
    ['a title after an empty line', 'several-tables', halves(xyz, ',', '\nLower ring\n')],
    ['too few for the stated count', 'count-mismatch', `Points: 30\n${rows(xyz)}`],
    ['too many for it', 'count-mismatch', `# 20 points\n${rows(xyz)}`],
    ['a point named Center', 'doubtful-row', rows((p, i) => [i === 3 ? 'Center' : `P${i}`, p])],
    [
      'rows named x, y and z',
      'transposed-table',
      `,${ANGLES.map((_, i) => i)}\n${[2, 0, 1].map((k) => `${'xyz'[k]},${POINTS.map((p) => p[k])}\n`).join('')}`,
    ],
    ['a row and a column', 'columns-assumed', rows((p, i) => [i % 4, i >> 2, p], ' ')],
  ])('%s: %s', async (_, code, text) => {
    (await numbersIn(text)).forEach((value, i) => expect(value).toBeCloseTo(FLAT[i], 12));
    const cloud = await readCloud(Buffer.from(text));
    expect([cloud.count, codes(cloud)]).toEqual([24, [code]]);
  });
});

describe('a reading that may be wrong draws a warning', () => {
  const degrees = ([x, y, z]) => [(8.5 + x / 1e5).toFixed(8), (47.3 + y / 1e5).toFixed(8), z];
  it.each([
    ['uneven times', 'columns-assumed', rows((p, i) => [(1.7e9 + i * i * 0.0137).toFixed(4), p])],
    ['shared times', 'columns-assumed', rows((p, i) => [(0.1234 * (i >> 2)).toFixed(4), p])],
    [
      'an index as floats',
      'polar-columns',
      rows((p, i) => [i, ...p].map((v) => v.toExponential(8)), ' '),
    ],
    ['point numbers with dots', 'columns-assumed', rows((p, i) => [`${1 + (i >> 3)}.${i % 8}`, p])],
    ['numbers of rings', 'columns-assumed', rows(([x, y], i) => [i >> 3, x, y, 5 * (i >> 3)])],
    ['three indices', 'columns-assumed', rows((p, i) => [1, i >> 2, i % 4, p])],
    ['normals first', 'columns-assumed', rows((p, i) => [normal(i), p])],
    ['two sets without names', 'columns-assumed', rows(both)],
    ['two sets by turns', 'columns-assumed', rows((p) => p.map((v) => [round(v + 0.01), v]))],
    ['a narrow grid', 'columns-assumed', grid(5)],
    ['a narrow grid with row numbers', 'columns-assumed', grid(5, ',', (i) => i + 1)],
    [
      'five points transposed',
      'columns-assumed',
      [0, 1, 2].map((k) => `${POINTS.slice(0, 5).map((p) => p[k])}\n`).join(''),
    ],
    ['a time under its name', 'columns-assumed', `time,a,b\n${rows(xyz)}`],
    [
      'a row, a column and a height',
      'columns-assumed',
      `Row,Col,Height\n${rows(([, , z], i) => [i >> 2, i % 4, z])}`,
    ],
    ["a total station's angles", 'polar-columns', `Pt,Hz,V,SD\n${rows((p, i) => [i, p])}`],
    ['degrees named X and Y', 'degrees-suspected', `X,Y,Z\n${rows(degrees)}`],
    ['degrees without names', 'degrees-suspected', rows(degrees, ' ')],
    ['degrees with no height', 'degrees-suspected', rows((p) => degrees(p).slice(0, 2))],
    [
      'degrees over a district',
      'degrees-suspected',
      rows(([x, y, z]) => degrees([1000.1 * x, 1000.1 * y, z])),
    ],
    ['a radius and an angle', 'columns-assumed', `R,A,Z\n${rows(xyz)}`],
    ["PC-DMIS's polar axes", 'polar-columns', `PR,PA,Z\n${rows(xyz)}`],
    ['a dash before x', 'columns-assumed', rows((p) => ['-', p], ' ')],
    [
      'rows whose labels take turns',
      'doubtful-row',
      rows((p) => `GOTO/CART,${p.map((v) => v + 9)}\nPTMEAS/CART,${p}`),
    ],
    ['normals on lines of their own', 'doubtful-row', rows((p, i) => `${p}\n${normal(i)}`)],
    ['rows in close pairs', 'doubtful-row', rows((p) => `${nominal(p)}\n${p}`)],
    [
      'a result named unlike the points',
      'doubtful-row',
      `${rows(named).repeat(9)}CYL1,100.0,250.0,3.0\n`,
    ],
    ['a word below numbers', 'doubtful-row', `${rows((p, i) => [i + 1, p])}Spindle,0.0,0.0,1.0\n`],
    ['an origin above', 'doubtful-row', `Origin,0.0,0.0,0.0\n${rows(named)}`],
    [
      'a matrix above',
      'doubtful-row',
      `1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n${rows((p) => [p, 0.5], ' ')}`,
    ],
    [
      'bounds with no label',
      'doubtful-row',
      rows(xyz) +
        [Math.min, Math.max]
          .map((end) => `${[0, 1, 2].map((k) => end(...POINTS.map((p) => p[k])))}\n`)
          .join(''),
    ],
    [
      'a file cut within a number',
      'doubtful-row',
      rows((p) => p.map((v) => v.toFixed(4))).slice(0, -4),
    ],
    ['no height', 'doubtful-row', rows(([x, y, z], i) => [x, y, i === 7 ? -99999.999 : z])],
    ['point numbers before a profile', 'polar-columns', rows(([x, y], i) => [100 + i * i, x, y])],
    ['times before a profile', 'polar-columns', rows(([x, y], i) => [1.7e9 + i / 8, x, y])],
    [
      'times that run back',
      'columns-assumed',
      rows((p, i) => [(45000.5 - i * i * 0.0013).toFixed(4), p]),
    ],
    ['a unit on z alone', 'mixed-units', `X,Y,Z (µm)\n${rows(xyz)}`],
    ['an unknown unit', 'mixed-units', `X [mm],Y [mm],Z [counts]\n${rows(xyz)}`],
    ['one axis in degrees', 'polar-columns', `X [deg],Y [mm],Z [mm]\n${rows(xyz)}`],
    ['a result amid the points', 'doubtful-row', halves(named, ',', 'Circle,100.0,250.0,3.0\n')],
    ['one nominal row', 'doubtful-row', `Nominal,100.0,250.0,3.0\n${rows(named)}`],
    ['a last row set apart', 'doubtful-row', `${rows(xyz)}# fitted\n100.0,250.0,3.0\n`],
    ['prose', 'doubtful-row', `Version 2 of 2003\n${'Some words.\n'.repeat(20)}`],
    ['no data', 'doubtful-row', rows(([x, y, z], i) => [x, y, i === 7 ? -9999 : z])],
    ['a date in the form of a row', 'doubtful-row', `Date,2024,5,1\n${rows(named)}`],
    ['sizes in the form of a row', 'doubtful-row', `6 4 1\n${rows(xyz, ' ')}`],
    [
      'a mean with no label',
      'doubtful-row',
      `${rows(xyz)}${[0, 1, 2].map((k) => round(POINTS.reduce((sum, p) => sum + p[k], 0) / 24))}\n`,
    ],
    ['thousands between tabs', 'decimal-point-assumed', '1.025\t2.500\t30\n996\t2.581\t83\n'],
    ['English thousands', 'decimal-comma-assumed', '1,025\t2,500\t30\n996\t2,581\t83\n'],
  ])('%s: %s', async (_, code, text) => {
    expect(codes(await readCloud(Buffer.from(text)))).toEqual([code]);
  });
});

describe('refused', () => {
  it.each([
    ...[
      'X (deg),Y (deg),Z (m)',
      'Easting [°],Northing [°],H',
      'X (Longitude),Y (Latitude),Z',
      'GPSLatitude,GPSLongitude,Alt',
      'Breite,Länge,Höhe',
      'lat_dd,lon_dd,h',
      'x,y,z\ndeg,deg,m',
    ].map((heading) => [heading, 'geographic-coordinates', `${heading}\n${rows(xyz)}`]),
    ['degrees in cells', 'geographic-coordinates', rows(([x, y, z]) => [`${x}°`, `${y}°`, z])],
    [
      'degrees between blanks',
      'geographic-coordinates',
      `Point name Lat Lon Height\n${rows(named, ' ')}`,
    ],
    [
      'degrees and minutes',
      'ambiguous-columns',
      rows(([x, , z], i) => [`47°22'${i}.5"N`, `8°32'${i}.5"E`, z, x]),
    ],
    ["Surfer's grid", 'not-point-rows', `DSAA\n12 24\n0 11\n0 23\n4.9 5.2\n${grid(12)}`],
    [
      'a grid with its x and y',
      'not-point-rows',
      `,${Array.from({ length: 12 }, (_, k) => 10 * k)}\n${grid(12, ',', (i) => 10 * i)}`,
    ],
    [
      'a small ESRI grid',
      'not-point-rows',
      `ncols 3\nnrows 24\nxllcorner 0\nyllcorner 0\ncellsize 1\n${grid(3)}`,
    ],
    [
      'a PC-DMIS report',
      'not-point-rows',
      rows(
        (p, i) =>
          `DIM LOC${i}= LOCATION OF POINT PNT${i} UNITS=MM\nAX NOMINAL +TOL -TOL MEAS DEV\n${p.map((v, k) => `${'XYZ'[k]} ${v} 0.05 0.05 ${v} 0.000`).join('\n')}`,
      ),
    ],
    ['a second heading in another order', 'broken-row', `X,Y,Z\n${halves(xyz, ',', 'Y,X,Z\n')}`],
    [
      'a second heading in another unit',
      'broken-row',
      `X [mm],Y [mm],Z [mm]\n${halves(xyz, ',', 'X [in],Y [in],Z [in]\n')}`,
    ],
    [
      'letters in another order',
      'broken-row',
      halves(([x, y, z]) => `X ${x} Y ${y} Z ${z}`, '', 'Y 1.5 X 2.5 Z 3.5\n'),
    ],
    [
      'G-code that leaves an axis out',
      'broken-row',
      halves(([x, y, z]) => `X${x} Y${y} Z${z}`, '', 'X1.5 Z3.5\n'),
    ],
    ['a sign apart from its number', 'broken-row', rows(([x, y, z]) => [x, y, '-', z], ' ')],
    ['a command before x', 'ambiguous-columns', rows((p) => `_POINT ${p}`)],
    [
      'commas as marks, after an index',
      'ambiguous-columns',
      commas(rows((p, i) => [i + 1, p.map((v) => v.toFixed(4))])),
    ],
    ['incremental G-code', 'not-point-rows', `G91\n${rows(([x, y, z]) => `G1 X${x} Y${y} Z${z}`)}`],
    [
      "Sokkia's records",
      'not-point-rows',
      `00NMSDR33 V04-04.02\n${rows((p, i) => `08TP   ${i}${p.join('   ')}`)}`,
    ],
    ['a word amid the rows', 'broken-row', halves(xyz, ' ', 'probe error\n')],
    ['a point that was not measured', 'broken-row', `${rows(named)}P25,,,\n`],
    ['a cut last row', 'broken-row', `${rows(named)}P25,88.4`],
    [
      'a comma in a name',
      'broken-row',
      halves((p, i) => [`P${i}`, p, 'TOP'], ',', 'Hole,2,1.5,2.5,3.5,TOP\n'),
    ],
    [
      'a short row within a PTS block',
      'broken-row',
      `25\n${halves((p) => [p, -9], ' ', '1.5 2.5 -9\n')}`,
    ],
    ['a short PTS block', 'truncated-file', `30\n${rows(xyz, ' ')}`],
  ])('%s: %s', async (_, code, text) => {
    expect((await failure(readCloud(Buffer.from(text)))).code).toBe(code);
  });
});

it('a cell in another unit than its column is converted', async () => {
  const text = '1.5 mm,2 mm,3 mm\n250 µm,1 cm,0.5 in\n';
  expect(await numbersIn(text)).toEqual([1.5, 2, 3, 0.25, 10, 12.7]);
});

it('numbers that touch are parted at their signs', async () => {
  const text = rows(([x, y, z]) => [x, -y, z].map((v) => v.toFixed(4).padStart(9)), '');
  expect(await numbersIn(text)).toEqual(POINTS.flatMap(([x, y, z]) => [x, -y, z]));
});

it('thousands may first be set apart far down the file', async () => {
  const xs = Array.from({ length: 300 }, (_, i) => 700.5 + 1.25 * i);
  const text = xs.map((x) => `${x.toLocaleString('de', { minimumFractionDigits: 2 })};1,5;2,5\n`);
  expect(await numbersIn(text.join(''))).toEqual(xs.flatMap((x) => [x, 1.5, 2.5]));
});

it('info says what was skipped, and why', async () => {
  const text = `Bore\n# by Ann\nName,X,Y,Z\n${halves(named, ',', 'Name,X,Y,Z\n')}Mean,1,2,3\nEND\n`;
  expect((await readCloud(Buffer.from(text))).details.skipped).toBe(
    '2 text lines (from line 1), 1 comment (line 2), 2 headings (from line 3), 1 summary row (line 29)',
  );
});
