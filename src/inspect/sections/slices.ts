/** Decides where the sections lie, and which points each one takes. */
import { ZonefitError } from '../../base/errors.js';
import { firstWhere, mean, median, rangeOf } from '../../math/statistics.js';
import type { Spine } from './spine.js';

export interface Slicing {
  count?: number;
  step?: number;
  stations?: number[];
  thickness?: number;
}

export interface Slice {
  station: number;
  from: number;
  to: number;
  list: Int32Array;
  /** Whether its points are one of the data's own rings. */
  isRing: boolean;
}

interface Plan {
  slicing: 'rings' | 'count' | 'step' | 'stations';
  stations: number[];
  thickness: number;
}

const DEFAULT_COUNT = 10;

/** More rings than this are a scan, which is better read as a few slices. */
const MAX_DEFAULT_RINGS = 200;

/** Slices that the caller did not size are made thick enough to hold about this many points. */
const AMPLE_POINTS = 50;

/** Otherwise a slice at a given station takes this share of the length, up to one diameter. */
const STATION_SHARE = 1 / 20;

/** Slices are widened by this share, so that rounding does not lose the points at the two ends. */
const END_SLACK = 1e-9;

/** More than this is a slip of the unit in `step`; no table of them could be read. */
const MAX_SLICES = 100_000;

export function cutSlices(
  spine: Spine,
  list: Int32Array,
  rings: Int32Array[] | null,
  options: Slicing,
): { slicing: Plan['slicing']; slices: Slice[] } {
  const ringSlices = rings?.map((ring) => ringSlice(spine, ring));
  ringSlices?.sort((a, b) => a.station - b.station);
  const { slicing, stations, thickness } = plan(spine, list.length, ringSlices, options);
  if (ringSlices && slicing === 'rings' && !options.thickness)
    return { slicing, slices: ringSlices };

  const reach = (thickness / 2) * (1 + END_SLACK);
  const members = stations.map((): number[] => []);
  const place = (row: number, station: number): void => {
    let k = firstWhere(stations.length, (i) => stations[i] + reach >= station);
    for (; k < stations.length && stations[k] - reach <= station; k++) members[k].push(row);
  };
  // A ring goes whole into a slice or not at all.
  if (ringSlices)
    for (const ring of ringSlices) ring.list.forEach((row) => place(row, ring.station));
  else list.forEach((row) => place(row, spine.stations[row]));

  const ringsByFirstRow = new Map(ringSlices?.map((ring) => [ring.list[0], ring]));
  const slices = stations.map((station, k): Slice => {
    const ring = ringsByFirstRow.get(members[k][0]);
    if (ring?.list.length === members[k].length) return ring;
    const [from, to] = [station - thickness / 2, station + thickness / 2];
    return { station, from, to, list: Int32Array.from(members[k]), isRing: false };
  });
  // A ring on the border between two slices is in both, and still one section.
  return { slicing, slices: [...new Set(slices)] };
}

function ringSlice(spine: Spine, list: Int32Array): Slice {
  const stations = Float64Array.from(list, (row) => spine.stations[row]);
  const [from, to] = rangeOf(stations);
  // The first ring defines station 0, so it must not read as a rounding error.
  const station = Math.abs(mean(stations)) < END_SLACK * spine.length ? 0 : mean(stations);
  return { station, from, to, list, isRing: true };
}

function plan(spine: Spine, points: number, rings: Slice[] | undefined, options: Slicing): Plan {
  const { length } = spine;
  const { count, step, stations, thickness } = options;
  const ringStations = rings?.map((ring) => ring.station);

  if (stations) {
    const sorted = [...new Set(stations)].sort((a, b) => a - b);
    const thin = Math.min(STATION_SHARE * length, 2 * spine.at(length / 2).radius);
    const usual = ringStations
      ? median(spacings(ringStations))
      : Math.max(thin, Math.min(1, AMPLE_POINTS / points) * length);
    const apart = rangeOf(spacings(sorted))[0];
    return {
      slicing: 'stations',
      stations: sorted,
      thickness: thickness ?? Math.min(usual, apart),
    };
  }
  if (step) {
    const middles = evenStations(Math.max(1, Math.round(length / step)), Math.min(step, length));
    return { slicing: 'step', stations: middles, thickness: thickness ?? Math.min(step, length) };
  }
  if (!count && ringStations && ringStations.length <= MAX_DEFAULT_RINGS) {
    return { slicing: 'rings', stations: ringStations, thickness: thickness ?? 0 };
  }
  const slices = count ?? Math.max(1, Math.min(DEFAULT_COUNT, Math.floor(points / AMPLE_POINTS)));
  const middles = evenStations(slices, length / slices);
  return { slicing: 'count', stations: middles, thickness: thickness ?? length / slices };
}

function evenStations(count: number, step: number): number[] {
  if (count > MAX_SLICES) {
    throw new ZonefitError(
      'too-many-sections',
      `${count} sections are more than the limit of ${MAX_SLICES}; lower count or raise step, ` +
        "which is in the input's unit",
    );
  }
  return Array.from({ length: count }, (_, k) => (k + 0.5) * step);
}

function spacings(ascending: number[]): number[] {
  return ascending.slice(1).map((station, k) => station - ascending[k]);
}
