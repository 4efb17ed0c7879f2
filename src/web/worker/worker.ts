/** Reads, measures and writes away from the page's own thread. */
import { throwIfCancelled, type Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import { asMemoryError } from '../../base/memory.js';
import type { FromWorker, Request, ToWorker } from '../messages.js';
import { Session } from './session.js';

/** Between two reports of progress, in milliseconds. */
const PROGRESS_INTERVAL = 50;

let session: Session | undefined;
let running = new AbortController();
let queue = Promise.resolve();
let due = 0;

function send(message: FromWorker): void {
  postMessage(message);
}

const onProgress: Control['onProgress'] = (progress) => {
  if (performance.now() < due) return;
  due = performance.now() + PROGRESS_INTERVAL;
  send({ progress });
};

async function serve(request: Request, control: Control): Promise<void> {
  try {
    throwIfCancelled(control);
    if (request.type === 'read')
      session = await Session.open(request.file, request.options, control);
    if (!session) throw new ZonefitError('no-file', 'no file is open; choose one');
    send({ answer: await session.answer(request, control) });
  } catch (thrown) {
    const error = asMemoryError(thrown) ?? (thrown as Error);
    const code = error instanceof ZonefitError ? error.code : 'internal';
    send({ failure: { code, message: error.message } });
  }
}

onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if (data === 'cancel') {
    running.abort();
    running = new AbortController();
    return;
  }
  const { signal } = running;
  queue = queue.then(() => serve(data, { signal, onProgress }));
};
