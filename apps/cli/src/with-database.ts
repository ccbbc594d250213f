import { type Database, DatabaseUnavailable, openDatabase } from '@app/database';
import { readFills } from '@app/projections';
import { type Settings, UserError } from '@app/settings';
import { constants } from 'node:os';
import { stopSignal } from './stop-signal';

/** Runs a command on the database that `serve` uses. An embedded one started for it is stopped again, also on Ctrl-C. */
export async function withDatabase<T>(settings: Settings, work: (database: Database) => Promise<T>): Promise<T> {
  const stopped = stopSignal();
  const database = await openDatabase(settings);
  void stopped.then(async (signal) => {
    await database.close();
    process.exit(128 + constants.signals[signal]);
  });

  try {
    return await work(database);
  } catch (error) {
    throw error instanceof DatabaseUnavailable
      ? new UserError(`The database is unavailable: ${error.message}.`)
      : error;
  } finally {
    await database.close();
  }
}

/** For a command that compares the read models with the journal, which means nothing while they are being filled. */
export function withFilledDatabase<T>(settings: Settings, work: (database: Database) => Promise<T>): Promise<T> {
  return withDatabase(settings, async (database) => {
    const [fill] = await readFills(database.background);
    if (!fill) return work(database);
    throw new UserError(
      `The ledger is still upgrading: its servers have filled ${fill.name} from ${fill.events_done} of about ` +
        `${fill.events_total} events. Keep one running, and try again when /health/ready shows "upgrading": false.`,
      2,
    );
  });
}
