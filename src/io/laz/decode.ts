/** Decompresses chunks of LAZ to points, with laz-perf. */
import { asMemoryError, rethrow } from '../../base/memory.js';
import type { AttributeName } from '../../cloud/cloud.js';
import { malformed, truncated } from '../format.js';
import { FIRST_EXTENDED_FORMAT, POINT_BYTES } from '../las/header.js';
import { decodeRecords, type RecordShape } from '../records.js';
import { decodeField, type Field } from '../scalars.js';
import { viewOf } from '../source.js';
import type { Chunk } from './chunks.js';
import type { Codec } from './codec.js';
import { startCodec } from './codec.node.js';

export interface Batch {
  bytes: Uint8Array;
  /** Their starts are within `bytes`. */
  chunks: Chunk[];
  pointFormat: number;
  /** With the fields of `attribute`, if one is wanted in place of the points. */
  shape: RecordShape;
  attribute?: AttributeName;
  classField: Field;
}

export interface Decoded {
  /** Or the values of the attribute. */
  points: Float64Array;
  classes: Uint8Array;
  /** Whether a chunk holds more points than were asked of it. */
  more: boolean;
}

/** Formats 6 to 10 keep each field in a layer of its own. */
const LAYER = { xy: 0, z: 1, classification: 2, flags: 3, intensity: 4, color: 9 };
/** The layers of formats 6 to 10. Each extra byte adds another. */
const LAYER_COUNTS = [9, 10, 11, 10, 12];
const COLOR_FORMAT = 7;

/** Records that are decompressed between conversions to coordinates. */
const RUN_POINTS = 256;

let started: Promise<Codec> | undefined;

export async function decodeChunks(batch: Batch): Promise<Decoded> {
  const { bytes, chunks, pointFormat, shape } = batch;
  const codec = await (started ??= startCodec()).catch(rethrow);
  const total = chunks.reduce((sum, { count }) => sum + count, 0);
  const size = shape.fields.length;
  const decoded = {
    points: new Float64Array(size * total),
    classes: new Uint8Array(total),
    more: false,
  };
  const classes = new Float64Array(RUN_POINTS);
  let filled = 0;
  const take = (records: Uint8Array, stride: number): void => {
    const [count, stored] = [records.length / stride, { ...shape, stride }];
    decodeRecords(records, stored, decoded.points.subarray(size * filled), size);
    decodeField(viewOf(records), stored, batch.classField, count, classes, 1);
    decoded.classes.set(classes.subarray(0, count), filled);
    filled += count;
  };

  for (const { start, length, count } of chunks) {
    const chunk = bytes.subarray(start, start + length);
    // The layered coding states its count; the other shows it by where its bytes end.
    let spare: number;
    try {
      if (pointFormat < FIRST_EXTENDED_FORMAT) {
        spare =
          length - decodeChunk(codec, { chunk, pointFormat, stride: shape.stride }, count, take);
      } else {
        spare = viewOf(chunk).getUint32(shape.stride, true) - count;
        if (spare >= 0) decodeChunk(codec, neededLayers(chunk, batch), count, take);
      }
    } catch (error) {
      // It throws bare numbers, and its memory cannot be trusted afterwards.
      started = undefined;
      throw asMemoryError(error) ?? malformed('the compressed points do not decompress');
    }
    if (spare < 0) throw truncated('its compressed data ends before the points that it declares');
    decoded.more ||= spare > 0;
  }
  return decoded;
}

interface Coded {
  chunk: Uint8Array;
  pointFormat: number;
  stride: number;
}

/** The chunk as format 6 or 7 with the other layers empty, which is quicker and avoids the wave packets. */
function neededLayers(chunk: Uint8Array, batch: Batch): Coded {
  const { attribute, shape } = batch;
  const needed = attribute
    ? [LAYER.xy, LAYER[attribute]]
    : [LAYER.xy, LAYER.z, LAYER.classification, LAYER.flags];
  const pointFormat = attribute === 'color' ? COLOR_FORMAT : FIRST_EXTENDED_FORMAT;
  const stride = POINT_BYTES[pointFormat];
  // A chunk is its first record, its count, the size of each layer, and the layers.
  const layersStart = (format: number, bytes: number): number =>
    bytes + 4 + 4 * (LAYER_COUNTS[format - FIRST_EXTENDED_FORMAT] + bytes - POINT_BYTES[format]);

  const bare = new Uint8Array(chunk.length);
  bare.set(chunk.subarray(0, stride));
  bare.set(chunk.subarray(shape.stride, shape.stride + 4), stride);
  let [from, to] = [layersStart(batch.pointFormat, shape.stride), layersStart(pointFormat, stride)];
  for (let layer = 0; layer <= Math.max(...needed); layer++) {
    const length = viewOf(chunk).getUint32(shape.stride + 4 + 4 * layer, true);
    if (from + length > chunk.length) throw new RangeError('layers overrun');
    if (needed.includes(layer)) {
      viewOf(bare).setUint32(stride + 4 + 4 * layer, length, true);
      bare.set(chunk.subarray(from, from + length), to);
      to += length;
    }
    from += length;
  }
  return { chunk: bare.subarray(0, to), pointFormat, stride };
}

/** Hands over runs of records, and returns how many bytes of the chunk they took. */
function decodeChunk(
  codec: Codec,
  { chunk, pointFormat, stride }: Coded,
  count: number,
  take: (records: Uint8Array, stride: number) => void,
): number {
  const room = RUN_POINTS * stride;
  // A damaged chunk is read past its end. Zeros there make the outcome repeatable.
  const bytes = 3 * room + chunk.length;
  const records = codec._malloc(bytes);
  if (records === 0) throw new RangeError('out of memory');
  codec.HEAPU8.fill(0, records, records + bytes).set(chunk, records + room);
  const decoder = new codec.ChunkDecoder();
  decoder.open(pointFormat, stride, records + room);
  let used = 0;
  for (let done = 0; done < count && used <= chunk.length; done += RUN_POINTS) {
    const end = records + stride * Math.min(RUN_POINTS, count - done);
    for (let at = records; at < end; at += stride) decoder.getPoint(at);
    take(codec.HEAPU8.subarray(records, end), stride);
    used = readingAddress(codec, decoder.$$.ptr) - (records + room);
  }
  decoder.delete();
  codec._free(records);
  return used;
}

/**
 * The next byte that a decoder will read. laz-perf has no call for it, so it is taken from the
 * private part of its `chunk_decompressor`. That holds for the pinned version, as tests check.
 */
function readingAddress({ HEAPU32: words }: Codec, decoder: number): number {
  const privatePart = words[words[decoder / 4] / 4];
  return words[privatePart / 4 + 2];
}
