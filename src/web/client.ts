/** The page's side of its worker. */
import type { Progress } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Answers, FromWorker, Request, ToWorker } from './messages.js';

/** One worker serves one file. Its requests run one after another. */
export class Client {
  private readonly worker = new Worker(new URL('./worker/worker.ts', import.meta.url), {
    type: 'module',
  });
  private readonly waiting: { resolve(answer: never): void; reject(error: Error): void }[] = [];
  private ended?: Error;

  constructor(onProgress: (progress: Progress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      if ('progress' in data) onProgress(data.progress);
      else if ('answer' in data) this.waiting.shift()?.resolve(data.answer as never);
      else this.waiting.shift()?.reject(new ZonefitError(data.failure.code, data.failure.message));
    };
    this.worker.onerror = (): void =>
      this.close(new Error('the worker stopped; reload the page, in a recent browser'));
  }

  ask<R extends Request>(request: R): Promise<Answers[R['type']]> {
    if (this.ended) return Promise.reject(this.ended);
    this.send(request);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Ends all that was asked so far. */
  cancel(): void {
    this.send('cancel');
  }

  /** Stops the worker at once, which frees its file. */
  close(reason: Error = new ZonefitError('cancelled', 'the file was closed')): void {
    this.ended = reason;
    this.worker.onmessage = null;
    this.worker.terminate();
    for (const { reject } of this.waiting.splice(0)) reject(reason);
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}
