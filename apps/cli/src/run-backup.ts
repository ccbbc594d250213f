import { backUp, restore } from '@app/database';
import { type Settings, UserError } from '@app/settings';
import { statSync } from 'node:fs';
import { stopSignal } from './stop-signal';

export async function runBackup(settings: Settings, file: string): Promise<void> {
  await backUp(embeddedDataDir(settings, 'pg_dump'), file, interruption());
  console.log(`Wrote ${file} (${(statSync(file).size / 1e6).toFixed(1)} MB).`);
}

export async function runRestore(settings: Settings, file: string): Promise<void> {
  await restore(embeddedDataDir(settings, 'pg_restore'), file, interruption());
  console.log(`Restored ${file} into ${settings.dataDir}. "credit-ledger verify" checks its books.`);
}

function embeddedDataDir({ databaseUrl, dataDir }: Settings, alternative: string): string {
  if (databaseUrl) throw new UserError(`This is for the embedded database. With DATABASE_URL, use ${alternative}.`, 2);
  return dataDir;
}

function interruption(): AbortSignal {
  const controller = new AbortController();
  void stopSignal().then(() => controller.abort());
  return controller.signal;
}
