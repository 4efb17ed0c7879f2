/** Spreads independent work over threads. Results come in order, so any count gives the same bits. */
import type { Control } from '../control.js';
import { buffersOf } from './messages.js';
import { hasWorkers, processorCount, runOnWorker, takeReplies } from './pool.node.js';

/** A pure function, with the name under which a worker knows it, if it does. */
export interface Task<Input, Output> {
  name?: string;
  /** Whether one input is short enough for the calling thread to take between feeding workers. */
  brief?: boolean;
  run(input: Input): Output | Promise<Output>;
}

/** A worker takes some 50 ms to start and warm up, so less work than this stays on one thread. */
const PAYING_MILLISECONDS = 300;
/** Each costs some 30 MB, and the thread that merges their results cannot feed more. */
const MOST_AUTOMATIC_THREADS = 4;
const MOST_THREADS = 64;
/** Inputs that wait at each worker, so that it is never idle. */
const QUEUED_INPUTS = 3;

/** How many threads to use on `parts` inputs that take about `milliseconds` on one. */
export async function threadsFor(
  { threads }: Control,
  parts: number,
  milliseconds: number,
): Promise<number> {
  if (threads === undefined && milliseconds < PAYING_MILLISECONDS) return 1;
  const wanted = threads ?? Math.min(MOST_AUTOMATIC_THREADS, await processorCount());
  return wanted > 1 && parts > 1 && hasWorkers() ? Math.min(wanted, parts, MOST_THREADS) : 1;
}

/** The task's output for inputs 0 to `count - 1`. On threads, an input's arrays are given away. */
export async function* inOrder<Input, Output>(
  task: Task<Input, Output>,
  count: number,
  inputAt: (index: number) => Input | Promise<Input>,
  threads: number,
): AsyncGenerator<Output> {
  if (threads > 1 && task.name) {
    yield* onWorkers(task.name, count, inputAt, threads, task.brief ? task.run : undefined);
  } else {
    for (let index = 0; index < count; index++) yield await task.run(await inputAt(index));
  }
}

/** With `runHere`, the calling thread counts as one, and takes what the workers have no room for. */
export async function* onWorkers<Output, Input = unknown>(
  task: string,
  count: number,
  inputAt: (index: number) => Input | Promise<Input>,
  threads: number,
  runHere?: Task<Input, Output>['run'],
): AsyncGenerator<Output> {
  const workers = runHere ? threads - 1 : threads;
  const ahead = QUEUED_INPUTS * threads * (runHere ? 2 : 1);
  const running: Promise<Output>[] = [];
  let queued = 0;
  for (let index = 0; index < count; index++) {
    const input = await inputAt(index);
    const here = runHere && queued >= QUEUED_INPUTS * workers;
    if (!here) queued++;
    const output = here
      ? Promise.resolve(input).then(runHere)
      : (runOnWorker({ task, input }, buffersOf(input), workers) as Promise<Output>).finally(
          () => queued--,
        );
    // An error surfaces in its turn, or never if an earlier one ends the work.
    const settled = output.catch(() => {});
    running.push(output);
    if (here) await settled.then(takeReplies);
    if (running.length >= ahead) yield* running.splice(0, 1);
  }
  yield* running;
}
