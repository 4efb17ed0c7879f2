/**
 * E57 (ASTM E2807): scans one after another, each moved by its pose. They are decoded anew in each
 * pass, so a file of any size needs little memory.
 */
import { ZonefitError } from '../../base/errors.js';
import {
  BLOCK_ROWS,
  sampleByPass,
  type Attributes,
  type Cloud,
  type Scan,
} from '../../cloud/cloud.js';
import { truncated, type Content, type Reading } from '../format.js';
import { inBlocks } from '../pieces.js';
import { readDirectory, type Pose, type ScanEntry } from './directory.js';
import { recordsOf } from './packets.js';
import { PageReader } from './pages.js';

const CARTESIAN = ['cartesianX', 'cartesianY', 'cartesianZ', 'cartesianInvalidState'];
const SPHERICAL = [
  'sphericalRange',
  'sphericalAzimuth',
  'sphericalElevation',
  'sphericalInvalidState',
];
/** The standard has no class, so writers add it by an extension, with or without a prefix. */
const ATTRIBUTE_FIELDS = {
  classification: [/^(\w+:)?classification$/i],
  intensity: [/^intensity$/],
  color: [/^colorRed$/, /^colorGreen$/, /^colorBlue$/],
};

const NO_POSE: Pose = { rotation: [1, 0, 0, 0, 1, 0, 0, 0, 1], translation: [0, 0, 0] };
const SHOWN_CHARACTERS = 120;

/** How a scan stores its points. */
interface Layout {
  /** The three coordinates and, if there is one, the field that marks a point as invalid. */
  picks: number[];
  spherical: boolean;
  /** Whether it is as the scanner took it, so that the origin is the scanner. */
  raw: boolean;
}

type Values = (scan: ScanEntry) => AsyncIterable<Float64Array> | undefined;

export async function readE57(reading: Reading): Promise<Content> {
  const { scans: entries, version, images, coordinateSystem } = await readDirectory(reading);
  const filled = entries.filter(({ count }) => count > 0);
  const count = filled.reduce((sum, scan) => sum + scan.count, 0);
  // Only constant fields take less than a bit for a record.
  if (count > 8 * reading.source.size + BLOCK_ROWS)
    throw truncated(`it is too short for the ${count} points that it declares`);

  /** A scan that was not asked for, or lacks the values, has NaN for them. */
  async function* parts(valuesOf: Values, size: number): AsyncGenerator<Float64Array> {
    for (const scan of filled) {
      const wanted = reading.scan === undefined || scan === entries[reading.scan - 1];
      yield* (wanted ? valuesOf(scan) : undefined) ?? missing(size * scan.count);
    }
  }
  const verified = new Set<ScanEntry>();
  async function* records(scan: ScanEntry, picks: number[]): AsyncGenerator<Float64Array> {
    yield* recordsOf(new PageReader(reading.source, !verified.has(scan)), scan, picks);
    verified.add(scan);
  }
  async function* points(scan: ScanEntry): AsyncGenerator<Float64Array> {
    const layout = layoutOf(scan);
    for await (const values of records(scan, layout.picks))
      yield toPoints(values, layout, scan.pose ?? NO_POSE);
  }

  const attributes: Attributes = {};
  for (const [name, patterns] of Object.entries(ATTRIBUTE_FIELDS)) {
    const values: Values = (scan) => {
      const picks = patterns.map((pattern) =>
        scan.fields.findIndex((field) => pattern.test(field.name)),
      );
      return picks.includes(-1) ? undefined : records(scan, picks);
    };
    const size = patterns.length;
    if (filled.some(values))
      attributes[name as keyof Attributes] = () => inBlocks(parts(values, size), count, size);
  }

  const scans = scansOf(entries);
  const origins = scans.map(({ first }, i) => ({
    first,
    point: (entries[i].pose ?? NO_POSE).translation,
  }));
  const cloud: Cloud = {
    count,
    float32: filled.some(isFloat32),
    scans,
    attributes,
    blocks: () => inBlocks(parts(points, 3), count),
    sample: (limit, control) => sampleByPass(cloud, limit, control),
  };
  const forms = new Set(
    filled.map((scan) => (layoutOf(scan).spherical ? 'spherical' : 'Cartesian')),
  );
  const details = {
    version,
    coordinates: [...forms].join(' and '),
    scans: `${entries.length}, poses applied`,
    ...(images > 0 && { images: `${images}, not read` }),
    ...(coordinateSystem && { coordinateSystem: coordinateSystem.slice(0, SHOWN_CHARACTERS) }),
    unit: 'metre',
  };
  return {
    format: 'e57',
    cloud,
    details,
    unitMetres: 1,
    ...(entries.some(isMoved) && { origins }),
  };
}

function* missing(length: number): Generator<Float64Array> {
  const part = new Float64Array(Math.min(length, BLOCK_ROWS)).fill(NaN);
  for (let left = length; left > 0; left -= part.length) yield part.subarray(0, left);
}

function layoutOf({ fields }: ScanEntry): Layout {
  const names = fields.map(({ name }) => name);
  const form = [CARTESIAN, SPHERICAL].find((form) =>
    form.slice(0, 3).every((name) => names.includes(name)),
  );
  if (!form) {
    const cause = 'a scan has neither Cartesian nor spherical coordinates';
    throw new ZonefitError('no-points', `${cause}; export the points with their coordinates`);
  }
  return {
    picks: form.map((name) => names.indexOf(name)).filter((k) => k >= 0),
    spherical: form === SPHERICAL,
    raw: names.includes('sphericalRange') || names.includes('rowIndex'),
  };
}

/** After a pose has moved them, the coordinates no longer show how coarse float32 made them. */
function isFloat32(scan: ScanEntry): boolean {
  const { bits, integer } = scan.fields[layoutOf(scan).picks[0]].coding();
  return bits === 32 && !integer && !isMoved(scan);
}

function isMoved({ pose }: ScanEntry): boolean {
  return pose?.translation.some(Boolean) ?? false;
}

/** Converters give a merged cloud a pose of zeros, which says nothing of a scanner. */
function scansOf(entries: ScanEntry[]): Scan[] {
  const registered = entries.some(isMoved);
  let first = 0;
  return entries.map((scan) => {
    const { count, pose } = scan;
    const placed = (registered && pose) || (count > 0 && layoutOf(scan).raw);
    first += count;
    return {
      first: first - count,
      count,
      ...(placed && { position: [...(pose ?? NO_POSE).translation] }),
    };
  });
}

/** Turns records into xyz rows in place. */
function toPoints(
  values: Float64Array,
  { picks, spherical, raw }: Layout,
  pose: Pose,
): Float64Array {
  const size = picks.length;
  if (size === 3 && !raw && pose === NO_POSE) return values;
  const { rotation: r, translation: t } = pose;
  let to = 0;
  for (let at = 0; at < values.length; at += size, to += 3) {
    let x = values[at];
    let y = values[at + 1];
    let z = values[at + 2];
    if (spherical) {
      const across = x * Math.cos(z);
      z = x * Math.sin(z);
      x = across * Math.cos(y);
      y = across * Math.sin(y);
    }
    // State 1 says that only the direction is known, and state 2 that nothing is.
    if ((size > 3 && values[at + 3] !== 0) || (raw && x === 0 && y === 0 && z === 0)) x = NaN;
    values[to] = r[0] * x + r[1] * y + r[2] * z + t[0];
    values[to + 1] = r[3] * x + r[4] * y + r[5] * z + t[1];
    values[to + 2] = r[6] * x + r[7] * y + r[8] * z + t[2];
  }
  return values.subarray(0, to);
}
