/** Writes E57 files by the rules of ASTM E2807, with none of the reader's code. */

export interface E57Field {
  name: string;
  /** An integer has a `range`, and is scaled if it has a `scale`. Any other is a float. */
  range?: [bigint | number, bigint | number] | 'unlimited';
  scale?: number;
  offset?: number;
  single?: boolean;
  /** As they are stored, before any scale. */
  values: ArrayLike<number>;
}

export interface E57Scan {
  fields: E57Field[];
  /** A quaternion w, x, y, z. */
  rotation?: number[];
  translation?: number[];
  /** In place of the true count. */
  declared?: number;
}

const PAYLOAD = 1020;
const physical = (logical: number) => logical + 4 * Math.floor(logical / PAYLOAD);

const CRC_TABLE = Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x82f63b78 : crc >>> 1;
  return crc;
});

/** Writes each page's checksum, as after a change to its bytes. */
export function sealPages(file: Buffer) {
  for (let page = 0; page + 1024 <= file.length; page += 1024) {
    let crc = -1;
    for (let at = page; at < page + PAYLOAD; at++)
      crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ file[at]) & 255];
    file.writeInt32BE(~crc, page + PAYLOAD);
  }
  return file;
}

export function paged(logical: Buffer) {
  const file = Buffer.alloc(1024 * Math.ceil(logical.length / PAYLOAD));
  for (let at = 0; at < logical.length; at += PAYLOAD)
    logical.copy(file, physical(at), at, at + PAYLOAD);
  return sealPages(file);
}

function packed({ range, single, values }: E57Field) {
  if (!range) return Buffer.from((single ? Float32Array : Float64Array).from(values).buffer);
  const [least, most] = range === 'unlimited' ? [-(2n ** 63n), 2n ** 63n - 1n] : range.map(BigInt);
  let bits = 0n;
  while (2n ** bits <= most - least) bits++;
  const bytes: number[] = [];
  let [pending, held] = [0n, 0n];
  for (const value of Array.from(values)) {
    pending |= (BigInt(value) - least) << held;
    for (held += bits; held >= 8n; held -= 8n, pending >>= 8n) bytes.push(Number(pending & 255n));
  }
  return Buffer.from(held > 0n ? [...bytes, Number(pending)] : bytes);
}

/** Each stream gives each packet the same number of bytes, so values straddle them, and end unevenly. */
export function packetsOf(fields: E57Field[], pieceBytes: number) {
  const streams = fields.map(packed);
  const packets: Buffer[] = [];
  for (let at = 0; streams.some(({ length }) => at < length); at += pieceBytes) {
    const pieces = streams.map((stream) => stream.subarray(at, at + pieceBytes));
    const head = Buffer.from(
      Uint16Array.of(1, 0, pieces.length, ...pieces.map(({ length }) => length)).buffer,
    );
    const length = pieces.reduce((sum, piece) => sum + piece.length, head.length);
    const packet = Buffer.concat([head, ...pieces], 4 * Math.ceil(length / 4));
    packet.writeUInt16LE(packet.length - 1, 2);
    packets.push(packet);
  }
  return Buffer.concat(packets);
}

function fieldXml({ name, range, scale, offset = 0, single }: E57Field) {
  if (!range) return `<${name} type="Float"${single ? ' precision="single"' : ''}/>`;
  const type = scale ? `"ScaledInteger" scale="${scale}" offset="${offset}"` : '"Integer"';
  if (range === 'unlimited') return `<${name} type=${type}/>`;
  return `<${name} type=${type} minimum="${range[0]}" maximum="${range[1]}">${range[0]}</${name}>`;
}

function scanXml({ fields, rotation, translation, declared }: E57Scan, start: number) {
  const numbers = (name: string, keys: string, values?: number[]) =>
    values
      ? `<${name} type="Structure">${values.map((value, k) => `<${keys[k]} type="Float">${value || ''}</${keys[k]}>`).join('')}</${name}>`
      : '';
  const pose = numbers('rotation', 'wxyz', rotation) + numbers('translation', 'xyz', translation);
  return `<vectorChild type="Structure"><guid type="String"><![CDATA[scan <${start}>]]></guid>
${pose && `<pose type="Structure">${pose}</pose>`}
<points type="CompressedVector" fileOffset="${physical(start)}" recordCount="${declared ?? fields[0].values.length}">
<prototype type="Structure">${fields.map(fieldXml).join('')}</prototype>
<codecs type="Vector" allowHeterogeneousChildren="1"/></points></vectorChild>`;
}

const [HEADER_BYTES, SECTION_HEADER_BYTES] = [48, 32];

/** The logical bytes around the packets: the file's header, each section's, and the XML. */
export function e57Frame(scans: E57Scan[], packetBytes: number[], editXml = (xml: string) => xml) {
  const longs = (...values: number[]) => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
  let end = HEADER_BYTES;
  const entries: string[] = [];
  const sections = scans.map((scan, i) => {
    const [start, length] = [end, SECTION_HEADER_BYTES + packetBytes[i]];
    entries.push(scanXml(scan, start));
    end += length;
    return longs(1, length, physical(start + SECTION_HEADER_BYTES), 0);
  });
  const xml = Buffer.from(
    editXml(`<?xml version="1.0" encoding="UTF-8"?>
<e57Root type="Structure" xmlns="http://www.astm.org/COMMIT/E57/2010-e57-v1.0" xmlns:ext="urn:ext">
<formatName type="String"><![CDATA[ASTM E57 3D Imaging Data File]]></formatName>
<guid type="String"><![CDATA[file]]></guid>
<versionMajor type="Integer">1</versionMajor><versionMinor type="Integer"/>
<data3D type="Vector" allowHeterogeneousChildren="1">${entries.join('\n')}</data3D>
<images2D type="Vector" allowHeterogeneousChildren="1"/></e57Root>\n`),
  );
  const fileBytes = 1024 * Math.ceil((end + xml.length) / PAYLOAD);
  const header = Buffer.concat([
    Buffer.from('ASTM-E57'),
    longs(1, fileBytes, physical(end), xml.length, 1024),
  ]);
  return { header, sections, xml };
}

export function e57File(
  scans: E57Scan[],
  { pieceBytes = 1001, editXml = (xml: string) => xml } = {},
) {
  const packets = scans.map(({ fields }) => packetsOf(fields, pieceBytes));
  const { header, sections, xml } = e57Frame(
    scans,
    packets.map(({ length }) => length),
    editXml,
  );
  return paged(
    Buffer.concat([header, ...sections.flatMap((section, i) => [section, packets[i]]), xml]),
  );
}

/** Flat xyz as three fields of one coding. */
export function cartesian(points: ArrayLike<number>, coding: Partial<E57Field> = {}): E57Field[] {
  return ['X', 'Y', 'Z'].map((axis, k) => ({
    ...coding,
    name: `cartesian${axis}`,
    values: Float64Array.from({ length: points.length / 3 }, (_, i) => points[3 * i + k]),
  }));
}
