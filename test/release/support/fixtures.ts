import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDatabase, runSql } from '../../support';

/** Stands in the fixtures for the address of the webhooks' receiver. */
export const RECEIVER = 'http://receiver.invalid';

export const fixturePath = (name: string): string => join(__dirname, '../fixtures', name);

export const readFixture = (name: string, receiverUrl = RECEIVER): string =>
  readFileSync(fixturePath(name), 'utf8').replaceAll(RECEIVER, receiverUrl);

/** The URL of a new database that is just as the release left it. */
export async function restoreFrozenLedger(receiverUrl?: string): Promise<string> {
  const url = await createDatabase({ empty: true });
  await runSql(url, readFixture('ledger.sql', receiverUrl));
  return url;
}
