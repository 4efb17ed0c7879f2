/** A loader for loaders.gl, which reads every format and keeps every digit. */
import { rethrow } from '../base/memory.js';
import type { Warning } from '../base/result.js';
import { blocksWith } from '../cloud/attributes.js';
import { BLOCK_ROWS, type Blocks } from '../cloud/cloud.js';
import { boundsOf, finiteRows } from '../cloud/rows.js';
import type { FormatName } from '../io/format.js';
import { FORMATS } from '../io/formats.js';
import { readSource, type FileCloud, type ReadOptions } from '../io/read.js';
import { memorySource, type Source } from '../io/source.js';
import { spool } from '../io/system.node.js';
import type { Vec3 } from '../math/vector.js';
import { checkOptions } from './options/option.js';
import { READ_OPTIONS } from './options/reading.js';

/** A point cloud in the form of loaders.gl's meshes. It has only the rows that are points. */
export interface CloudMesh {
  loader: 'zonefit';
  loaderData: { format: FormatName; details: Record<string, string>; warnings: Warning[] };
  header: { vertexCount: number; boundingBox: [Vec3, Vec3] };
  topology: 'point-list';
  mode: 0;
  attributes: {
    POSITION: { value: Float64Array; size: 3 };
    COLOR_0?: { value: Uint8Array; size: 3; normalized: true };
    intensity?: { value: Float32Array; size: 1 };
    classification?: { value: Uint8Array; size: 1 };
  };
}

/** Loaders give a batch's mesh as the batch or as its `data`, so this is both. */
export interface CloudBatch extends CloudMesh {
  batchType: 'data';
  shape: 'mesh';
  data: CloudMesh;
  length: number;
}

interface Options {
  zonefit?: ReadOptions;
  core?: { batchSize?: number | 'auto' };
}

interface Context {
  filename?: string;
}

type Pieces =
  AsyncIterable<ArrayBufferLike | ArrayBufferView> | Iterable<ArrayBufferLike | ArrayBufferView>;

export const CloudLoader = {
  // loaders.gl takes the types of its results from these two.
  dataType: null as unknown as CloudMesh,
  batchType: null as unknown as CloudBatch,
  name: 'zonefit point cloud',
  id: 'zonefit',
  module: 'zonefit',
  version: 'latest',
  category: 'pointcloud',
  binary: true,
  extensions: [...FORMATS.flatMap(({ extensions }) => extensions), 'gz'],
  mimeTypes: [] as string[],
  tests: ['ply', 'LASF', 'ASTM-E57', '# .PCD'],
  options: { zonefit: {} },

  async parse(bytes: ArrayBuffer, options?: Options, context?: Context): Promise<CloudMesh> {
    const cloud = await open(memorySource([new Uint8Array(bytes)]), options, context);
    const { value } = await meshes(cloud, Infinity, options).next();
    return value ?? meshOf(cloud, 0);
  },

  async *parseInBatches(
    pieces: Pieces,
    options?: Options,
    context?: Context,
  ): AsyncGenerator<CloudBatch> {
    // Several formats keep their directory at the end, so the whole file must come first.
    const cloud = await open(await spool(copies(pieces)), options, context);
    const asked = Math.floor(Number(options?.core?.batchSize));
    for await (const data of meshes(cloud, asked > 0 ? asked : BLOCK_ROWS, options)) {
      yield { ...data, batchType: 'data', shape: 'mesh', data, length: data.header.vertexCount };
    }
  },
};

async function* copies(pieces: Pieces): AsyncGenerator<Uint8Array> {
  // loaders.gl passes a Buffer on as it is, which would come byte by byte.
  for await (const piece of ArrayBuffer.isView(pieces) ? [pieces] : pieces) {
    const view = ArrayBuffer.isView(piece) ? piece : new DataView(piece);
    yield new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice();
  }
}

function open(source: Source, options?: Options, context?: Context): Promise<FileCloud> {
  const settings = checkOptions('CloudLoader', options?.zonefit, READ_OPTIONS);
  return readSource(source, { name: context?.filename, ...settings }).catch(rethrow);
}

/** The points in meshes of `size` each, but for the last. */
async function* meshes(
  cloud: FileCloud,
  size: number,
  { zonefit: control }: Options = {},
): AsyncGenerator<CloudMesh, void> {
  const colorScale = 255 / (await colorRange(cloud.attributes?.color?.(control) ?? []));
  let [mesh, filled, seen] = [meshOf(cloud, Math.min(size, cloud.count)), 0, 0];
  const names = ['color', 'intensity', 'classification'] as const;
  for await (const [points, colors, intensities, classes] of blocksWith(cloud, names, control)) {
    for (const row of finiteRows(points)) {
      const { POSITION, COLOR_0, intensity, classification } = mesh.attributes;
      for (let k = 0; k < 3; k++) {
        POSITION.value[3 * filled + k] = points[3 * row + k];
        if (COLOR_0 && colors)
          COLOR_0.value[3 * filled + k] = Math.round(colorScale * colors[3 * row + k]);
      }
      if (intensity && intensities) intensity.value[filled] = intensities[row];
      if (classification && classes) classification.value[filled] = classes[row];
      if (++filled < size) continue;
      yield finished(mesh, filled);
      [mesh, filled] = [meshOf(cloud, Math.min(size, cloud.count - seen - row)), 0];
    }
    seen += points.length / 3;
  }
  if (filled > 0) yield finished(mesh, filled);
}

/** Files store colours up to 1, 255 or 65,535, and seldom say which. */
async function colorRange(blocks: Blocks): Promise<number> {
  let most = 0;
  for await (const values of blocks) for (const value of values) if (value > most) most = value;
  return [1, 255].find((range) => most <= range) ?? 65_535;
}

function meshOf(
  { format, details, warnings = [], attributes: has = {} }: FileCloud,
  count: number,
): CloudMesh {
  return {
    loader: 'zonefit',
    loaderData: { format, details: { ...details }, warnings: [...warnings] },
    header: {
      vertexCount: count,
      boundingBox: [
        [0, 0, 0],
        [0, 0, 0],
      ],
    },
    topology: 'point-list',
    mode: 0,
    attributes: {
      POSITION: { value: new Float64Array(3 * count), size: 3 },
      ...(has.color && {
        COLOR_0: { value: new Uint8Array(3 * count), size: 3, normalized: true },
      }),
      ...(has.intensity && { intensity: { value: new Float32Array(count), size: 1 } }),
      ...(has.classification && { classification: { value: new Uint8Array(count), size: 1 } }),
    },
  };
}

/** The mesh cut to its first `count` points, with their bounds. */
function finished(mesh: CloudMesh, count: number): CloudMesh {
  if (count < mesh.header.vertexCount) {
    for (const attribute of Object.values(mesh.attributes))
      attribute.value = attribute.value.slice(0, attribute.size * count);
  }
  const { min, max } = boundsOf(mesh.attributes.POSITION.value);
  return { ...mesh, header: { vertexCount: count, boundingBox: [min, max] } };
}
