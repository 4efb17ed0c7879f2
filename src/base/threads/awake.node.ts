/**
 * Once its event loop is empty, Node waits for V8's background compilers, and for ever if one of them
 * is waiting for it to collect garbage (https://github.com/nodejs/node/issues/54918).
 */

/** Keeps the loop running during work that holds no handle, such as compiling WebAssembly. */
export async function awake<T>(work: () => Promise<T>): Promise<T> {
  const timer = setInterval(() => {}, 1000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
  }
}

/** Collects now, which leaves the compilers room to finish. It sets a flag, so is not for a library. */
export async function collectBeforeExit(): Promise<void> {
  const [v8, vm] = await Promise.all([import('node:v8'), import('node:vm')]);
  v8.setFlagsFromString('--expose-gc');
  const collect = vm.runInNewContext('gc') as () => void;
  // The command's saved bytecode holds only for the default flags.
  v8.setFlagsFromString('--no-expose-gc');
  collect();
}
