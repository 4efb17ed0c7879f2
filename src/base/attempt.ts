import { ZonefitError } from './errors.js';

/** The work's result, or the reason that these points do not allow it. Cancelling still throws. */
export async function attempt<T>(work: Promise<T>): Promise<T | ZonefitError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof ZonefitError && error.code !== 'cancelled') return error;
    throw error;
  }
}
