import { Client } from 'pg';
import { type Ledger, startLedger } from '../support';
import { play } from './play';
import { createRun, type Run, story } from './run';

/**
 * Plays a seed's random sequence on a new ledger, comparing every answer with the model's, and hands the ledger to
 * `use` before stopping it. Other tests get varied, lawful books this way:
 *
 *     const journal = await afterPlaying(1, 200, async (ledger) => (await ledger.cli(['export'])).stdout);
 */
export async function afterPlaying<T>(
  seed: number,
  steps: number,
  use: (ledger: Ledger, database: Client, run: Run) => Promise<T>,
): Promise<T> {
  const ledger = await startLedger({ sandbox: true });
  const database = new Client(ledger.databaseUrl);
  const run = createRun(ledger, seed);
  try {
    await database.connect();
    await play(run, database, steps).catch((error: Error) => {
      error.stack = error.message = `${story(run)}\n\n${error.message}`;
      throw error;
    });
    return await use(ledger, database, run);
  } finally {
    await database.end();
    await ledger.stop();
  }
}
