/** A worker's side of the pool: it answers requests in the order that they come. */
import { parentPort } from 'node:worker_threads';
import { ZonefitError } from '../errors.js';
import { buffersOf, type Reply, type Request } from './messages.js';

/** Each task is loaded when it is first asked for. */
export function serve(tasks: Record<string, () => Promise<(input: never) => unknown>>): void {
  const loaded: Record<string, (input: never) => unknown> = {};
  async function answer({ task, input }: Request): Promise<void> {
    try {
      const value = await (loaded[task] ??= await tasks[task]())(input as never);
      parentPort?.postMessage({ value } satisfies Reply, buffersOf(value));
    } catch (error) {
      const code = error instanceof ZonefitError ? error.code : undefined;
      parentPort?.postMessage({ code, message: (error as Error).message } satisfies Reply);
    }
  }
  let queue = Promise.resolve();
  parentPort?.on('message', (request: Request) => {
    queue = queue.then(() => answer(request));
  });
}
