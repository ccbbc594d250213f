// Compares the writes of two built checkouts, given as folders.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { openEmbedded } from '@app/database';
import { openAccounts } from './data';
import { createDatabase, requireDurability } from './postgres';
import { heading, row, spread, whole } from './report';
import { Service } from './service';
import { inTurns } from './turns';
import { LOADS, WRITTEN } from './writes';

async function main(folders: readonly string[], scratch: string): Promise<void> {
  if (folders.length !== 2) throw new Error('Give the folders of two built checkouts: the earlier, then the later');
  const postgres = await openEmbedded(join(scratch, 'postgres'), 'server');
  const services: Service[] = [];
  try {
    await requireDurability(postgres.url);
    for (const [n, folder] of folders.entries()) {
      const databaseUrl = await createDatabase(postgres.url, `build_${n}`);
      const service = await Service.start(databaseUrl, join(scratch, `build-${n}`), resolve(folder, 'dist'));
      services.push(service);
      await openAccounts(service, 0, WRITTEN);
    }
    const [earlier, later] = services as [Service, Service];
    heading('The later build against the earlier');
    for (const { work, on } of Object.values(LOADS)) {
      const found = await inTurns(on(later), on(earlier));
      row(work, `${whole(found.ours.perSecond)} a second, against ${whole(found.theirs.perSecond)}`, spread(found));
    }
  } finally {
    await Promise.all(services.map((service) => service.stop()));
    await postgres.release();
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'credit-ledger-bench-'));
main(process.argv.slice(2), scratch)
  .catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
