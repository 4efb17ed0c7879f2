/** The files that the command would write for a result. */
import type { FileCloud } from '../../api/io.js';
import type { AnyFit } from '../../api/types.js';
import type { Control } from '../../base/control.js';
import { BLOCK_ROWS } from '../../cloud/cloud.js';
import { editCloud } from '../../cloud/derive.js';
import { FIT_HEADINGS, fitCells, sectionsCsv } from '../../report/csv-results.js';
import { csvTable } from '../../report/csv.js';
import {
  encodeDeviations,
  type DeviationFormat,
  type DeviationSource,
} from '../../report/deviation-file.js';
import { exportGeometry, type ExportOptions } from '../../report/export/index.js';
import { renderReport } from '../../report/html/report.js';
import { deviationSource } from '../../report/subject.js';
import { detectionCsv } from '../../report/text-detect.js';
import { stemsCsv } from '../../report/text-stems.js';
import type { Run } from '../../scene/types.js';
import type { Answers, Options, Request } from '../messages.js';
import type { PageSubject } from './describe.js';

/** Set by the build. */
declare const ZONEFIT_VERSION: string;

/** Browsers hash only a whole buffer, so a larger file's report has no hash. */
const MAX_HASHED_BYTES = 2 ** 30;

/** A result, with the options that it was read and made with. */
export interface Kept {
  subject: PageSubject;
  options: Options;
}

export async function download(
  { file, cloud }: { file: File; cloud: FileCloud },
  chosen: Kept[],
  { kind, extension, only, labels }: Extract<Request, { type: 'download' }>,
  control: Control,
): Promise<Answers['download']> {
  const [{ subject, options }] = chosen;
  const { name } = file;
  const base = name.replace(/(\.\w+)?(\.gz)?$/i, '');
  const named = (pieces: BlobPart[], suffix = ''): { file: File } => ({
    file: new File(pieces, `${base}${suffix}.${extension}`),
  });
  const { title, unit = cloud.unitMetres } = labels as Omit<ExportOptions, 'format'>;
  switch (kind) {
    case 'json':
      return named([`${JSON.stringify(subject.result)}\n`]);
    case 'table':
      return named([`${tableOf(name, chosen)}\n`], `-${subject.kind}`);
    case 'runs':
      return named(
        [`${runsCsv(name, subject.kind === 'detect' ? subject.result.runs : [])}\n`],
        '-runs',
      );
    case 'report': {
      const sha256 = await sha256Of(file);
      const from = {
        name,
        format: cloud.format,
        sha256,
        version: ZONEFIT_VERSION,
        title,
        unit,
        options,
      };
      return named([await renderReport(subject, from, control)], '-report');
    }
    case 'geometry': {
      const format = extension as ExportOptions['format'];
      const whole = chosen.length > 1 ? { features: fitsOf(chosen) } : subject.result;
      const { text, warnings } = await exportGeometry(whole, {
        format,
        unit,
        title: title ?? name,
      });
      return { ...named([text]), warnings };
    }
    case 'points': {
      const whole = deviationSource(subject);
      const source = only ? partOf(whole, only.parts) : whole;
      const pieces: Blob[] = [];
      for await (const piece of encodeDeviations(source, extension as DeviationFormat, control))
        pieces.push(new Blob([piece]));
      return named(pieces, `-${only?.name ?? 'deviations'}`);
    }
  }
}

function runsCsv(name: string, runs: Run[]): string {
  const ends = ['from', 'to'].flatMap((end) => [...'xyz'].map((axis) => `${end}_${axis}`));
  return csvTable(
    ['file', 'run', 'radius', 'length', ...ends, 'features'],
    runs.map(({ radius, length, path, features }, place) => [
      ...[name, place, radius, length, ...path[0], ...path[path.length - 1]],
      features.join(' '),
    ]),
  );
}

function fitsOf(chosen: Kept[]): AnyFit[] {
  return chosen.flatMap(({ subject: { kind, result } }) => (kind === 'fit' ? [result] : []));
}

/** Fits share one table. */
function tableOf(name: string, chosen: Kept[]): string {
  const [{ subject }] = chosen;
  if (subject.kind === 'sections') return sectionsCsv(name, subject.result);
  if (subject.kind === 'detect') return detectionCsv(name, subject.result);
  if (subject.kind === 'stems') return stemsCsv(name, subject.result);
  return csvTable(
    FIT_HEADINGS,
    fitsOf(chosen).map((fit) => fitCells(name, fit)),
  );
}

function partOf(source: DeviationSource, parts: number[]): DeviationSource {
  const wanted = new Set(parts);
  const cloud = editCloud(source.cloud, (rows, block = 0) => {
    const labels = source.features?.(rows, block * BLOCK_ROWS) ?? [];
    for (let row = 0; row < labels.length; row++) {
      if (!wanted.has(labels[row])) rows.fill(NaN, 3 * row, 3 * row + 3);
    }
  });
  return { ...source, cloud };
}

async function sha256Of(file: File): Promise<string | undefined> {
  // A page that is served without TLS, and not from loopback, has no `subtle`.
  if (!crypto.subtle || file.size > MAX_HASHED_BYTES) return undefined;
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await file.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
