import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createDatabase, runSql } from '../../support';
import { FIRST_RELEASE } from '../releases';

/** Stands in the fixtures for the address of the webhooks' receiver. */
export const RECEIVER = 'http://receiver.invalid';

export const fixturePath = (release: string, name = ''): string => join(__dirname, '../fixtures', release, name);

export const readFixture = (release: string, name: string, receiverUrl = RECEIVER): string =>
  readFileSync(fixturePath(release, name), 'utf8').replaceAll(RECEIVER, receiverUrl);

/** The URL of a new database that is just as a release left it. */
export async function restoreFrozenLedger(receiverUrl?: string, release = FIRST_RELEASE): Promise<string> {
  const url = await createDatabase({ empty: true });
  await runSql(url, readFixture(release, 'ledger.sql', receiverUrl));
  return url;
}
