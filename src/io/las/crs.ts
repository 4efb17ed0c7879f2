/** The coordinate system and units of a LAS file, from its GeoTIFF keys or its well-known text. */
import { viewOf } from '../source.js';
import type { FindRecord } from './directory.js';

export interface Unit {
  name: string;
  metres: number;
}

export interface CoordinateSystem {
  name?: string;
  /** Whether x and y are longitude and latitude. */
  geographic: boolean;
  horizontal?: Unit;
  vertical?: Unit;
}

const [WKT_RECORD, KEYS_RECORD, KEY_TEXT_RECORD] = [2112, 34735, 34737];
const KEY = {
  model: 1024,
  citation: 1026,
  geographic: 2048,
  projected: 3072,
  projectedCitation: 3073,
  linearUnit: 3076,
  verticalSystem: 4096,
  verticalUnit: 4099,
};
const GEOGRAPHIC_MODEL = 2;
const USER_DEFINED = 32767;

const METRE = { name: 'metre', metres: 1 };
const FOOT = { name: 'foot', metres: 0.3048 };
const SURVEY_FOOT = { name: 'US survey foot', metres: 1200 / 3937 };
/** By EPSG code: the units themselves, and the heights of North America, where both are in use. */
const UNITS = new Map([
  [9001, METRE],
  [9002, FOOT],
  [9003, SURVEY_FOOT],
  [5703, METRE],
  [8228, FOOT],
  [6360, SURVEY_FOOT],
]);
/** The UTM zones on WGS 84, ETRS89 and NAD83, which are in metres. */
const UTM = /^(32[67][0-6]\d|258[23]\d|269[01]\d)$/;

const MAX_NAME_CHARACTERS = 120;

/** `preferWkt` is the header's word on which counts, where a file has both. */
export async function readCoordinateSystem(
  find: FindRecord,
  preferWkt: boolean,
): Promise<CoordinateSystem | undefined> {
  const text = async (id: number): Promise<string> => new TextDecoder().decode(await find(id));
  const wkt = fromWkt(await text(WKT_RECORD));
  const keys = await find(KEYS_RECORD);
  const system = !keys || (wkt && preferWkt) ? wkt : fromKeys(keys, await text(KEY_TEXT_RECORD));
  return system && { ...system, name: system.name?.slice(0, MAX_NAME_CHARACTERS) };
}

function fromKeys(directory: Uint8Array, text: string): CoordinateSystem {
  const view = viewOf(directory);
  const [codes, names] = [new Map<number, number>(), new Map<number, string>()];
  for (let at = 8; at + 8 <= directory.length; at += 8) {
    const [key, record, length, value] = [0, 2, 4, 6].map((k) => view.getUint16(at + k, true));
    if (record === 0 && value > 0) codes.set(key, value);
    if (record === KEY_TEXT_RECORD)
      names.set(key, text.slice(value, value + length).split(/[|\0]/)[0]);
  }
  const code = codes.get(KEY.projected) ?? codes.get(KEY.geographic);
  const model = codes.get(KEY.model);
  const unit = (key: number): Unit | undefined => UNITS.get(codes.get(key) ?? 0);
  const citation = names.get(KEY.projectedCitation) || names.get(KEY.citation);
  return {
    name:
      [code && code !== USER_DEFINED && `EPSG:${code}`, citation].filter(Boolean).join(', ') ||
      undefined,
    geographic:
      !codes.has(KEY.projected) && (model ? model === GEOGRAPHIC_MODEL : code !== undefined),
    horizontal: unit(KEY.linearUnit) ?? (UTM.test(String(code)) ? METRE : undefined),
    vertical: unit(KEY.verticalUnit) ?? unit(KEY.verticalSystem),
  };
}

/** `KEYWORD["name", 1, CHILD[…]]` */
interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

/** Every node, each before its children. */
function parseWkt(text: string): WktNode[] {
  const [nodes, open]: WktNode[][] = [[], []];
  for (const [token, keyword] of text.matchAll(/"[^"]*"|(\w{1,32})\s?[[(]|[\])]|[-+.\w]+/g)) {
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      open.at(-1)?.children.push(node);
      open.push(node);
      nodes.push(node);
    } else if (token === ']' || token === ')') {
      open.pop();
    } else {
      open.at(-1)?.values.push(token.replaceAll('"', ''));
    }
  }
  return nodes;
}

function childOf(node: WktNode | undefined, keyword: RegExp): WktNode | undefined {
  return node?.children.find((child) => keyword.test(child.keyword));
}

/** Version 2 of the text may give the unit with each axis. */
function unitOf(system?: WktNode): Unit | undefined {
  const UNIT = /^(LENGTH)?UNIT$/;
  const unit = childOf(system, UNIT) ?? childOf(childOf(system, /^AXIS$/), UNIT);
  const metres = Number(unit?.values[1]);
  if (!unit || !(metres > 0 && metres < Infinity)) return undefined;
  const known = [...UNITS.values()].find((other) => Math.abs(other.metres / metres - 1) < 1e-7);
  return known ?? { name: unit.values[0].slice(0, MAX_NAME_CHARACTERS), metres };
}

function fromWkt(text: string): CoordinateSystem | undefined {
  const nodes = parseWkt(text);
  const system = nodes.find(({ keyword }) => /^(PROJ|GEO[GCD]|LOCAL|ENG)\w*CR?S$/.test(keyword));
  if (!system) return undefined;
  const geographic =
    system.keyword.startsWith('GEOG') || childOf(system, /^CS$/)?.values[0] === 'ellipsoidal';
  const id = childOf(system, /^(AUTHORITY|ID)$/)
    ?.values.slice(0, 2)
    .join(':');
  return {
    name: [id, system.values[0]].filter(Boolean).join(', '),
    geographic,
    horizontal: geographic ? undefined : unitOf(system),
    vertical: unitOf(nodes.find(({ keyword }) => /^VERT\w*CR?S$/.test(keyword))),
  };
}
