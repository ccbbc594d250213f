// In place of the usual PostgreSQL: a coordinator and two workers, with a distributed ledger as the template.
const { execFileSync } = require('node:child_process');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { Cluster, findCitus } = require('../../dist/bench/citus');
const { query } = require('../../dist/bench/postgres');
const { prepareRun } = require('../support/global-setup');

module.exports = () =>
  prepareRun(async (_scratch, atEnd) => {
    const cluster = await Cluster.start(findCitus(), 2);
    atEnd(() => cluster.remove());
    const DATABASE_URL = await cluster.createDatabase('migrated');
    const cli = join(__dirname, '../../dist/apps/cli/src/main.js');
    execFileSync(process.execPath, [cli, 'distribute', '--shards', '4'], { env: { DATABASE_URL }, stdio: 'pipe' });

    // Nobody may be connected to a template, and Citus keeps a process in each database that it has seen used.
    const inTemplate = `FROM pg_stat_activity WHERE datname = 'migrated'`;
    for (const node of cluster.nodes) await query(node.url(), 'ALTER DATABASE migrated ALLOW_CONNECTIONS false');
    for (const node of cluster.nodes) {
      while ((await query(node.url(), `SELECT pg_terminate_backend(pid) ${inTemplate}`)).length > 0) await sleep(100);
    }
    process.env.TEST_POSTGRES_URL = cluster.coordinator.url();
    process.env.TEST_WORKER_URLS = cluster.workers.map((worker) => worker.url()).join(' ');
  });
