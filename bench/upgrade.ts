import { join, resolve } from 'node:path';
import { migrateDatabase } from '@app/database';
import { readSettings } from '@app/settings';
import { ACCOUNTS, addHistory, BUSY, openAccounts, openOrganization } from './data';
import { createDatabase } from './postgres';
import { heading, row, whole } from './report';
import { Service } from './service';

const MEMBERS = 500;

/** Times the migrations of a ledger of 1M events that an older release wrote. */
export async function measureUpgrade(serverUrl: string, scratch: string, checkout: string | undefined): Promise<void> {
  if (!checkout) throw new Error('Set RELEASE_DIR to the folder of a built checkout of the older release');
  const DATABASE_URL = await createDatabase(serverUrl, 'older');
  const service = await Service.start(DATABASE_URL, join(scratch, 'older'), resolve(checkout, 'dist'));
  try {
    await openAccounts(service);
    await openOrganization(service, BUSY, MEMBERS);
    await addHistory(service, 1_000_000, { accounts: ACCOUNTS, members: MEMBERS });
    await service.sealed();
  } finally {
    await service.stop();
  }
  await service.vacuum();

  const started = performance.now();
  await migrateDatabase(readSettings({ DATABASE_URL }));
  const seconds = (performance.now() - started) / 1000;
  heading('An upgrade');
  row(`migrating ${whole(await service.figure('SELECT count(*) FROM events'))} events`, `${seconds.toFixed(1)} s`);
}
