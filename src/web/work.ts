/** The progress, the cancel button and the errors of all that the worker does. */
import type { Progress } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { byId, say } from './dom.js';

const progress = byId<HTMLProgressElement>('progress');
let running = 0;

export function isWorking(): boolean {
  return running > 0;
}

export function showProgress({ stage, fraction }: Progress): void {
  progress.value = fraction || 0;
  say('status', `${stage}…`);
}

/** An error is shown after the name of its file. */
export async function work(name: string, task: () => Promise<void>): Promise<void> {
  running++;
  progress.removeAttribute('value');
  byId('working').hidden = false;
  say('error');
  say('status', 'working…');
  let status = 'Done.';
  try {
    await task();
  } catch (error) {
    const cancelled = error instanceof ZonefitError && error.code === 'cancelled';
    status = cancelled ? 'Cancelled.' : '';
    if (!cancelled) say('error', `${name}: ${(error as Error).message}`);
  }
  if (--running > 0) return;
  if (document.activeElement === byId('cancel')) byId('view').focus();
  byId('working').hidden = true;
  say('status', status);
}
