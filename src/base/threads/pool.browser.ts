/** In a browser all work stays on the calling thread, which may itself be a worker. */
export function hasWorkers(): boolean {
  return false;
}

export async function processorCount(): Promise<number> {
  return 1;
}

export function runOnWorker(): Promise<never> {
  return Promise.reject(new Error('there are no worker threads in a browser'));
}

export async function takeReplies(): Promise<void> {}
