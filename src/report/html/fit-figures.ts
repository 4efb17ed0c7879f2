/** The plots that suit a fit's shape. */
import type { Inspection } from '../../api/evaluate.js';
import type { AnyFit } from '../../api/types.js';
import type { Control } from '../../base/control.js';
import type { Surface } from '../../math/surface.js';
import { cross } from '../../math/vector.js';
import { MODELS, surfaceOf, valuesOf } from '../../shapes/models.js';
import { formatLength, formatPoint, lengthStep, noiseStep } from '../numbers.js';
import { isGeneral, shapeStep } from '../text-shape.js';
import { coarser } from './bins.js';
import { surfaceChart, viewChart, X, Y, Z } from './chart.js';
import { columns, figure, recordTable, threeColumns } from './layout.js';
import type { Content } from './markup.js';
import { histogramPlot, spectrumPlot } from './plot/bars.js';
import { WIDTH } from './plot/frame.js';
import { deviationMap } from './plot/map.js';
import { polarPlot } from './plot/polar.js';
import { profilePlot } from './plot/profile.js';
import { span, type Range } from './plot/scale.js';
import { iterationPlot } from './plot/series.js';
import { survey, type Survey } from './survey.js';

type Fitted = Inspection<AnyFit>;

const CONTACTS = '▲ and ▽ mark the contacts, the points that hold the two walls.';
/** Polar profiles are of these shares of the length: both ends, and the middle. */
const BAND_CUTS = [0.1, 0.45, 0.55, 0.9];
/** A band that is thicker than this share of the length is drawn as its range, 4° at a time. */
const THICK_BAND = { share: 0.02, bins: 90 };

const ZONE = 'The dashed lines are the walls of the zone.';

export async function fitFigures(fitted: Fitted, control: Control): Promise<Content> {
  const { result } = fitted;
  const { shape, form, iterations } = result;
  const chart = isGeneral(shape) ? viewChart([0, 0, 0], X, Y, ['x', 'y']) : surfaceChart(shape);
  const cuts = (v: Range): number[] => BAND_CUTS.map((share) => v.min + share * span(v));
  const isTube = !isGeneral(shape) && MODELS[shape.type].map.layout === 'tube';
  const found = await survey(
    fitted,
    chart,
    { contacts: form.contacts, cuts: isTube ? cuts : undefined },
    control,
  );

  const step = shapeStep(shape, form.width);
  return [
    await shapeFigures(fitted, found, control),
    columns(
      figure('Histogram', 'Points by deviation.', histogramPlot(found, WIDTH.half)),
      figure('Iterations', 'Early steps look at a sample.', iterationPlot(iterations, WIDTH.half)),
    ),
    recordTable(
      'Contacts',
      found.contacts.map(({ row, point, deviation }) => ({
        'row, from 0': String(row),
        coordinates: formatPoint(point, step),
        deviation: formatLength(deviation, noiseStep(form.width)),
      })),
    ),
  ];
}

async function shapeFigures(fitted: Fitted, found: Survey, control: Control): Promise<Content> {
  const { shape } = fitted.result;
  const map = (title: string, note: string): Content =>
    figure(title, `${note} ${CONTACTS}`, deviationMap(found));
  if (isGeneral(shape)) {
    const { contacts } = fitted.result.form;
    const front = await survey(
      fitted,
      viewChart([0, 0, 0], X, Z, ['x', 'z']),
      { contacts },
      control,
    );
    return [
      map('From above', 'Distances from the quadric.'),
      figure('From the front', '', deviationMap(front)),
    ];
  }
  const surface = surfaceOf(shape);
  const { layout, labels } = MODELS[shape.type].map;
  switch (layout) {
    case 'tube':
      return [
        map('Deviation map', 'The surface unrolled; each cell shows its farthest point.'),
        threeColumns(
          shownBands(found).map((band) => bandFigure(fitted.result, surface, found, band)),
        ),
        figure(
          'Along the axis',
          `All the points at each height. ${ZONE}`,
          profilePlot(found, 'v', WIDTH.full),
        ),
      ];
    case 'ring':
      return circleFigures(fitted.result, surface, found);
    case 'angles':
      return [
        map(
          'Deviation map',
          `The ${shape.type} unrolled about ${valuesOf(shape).direction ? 'its axis' : 'z'}.`,
        ),
        figure(`By ${labels[1].toLowerCase()}`, ZONE, profilePlot(found, 'v', WIDTH.full)),
      ];
    case 'face':
      return [
        map('Deviation map', 'Seen against the normal.'),
        columns(
          ...(['u', 'v'] as const).map((way) =>
            figure(`Along ${way}`, ZONE, profilePlot(found, way, WIDTH.half)),
          ),
        ),
      ];
    case 'end':
      return [await alongLine(fitted, surface, control), map('End view', 'Seen along the line.')];
  }
}

function shownBands({ bands }: Survey): Survey['bands'] {
  return bands.length <= 3 ? bands : [bands[0], bands[bands.length >> 1], bands[bands.length - 1]];
}

function bandFigure(
  result: AnyFit,
  { radius }: Surface,
  found: Survey,
  band: Survey['bands'][0],
): Content {
  const step = lengthStep(10 * span(found.v), 0);
  const [from, to] = [band.v.min, band.v.max].map((height) => formatLength(height, step));
  const contacts = found.contacts.filter(({ v }) => v >= band.v.min && v <= band.v.max);
  const profile = {
    profile:
      span(band.v) > THICK_BAND.share * span(found.v) && !found.marks
        ? coarser(band, THICK_BAND.bins)
        : band,
    contacts,
    zone: found.deviation,
    radius,
    inward: result.side === 'inner',
  };
  return figure(
    'Polar profile',
    from === to ? `At height ${from}` : `Heights ${from} to ${to}`,
    polarPlot(profile, WIDTH.third),
  );
}

function circleFigures({ spectrum, side }: AnyFit, { radius }: Surface, found: Survey): Content {
  const { alongU: profile, contacts, deviation: zone } = found;
  const polar = polarPlot(
    { profile, contacts, zone, radius, inward: side === 'inner' },
    WIDTH.half,
  );
  const unrolled = figure('Profile', ZONE, profilePlot(found, 'u', WIDTH.half, true));
  const harmonics =
    spectrum &&
    figure('Harmonics', '2 is ovality, 3 is three lobes.', spectrumPlot(spectrum, WIDTH.half));
  return columns(figure('Polar profile', `The dashed circles are the walls. ${CONTACTS}`, polar), [
    unrolled,
    harmonics,
  ]);
}

async function alongLine(
  fitted: Fitted,
  { anchor: point, frame: [first, , axis] }: Surface,
  control: Control,
): Promise<Content> {
  const side = cross(first, axis);
  const chart = { ...viewChart(point, axis, side, ['Along the line', 'Across']), toScale: false };
  const found = await survey(fitted, chart, { contacts: fitted.result.form.contacts }, control);
  return figure(
    'Distance from the line',
    'The width is twice the largest.',
    profilePlot(found, 'u', WIDTH.full),
  );
}
