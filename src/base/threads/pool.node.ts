/**
 * Worker threads. They start when first needed, and never keep the process alive while idle.
 *
 * Measured beside it, tinypool 2 takes a third longer to its first answers and a tenth longer for
 * each task. It also starts its workers from files of its own, so cannot join the command's bundle.
 */
import { existsSync } from 'node:fs';
import type { Worker } from 'node:worker_threads';
import { ZonefitError } from '../errors.js';
import type { Reply, Request } from './messages.js';

/** An idle worker gives its memory back after this many milliseconds. */
const IDLE_TIME = 2000;

const SCRIPT = new URL('./worker.js', import.meta.url);

class Thread {
  /** A worker answers in the order that it was asked. */
  readonly waiting: { resolve(value: unknown): void; reject(error: unknown): void }[] = [];
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly worker: Worker,
    private readonly retire: () => void,
  ) {
    worker.on('message', (reply: Reply) => this.settle(reply));
    worker.on('error', (error) => this.fail(error));
    worker.on('exit', () => this.fail(new Error('a worker thread stopped')));
  }

  run(request: Request, transfer: ArrayBuffer[]): Promise<unknown> {
    clearTimeout(this.timer);
    this.worker.ref();
    this.worker.postMessage(request, transfer);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  private settle(reply: Reply): void {
    const caller = this.waiting.shift();
    if ('value' in reply) caller?.resolve(reply.value);
    else if (reply.code) caller?.reject(new ZonefitError(reply.code, reply.message));
    else caller?.reject(new Error(reply.message));
    if (this.waiting.length > 0) return;
    this.worker.unref();
    this.timer = setTimeout(() => {
      this.retire();
      void this.worker.terminate();
    }, IDLE_TIME).unref();
  }

  private fail(error: Error): void {
    this.retire();
    for (const caller of this.waiting.splice(0)) caller.reject(error);
  }
}

const pool = new Set<Thread>();
/** Kept, as each import goes through the module loader again. */
let threadModule: Promise<{ Worker: typeof Worker }> | undefined;

/** False where the worker's script was left behind, as a bundler may do. */
export function hasWorkers(): boolean {
  return SCRIPT.protocol === 'file:' && existsSync(SCRIPT);
}

export async function processorCount(): Promise<number> {
  return (await import('node:os')).availableParallelism();
}

/** Lets the replies that have come from workers be seen. */
export function takeReplies(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Runs the request on the least busy of `threads` workers. */
export async function runOnWorker(
  request: Request,
  transfer: ArrayBuffer[],
  threads: number,
): Promise<unknown> {
  const { Worker } = await (threadModule ??= import('node:worker_threads'));
  const allowed = [...pool].slice(0, threads);
  let [thread] = allowed.sort((a, b) => a.waiting.length - b.waiting.length);
  if (allowed.length < threads && thread?.waiting.length !== 0) {
    // The caller's own flags, such as --eval or a loader, are not for this script.
    const started = new Thread(new Worker(SCRIPT, { execArgv: [] }), () => pool.delete(started));
    pool.add((thread = started));
  }
  return thread.run(request, transfer);
}
