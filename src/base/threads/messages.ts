/** What passes between the pool and its workers. */

export interface Request {
  /** A name in the table of src/worker.node.ts. */
  task: string;
  input: unknown;
}

/** `code` is that of a `ZonefitError`. */
export type Reply = { value: unknown } | { code?: string; message: string };

/** The buffers of a message's own typed arrays, which can be handed over without a copy. */
export function buffersOf(message: unknown): ArrayBuffer[] {
  return Object.values(message ?? {}).flatMap((value) =>
    ArrayBuffer.isView(value) && value.buffer instanceof ArrayBuffer ? [value.buffer] : [],
  );
}
