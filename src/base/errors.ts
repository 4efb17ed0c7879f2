/**
 * Every failure that bad input or an impossible request causes. `code` is stable across releases;
 * `message` is one line that names the cause and the mend.
 */
export class ZonefitError extends Error {
  override readonly name = 'ZonefitError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
