import { ConnectionError, LedgerClient, LedgerError } from '@app/client';
import { readSettings, resolveEndpoint, UserError } from '@app/settings';

/** Runs a command against the ledger that the environment names, and turns its refusals into the command's errors. */
export async function withLedger(work: (ledger: LedgerClient) => Promise<void>): Promise<void> {
  try {
    await work(new LedgerClient({ ...resolveEndpoint(readSettings(process.env)), retries: 2 }));
  } catch (error) {
    if (error instanceof LedgerError) throw new UserError(error.message, error.status === 400 ? 2 : 1);
    throw error instanceof ConnectionError ? new UserError(error.message) : error;
  }
}
