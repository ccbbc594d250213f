const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SHUTDOWN_TIMEOUT_MS = 30_000;

/**
 * Resolves when the process is asked to stop, which then has half a minute to do so. A repeated signal changes
 * nothing, because npm forwards the Ctrl-C that the terminal has already delivered.
 */
export function stopSignal(): Promise<NodeJS.Signals> {
  const signalled = new Promise<NodeJS.Signals>((resolve) => {
    for (const signal of SIGNALS) process.on(signal, () => resolve(signal));
  });
  void signalled.then(() => setTimeout(giveUp, SHUTDOWN_TIMEOUT_MS).unref());
  return signalled;
}

function giveUp(): never {
  console.error(`credit-ledger: Still not stopped after ${SHUTDOWN_TIMEOUT_MS / 1000} seconds, so exiting now.`);
  process.exit(1);
}
