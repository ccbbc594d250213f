import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Call, command, Connection, consumption } from './connection';
import { type Figures, measure, SECONDS, type Work } from './measure';
import { query } from './postgres';

const MAIN = 'apps/cli/src/main.js';

/** The built server, as a process of its own, and the count of the consumptions that it has acknowledged. */
export class Service {
  acknowledged = 0;

  private constructor(
    private readonly child: ChildProcess,
    private readonly url: URL,
    private key: string,
    readonly databaseUrl: string,
    readonly folder: string,
    private readonly settings: NodeJS.ProcessEnv,
  ) {}

  /** The settings with which the CLI reaches this server and its database. */
  get environment(): NodeJS.ProcessEnv {
    return { ...this.settings, DATABASE_URL: this.databaseUrl, LEDGER_URL: this.url.origin, LEDGER_API_KEY: this.key };
  }

  static async start(
    databaseUrl: string,
    dataDir: string,
    dist = join(__dirname, '..'),
    settings: NodeJS.ProcessEnv = {},
  ): Promise<Service> {
    mkdirSync(dataDir, { recursive: true });
    const adminKey = `sk_${randomUUID()}`;
    const env = { DATABASE_URL: databaseUrl, LEDGER_ADMIN_KEY: adminKey, LEDGER_DATA_DIR: dataDir, PORT: '0' };
    const flags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
    const child = spawn(process.execPath, [...flags, join(dist, MAIN), 'serve'], {
      env: { ...env, ...settings },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    for await (const line of createInterface(child.stdout)) {
      const address = /listening on (\S+)/.exec(line)?.[1];
      if (!address) continue;
      const service = new Service(child, new URL(address), adminKey, databaseUrl, dataDir, settings);
      // The load uses a stored key, as a real service would.
      const body = { name: 'bench', scopes: ['admin', 'audit'] };
      service.key = (await service.json<{ secret: string }>({ method: 'POST', path: '/v1/keys', body })).secret;
      return service;
    }
    throw new Error('The server did not start');
  }

  json<T>(call: Call): Promise<T> {
    return this.over(1, async ([connection]) => JSON.parse(String(await connection?.send(call))) as T);
  }

  /** Does a piece of set-up `count` times, numbered from 0. */
  async repeat(
    count: number,
    connections: number,
    step: (on: Connection, n: number) => Promise<unknown>,
  ): Promise<void> {
    let next = 0;
    const loop = async (connection: Connection): Promise<void> => {
      while (next < count) await step(connection, next++);
    };
    await this.over(connections, (all) => Promise.all(all.map(loop)));
  }

  measure(connections: number, work: Work<Connection>, seconds = SECONDS): Promise<Figures> {
    return this.over(connections, (all) => measure(all, work, seconds));
  }

  async consume(connection: Connection, account: string, more?: object): Promise<number> {
    await connection.send(consumption(account, more));
    this.acknowledged += 1;
    return 1;
  }

  /** What a metered call does: it holds the most that it can cost, and captures what it did cost. */
  async holdAndCapture(connection: Connection, account: string): Promise<number> {
    const hold = await connection.send(command(`/v1/accounts/${account}/holds`, { amount: 10 }));
    const { id } = JSON.parse(String(hold)) as { id: string };
    await connection.send(command(`/v1/accounts/${account}/holds/${id}/capture`, { amount: 3 }));
    this.acknowledged += 1;
    return 1;
  }

  async consumeAll(connection: Connection, consumptions: readonly object[]): Promise<number> {
    const items = consumptions.map((fields) => ({ type: 'consume', idempotency_key: randomUUID(), ...fields }));
    const call = { method: 'POST', path: '/v1/batch', headers: 'prefer: return=minimal\r\n', body: { items } } as const;
    const { results } = JSON.parse(String(await connection.send(call))) as { results: { status: number }[] };
    const refused = results.find(({ status }) => status !== 201);
    if (refused) throw new Error(`An item was refused: ${JSON.stringify(refused)}`);
    this.acknowledged += results.length;
    return results.length;
  }

  /** Resident memory now and at its peak, in MB. It needs Linux's /proc. */
  memory(): { now: number; peak: number } {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    const megabytes = (field: string): number => Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) / 1024;
    return { now: megabytes('VmRSS'), peak: megabytes('VmHWM') };
  }

  /** The processor time of all its threads so far. It needs Linux's /proc. */
  processorMicroseconds(): number {
    const tasks = `/proc/${this.child.pid}/task`;
    const nanoseconds = readdirSync(tasks).map((task) => parseInt(readFileSync(`${tasks}/${task}/schedstat`, 'utf8')));
    return nanoseconds.reduce((sum, one) => sum + one, 0) / 1000;
  }

  async figure(sql: string): Promise<number> {
    const [row] = await query<{ figure: string }>(this.databaseUrl, `SELECT (${sql}) AS figure`);
    return Number(row?.figure);
  }

  /** Waits for the sealer, so that its work is neither left out of one figure nor charged to the next. */
  async sealed(): Promise<void> {
    for (let tries = 0; (await this.figure('SELECT count(*) FROM unsealed')) > 0; tries++) {
      if (tries === 20) throw new Error('The sealer is more than two seconds behind');
      await sleep(100);
    }
  }

  async vacuum(): Promise<void> {
    await query(this.databaseUrl, 'VACUUM ANALYZE');
  }

  async stop(): Promise<void> {
    if (this.child.exitCode !== null) return;
    this.child.kill();
    await once(this.child, 'exit');
  }

  private async over<T>(count: number, use: (connections: Connection[]) => Promise<T>): Promise<T> {
    const connections = Array.from({ length: count }, () => new Connection(this.url, this.key));
    try {
      return await use(connections);
    } finally {
      for (const connection of connections) connection.close();
    }
  }
}
