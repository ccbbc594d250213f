import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { openDatabase } from '@app/database';
import { seal } from '@app/journal';
import { readSettings } from '@app/settings';
import { Client } from 'pg';
import { type CitusNode, Cluster, findCitus } from './citus';
import { anyAccount, anyBatch, BATCH, openAccounts } from './data';
import { createDatabase, requireDurability } from './postgres';
import { familyMicroseconds } from './processes';
import { times, whole } from './report';
import { Service } from './service';

const MAIN = join(__dirname, '../apps/cli/src/main.js');
const SHARDS_A_WORKER = 2;
const BATCHES = 200;
const SINGLES = 20_000;

type Costs = [server: number, coordinator: number, workers: number];

/** Two cores cannot show a cluster's speed. They can show what an entry costs each part of it. */
export async function measureClusters(scratch: string): Promise<void> {
  const bin = findCitus();
  if (!bin) throw new Error('No PostgreSQL on this machine has the citus extension');
  console.log('\n### Processor time an entry on a cluster\n');
  console.log('| workers | work | server | coordinator | all workers | coordinator to workers | the sealer alone |');
  console.log('| --- | --- | --- | --- | --- | --- | --- |');
  for (const workers of [0, 1, 2, 4]) {
    const cluster = await Cluster.start(bin, workers);
    await measureCluster(cluster, join(scratch, `cluster-${workers}`)).finally(() => cluster.remove());
  }
}

async function createLedger(cluster: Cluster): Promise<string> {
  if (cluster.workers.length === 0) return createDatabase(cluster.coordinator.url(), 'ledger');
  const DATABASE_URL = await cluster.createDatabase('ledger');
  const shards = String(SHARDS_A_WORKER * cluster.workers.length);
  execFileSync(process.execPath, [MAIN, 'distribute', '--shards', shards], { env: { DATABASE_URL }, stdio: 'pipe' });
  return DATABASE_URL;
}

async function measureCluster(cluster: Cluster, folder: string): Promise<void> {
  const url = await createLedger(cluster);
  await requireDurability(url);
  const service = await Service.start(url, folder);
  const spent = (nodes: readonly CitusNode[]): number =>
    nodes.reduce((sum, { pid }) => sum + familyMicroseconds(pid), 0);
  const soFar = (): Costs => [service.processorMicroseconds(), spent([cluster.coordinator]), spent(cluster.workers)];
  const costsOf = async (entries: number, work: () => Promise<void>): Promise<Costs> => {
    const before = soFar();
    await work();
    await service.sealed();
    return soFar().map((after, part) => (after - (before[part] ?? NaN)) / entries) as Costs;
  };
  const batches = (): Promise<void> => service.repeat(BATCHES, 4, (on) => service.consumeAll(on, anyBatch()));
  const singles = (): Promise<void> => service.repeat(SINGLES, 64, (on) => service.consume(on, anyAccount()));
  try {
    await openAccounts(service);
    await costsOf(1, batches);
    const inBatches = await costsOf(BATCHES * BATCH, batches);
    const alone = await costsOf(SINGLES, singles);
    const ceiling = await measureSealer(url, () => batches().then(() => service.stop()));
    report(cluster, 'batches', inBatches, `${whole(ceiling)} a second`);
    report(cluster, 'single consumptions', alone, '');
  } finally {
    await service.stop();
  }
}

/** Holds the checkpoint while a backlog builds up, and then seals it with nothing else running. Events a second. */
async function measureSealer(DATABASE_URL: string, buildBacklog: () => Promise<void>): Promise<number> {
  const holder = new Client(DATABASE_URL);
  await holder.connect();
  await holder.query('BEGIN; SELECT 1 FROM checkpoint FOR UPDATE');
  await buildBacklog().finally(() => holder.end());

  const database = await openDatabase(readSettings({ DATABASE_URL }));
  try {
    const keys = database.shards.all.map(({ key }) => key);
    const started = performance.now();
    let sealed = 0;
    for (let round = 1; round > 0; sealed += round) round = await seal(database.background, keys);
    if (sealed !== BATCHES * BATCH) throw new Error(`The sealer found ${sealed} events`);
    return (1000 * sealed) / (performance.now() - started);
  } finally {
    await database.close();
  }
}

function report({ workers }: Cluster, work: string, costs: Costs, sealer: string): void {
  const [server, coordinator, all] = costs.map((cost) => `${whole(cost)} µs`);
  const shared = workers.length > 0 ? [all, times(costs[1] / costs[2])] : ['', ''];
  console.log(`| ${[workers.length || 'none', work, server, coordinator, ...shared, sealer].join(' | ')} |`);
}
