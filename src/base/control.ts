import { ZonefitError } from './errors.js';

export interface Progress {
  /** What is being done, such as `reading` or `pass 2`. */
  stage: string;
  /** How much of that stage is done, from 0 to 1. */
  fraction: number;
}

/** How a caller watches, stops and spreads long work. */
export interface Control {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Worker threads to use. By default they start only where they pay. */
  threads?: number;
}

/** The longest that watched work holds the event loop, in milliseconds. */
const BREATH_INTERVAL = 25;

let lastBreath = 0;

export function throwIfCancelled({ signal }: Control): void {
  if (signal?.aborted) {
    throw new ZonefitError('cancelled', 'the work was cancelled', { cause: signal.reason });
  }
}

/** Whether watched work has held the event loop for long enough. */
export function isDue(): boolean {
  return performance.now() - lastBreath > BREATH_INTERVAL;
}

/** For work of seconds, which lets the event loop run even if its caller does not watch it. */
export function watched<Given extends Control>(control: Given): Given {
  return { ...control, onProgress: control.onProgress ?? (() => {}) };
}

/**
 * Reports progress and throws if the work was cancelled. Watched work also yields to the event
 * loop now and then, since a timer or a key press could not otherwise reach the signal.
 */
export async function checkpoint(control: Control, stage: string, fraction: number): Promise<void> {
  if (!control.signal && !control.onProgress) return;
  control.onProgress?.({ stage, fraction });
  if (isDue()) {
    await new Promise((resolve) => setTimeout(resolve));
    lastBreath = performance.now();
  }
  throwIfCancelled(control);
}
