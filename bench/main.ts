import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { openEmbedded } from '@app/database';
import { measureAudits } from './audits';
import { Baseline } from './baseline';
import { measureClusters } from './cluster';
import { measureDailyCredits } from './daily';
import { ACCOUNTS, addHistory, BUSY, openAccounts, openOrganization } from './data';
import { measureGrowth } from './growth';
import { measureImport } from './import';
import { measureLargeAccounts } from './large';
import { measureMetering } from './metering';
import { measureLabels } from './labels';
import { createDatabase, requireDurability } from './postgres';
import { compareReads, compareRollup, measureReads } from './reads';
import { heading, row, whole } from './report';
import { Service } from './service';
import { measureUpgrade } from './upgrade';
import { measureHeavyAccounts, measureWrites, WRITTEN } from './writes';

const SANDBOX = { LEDGER_SANDBOX: 'true' };
const scratch = mkdtempSync(join(tmpdir(), 'credit-ledger-bench-'));

async function main(parts: readonly string[]): Promise<void> {
  const postgres = await openEmbedded(join(scratch, 'postgres'), 'server');
  // PostgreSQL would outlive an interrupted run.
  process.once('SIGINT', () => void postgres.release().finally(() => process.exit(130)));
  try {
    const version = await requireDurability(postgres.url);
    console.log(`Node ${process.version}, PostgreSQL ${version}, ${cpus().length} cores of ${cpus()[0]?.model}`);

    if (parts.includes('writes') || parts.includes('full')) await againstBaseline(postgres.url, parts);
    if (parts.includes('growth')) await withService(postgres.url, 'grown', measureGrowth);
    if (parts.includes('large')) await measureLargeAccounts(postgres.url, scratch);
    if (parts.includes('daily')) await withService(postgres.url, 'daily', measureDailyCredits, 0, SANDBOX);
    if (parts.includes('labels')) await withService(postgres.url, 'labelled', measureLabels);
    if (parts.includes('import')) await withService(postgres.url, 'imported', measureImport);
    if (parts.includes('metering')) await withService(postgres.url, 'metered', measureMetering);
    if (parts.includes('upgrade')) await measureUpgrade(postgres.url, scratch, process.env.RELEASE_DIR);
    if (parts.includes('cluster')) await measureClusters(scratch);
  } finally {
    await postgres.release();
  }
}

async function againstBaseline(serverUrl: string, parts: readonly string[]): Promise<void> {
  const baseline = new Baseline(serverUrl, scratch);
  if (parts.includes('writes')) {
    heading('Writes on a new database, against the rival');
    await withService(serverUrl, 'fresh', (on) => measureWrites(on, baseline), WRITTEN);
  }
  if (parts.includes('full')) await withService(serverUrl, 'filled', (on) => onFull(on, baseline));
}

async function onFull(service: Service, baseline: Baseline): Promise<void> {
  const size = { accounts: ACCOUNTS, members: 10 };
  await openOrganization(service, BUSY, size.members);
  await addHistory(service, 100_000, size);
  const small = await measureReads(service);
  const memory: string[] = [];
  for (let round = 0; round < 3; round++) {
    await addHistory(service, 300_000, size);
    memory.push(whole(service.memory().now));
  }
  const large = await measureReads(service);

  heading('Reads at 100,000 events, then at 1M');
  compareReads(small, large);
  await compareRollup(service, await baseline.rollup(1_000_000, ACCOUNTS));
  heading('A consumption on a heavy account');
  await measureHeavyAccounts(service);
  heading('Writes on a database with 1M events, against the rival');
  await measureWrites(service, baseline);
  row('memory under load at 400,000, 700,000 and 1M events', `${memory.join(', ')} MB`);
  heading('Export, verify and rebuild');
  await measureAudits(service);
}

/** Ends with the server's peak memory, and fails unless it stored just what it acknowledged. */
async function withService(
  serverUrl: string,
  name: string,
  work: (service: Service) => Promise<void>,
  accounts = ACCOUNTS,
  settings: NodeJS.ProcessEnv = {},
): Promise<void> {
  const service = await Service.start(await createDatabase(serverUrl, name), join(scratch, name), undefined, settings);
  try {
    await openAccounts(service, 0, accounts);
    await work(service);

    const { peak } = service.memory();
    row("the server's peak memory", `${whole(peak)} MB`, '', 'under 300 MB', peak < 300);
    const stored = await service.figure(`SELECT count(*) FROM events WHERE type = 'consume'`);
    const agree = stored === service.acknowledged;
    row(
      'consumptions stored, and acknowledged',
      `${whole(stored)} and ${whole(service.acknowledged)}`,
      '',
      'equal',
      agree,
    );
    if (!agree) throw new Error('The ledger did not store what it acknowledged');
  } finally {
    await service.stop();
  }
}

const asked = process.argv.slice(2);
main(asked.length > 0 ? asked : ['writes', 'full', 'growth'])
  .catch((error: unknown) => {
    console.error(error);
    process.exitCode = 1;
  })
  .finally(() => rmSync(scratch, { recursive: true, force: true }));
