// Compares the server's processor time for a single consumption between built checkouts, given as folders.
// The servers are loaded at the same time, so that whatever else the machine does falls on all alike.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { openEmbedded } from '@app/database';
import { anyAccount, openAccounts } from './data';
import { createDatabase, requireDurability } from './postgres';
import { Service } from './service';

const WARM_UP = 10_000;
const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);
const ROUND = 4_000;

/** Microseconds of the server's processor time for each request. */
async function round(service: Service, requests: number): Promise<number> {
  const before = service.processorMicroseconds();
  await service.repeat(requests, 64, (on) => service.consume(on, anyAccount()));
  return (service.processorMicroseconds() - before) / requests;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

function describe(times: readonly number[], first: readonly number[]): string {
  const changes = times.map((time, n) => (100 * (time - (first[n] ?? NaN))) / mean(first));
  const change = mean(changes);
  const margin = 2 * Math.sqrt(mean(changes.map((one) => (one - change) ** 2)) / (changes.length - 1));
  return `${mean(times).toFixed(1)} µs, ${change.toFixed(1)}% ± ${margin.toFixed(1)} against the first`;
}

async function main(folders: readonly string[], scratch: string): Promise<void> {
  if (folders.length < 2) throw new Error('Give the folders of two or more built checkouts');
  const postgres = await openEmbedded(join(scratch, 'postgres'), 'server');
  const builds: { folder: string; service: Service; times: number[] }[] = [];
  try {
    await requireDurability(postgres.url);
    for (const [n, folder] of folders.entries()) {
      const databaseUrl = await createDatabase(postgres.url, `build_${n}`);
      const service = await Service.start(databaseUrl, join(scratch, `build-${n}`), resolve(folder, 'dist'));
      builds.push({ folder, service, times: [] });
      await openAccounts(service);
    }
    const all = (requests: number): Promise<number[]> =>
      Promise.all(builds.map(({ service }) => round(service, requests)));
    await all(WARM_UP);
    for (let n = 0; n < ROUNDS; n++) (await all(ROUND)).forEach((time, build) => builds[build]?.times.push(time));
    for (const { folder, times } of builds) console.log(`${folder}: ${describe(times, builds[0]?.times ?? [])}`);
  } finally {
    await Promise.all(builds.map(({ service }) => service.stop()));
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
