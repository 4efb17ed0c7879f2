/** The page's side of its worker. */
import type { Progress } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Answers, FromWorker, Request, ToWorker } from './messages.js';

/** One request runs at a time; a new one cancels it. */
export class Client {
  private readonly worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  private count = 0;
  private waiting?: { resolve(answer: never): void; reject(error: Error): void };
  private broken?: Error;

  constructor(onProgress: (progress: Progress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      if (data.id !== this.count) return;
      if ('progress' in data) onProgress(data.progress);
      else if ('answer' in data) this.waiting?.resolve(data.answer as never);
      else this.waiting?.reject(new ZonefitError(data.failure.code, data.failure.message));
    };
    this.worker.onerror = (): void => {
      this.broken = new Error('the worker stopped; reload the page, in a recent browser');
      this.waiting?.reject(this.broken);
    };
  }

  ask<R extends Request>(request: R): Promise<Answers[R['type']]> {
    if (this.broken) return Promise.reject(this.broken);
    this.cancel();
    this.send({ id: this.count, request });
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }

  cancel(): void {
    this.count++;
    this.send('cancel');
    this.waiting?.reject(new ZonefitError('cancelled', 'the work was cancelled'));
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}
