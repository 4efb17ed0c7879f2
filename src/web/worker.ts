/** Reads, fits and writes away from the page's own thread. It keeps the last file and result. */
import { inspectDetect } from '../api/detect.js';
import { inspectFit } from '../api/fit.js';
import { readCloud, type FileCloud } from '../api/io.js';
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { encodeDeviations } from '../report/deviation-file.js';
import { renderReport } from '../report/html/report.js';
import { deviationSource, type Subject } from '../report/subject.js';
import { Gauge } from '../scene/geometry.js';
import type { Answers, DownloadKind, FromWorker, Request, ToWorker } from './messages.js';
import { pictureOf } from './picture.js';

/** Set by the build. */
declare const ZONEFIT_VERSION: string;

/** Browsers hash only a whole buffer, so a larger file's report has no hash. */
const MAX_HASHED_BYTES = 2 ** 30;
/** Between two reports of progress, in milliseconds. */
const PROGRESS_INTERVAL = 50;

let opened: { file: File; cloud: FileCloud; subject?: Subject } | undefined;
let running = new AbortController();
let queue = Promise.resolve();

async function answer(request: Request, control: Control): Promise<Answers[keyof Answers]> {
  if (request.type === 'read') {
    opened = undefined;
    const cloud = await readCloud(request.file, { columns: request.columns, ...control });
    opened = { file: request.file, cloud };
    return { picture: await pictureOf(cloud, {}, control) };
  }
  if (!opened) throw new ZonefitError('no-file', 'no file is open; choose one');
  if (request.type === 'download') return { file: await download(opened, request.kind, control) };

  opened.subject = undefined;
  if (request.type === 'fit') {
    const fitted = await inspectFit(opened.cloud, { ...request.options, ...control });
    const { result, cloud } = fitted;
    const deviations = (points: Float64Array): Float64Array => fitted.deviations(points);
    const picture = await pictureOf(cloud, { contacts: result.form.contacts, deviations }, control);
    opened.subject = { kind: 'fit', ...fitted };
    return { result, picture };
  }
  const detection = await inspectDetect(opened.cloud, control);
  const { result, cloud, labels } = detection;
  const deviations = (points: Float64Array, rows: number[]): Float64Array => {
    const gauges = result.features.map(({ shape }) => new Gauge(shape, points));
    return Float64Array.from(rows, (row, i) => gauges[labels[row]]?.deviation(i) ?? NaN);
  };
  const contacts = result.features.flatMap(({ form }) => form.contacts);
  const picture = await pictureOf(cloud, { contacts, deviations, labels }, control);
  opened.subject = { kind: 'detect', ...detection };
  return { result, picture };
}

async function download(
  { file, cloud, subject }: NonNullable<typeof opened>,
  kind: DownloadKind,
  control: Control,
): Promise<File> {
  if (!subject) throw new ZonefitError('no-result', 'there is no result yet; run a fit');
  const stem = file.name.replace(/(\.\w+)?(\.gz)?$/i, '');
  if (kind === 'json') {
    return new File([`${JSON.stringify(subject.result)}\n`], `${stem}.json`, {
      type: 'application/json',
    });
  }
  if (kind === 'report') {
    const from = {
      name: file.name,
      format: cloud.format,
      sha256: await sha256Of(file),
      version: ZONEFIT_VERSION,
    };
    return new File([await renderReport(subject, from, control)], `${stem}-report.html`, {
      type: 'text/html',
    });
  }
  const pieces: Blob[] = [];
  for await (const piece of encodeDeviations(deviationSource(subject), kind, control))
    pieces.push(new Blob([piece]));
  return new File(pieces, `${stem}-deviations.${kind}`);
}

async function sha256Of(file: File): Promise<string | undefined> {
  // A page that is served without TLS, and not from loopback, has no `subtle`.
  if (!crypto.subtle || file.size > MAX_HASHED_BYTES) return undefined;
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', await file.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function send(message: FromWorker): void {
  postMessage(message);
}

// A new request, like a cancel, ends the one that is running.
onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  running.abort();
  if (data === 'cancel') return;
  const { id, request } = data;
  const { signal } = (running = new AbortController());
  let due = 0;
  const onProgress: Control['onProgress'] = (progress) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_INTERVAL;
    send({ id, progress });
  };
  queue = queue.then(async () => {
    try {
      send({ id, answer: await answer(request, { signal, onProgress }) });
    } catch (error) {
      const { message } = error as Error;
      send({
        id,
        failure: { code: error instanceof ZonefitError ? error.code : 'internal', message },
      });
    }
  });
};
