import { join } from 'node:path';
import { Client } from 'pg';
import {
  eventually,
  runCli,
  runSql,
  type Server,
  spawnCli,
  startReceiver,
  startServer,
  untilUpgraded,
} from '../../support';
import { Callers } from './callers';
import { ADMIN_KEY, ask } from './exchange';

const SETTINGS = { LEDGER_ADMIN_KEY: ADMIN_KEY, LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true', PORT: '0' };
const TODAY = { NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, 'extra-migration.js'))}` };

type Process = ReturnType<typeof spawnCli>;

export interface Upgrading {
  callers: Callers;
  /** Starts a command of today's, by default with the servers' URL. It is killed at the end. */
  spawn(args: string[], databaseUrl?: string): Process;
  /** Waits until such a server says this, followed by its address, and sends callers there. */
  join(server: Process, saying?: string): Promise<string>;
  /** Leaves a transaction open after this statement, and returns what ends it. */
  hold(statement: string): Promise<() => Promise<void>>;
}

export interface Rolling {
  /** A build of the older release. */
  checkout: string;
  /** Straight to PostgreSQL, as the owner. */
  ownerUrl: string;
  servingUrl?: string;
  /** Gets today's servers serving, and gives the address of one. */
  upgrade(upgrading: Upgrading): Promise<string>;
}

/** The older release serves under load while today's takes over. Nothing is lost or doubled, and the older one stops. */
export async function expectRollingUpgrade({ checkout, ownerUrl, servingUrl = ownerUrl, upgrade }: Rolling) {
  const receiver = await startReceiver();
  const older = await startServer({ ...SETTINGS, DATABASE_URL: servingUrl }, undefined, checkout);
  const callers = new Callers([older.url]);
  const [processes, holders]: [Process[], Client[]] = [[], []];
  const killAll = () => Promise.all(processes.map(({ child, exited }) => (child.kill('SIGKILL'), exited)));
  try {
    const webhook = await callers.client.webhooks.create({ url: receiver.url, events: ['entry.created'] });
    await callers.start();
    const newer = await upgrade({
      callers,
      spawn(args, DATABASE_URL = servingUrl) {
        processes.push(spawnCli(args, { env: { ...SETTINGS, ...TODAY, DATABASE_URL } }));
        return processes.at(-1)!;
      },
      async join({ output }, saying = 'listening on') {
        const address = () => new RegExp(`${saying} (\\S+)\n`).exec(output.stdout)?.[1];
        await eventually(
          () => expect({ ...output, address: address() }).toMatchObject({ address: expect.any(String) }),
          100_000,
        );
        callers.servers.push(address()!);
        return address()!;
      },
      async hold(statement) {
        const client = new Client(ownerUrl);
        holders.push(client);
        await client.connect();
        await client.query(`BEGIN; ${statement}`);
        return () => client.end();
      },
    });
    await callers.untilMore();
    callers.servers = [newer];
    await untilUpgraded(newer);
    await callers.untilMore();
    await callers.stop();

    const entries = await callers.expectEachOnce(ownerUrl);
    const sent = () => new Set(receiver.received().map(({ body }) => body.data.id));
    await eventually(() => expect(sent()).toEqual(new Set(entries)), 100_000);
    const verified = await runCli(['verify'], { env: { ...TODAY, DATABASE_URL: ownerUrl } });
    expect(verified).toMatchObject({ code: 0, stderr: '' });

    const key = await callers.client.keys.create({ name: 'kept', scopes: ['audit'] });
    const hold = await callers.client.holds.create('a', { amount: 1 });
    await killAll();
    await expectStopped(older, ownerUrl, { webhook: webhook.id, key: key.id, hold: hold.id });
  } catch (error) {
    const logs = [older.output(), ...processes.map(({ output }) => output.stderr)];
    console.error(logs.map((log) => log.slice(-2_000)).join('\n\n'));
    throw error;
  } finally {
    await Promise.all([killAll(), older.stop(), receiver.close(), ...holders.map((client) => client.end())]);
    void callers.stop();
  }
}

/** With no other server left, and with work waiting for its sweeper, its feeder and its sender. */
async function expectStopped(older: Server, ownerUrl: string, ids: Record<'webhook' | 'key' | 'hold', string>) {
  const [failed, due] = await runSql(ownerUrl, 'SELECT id FROM deliveries ORDER BY number LIMIT 2');
  for (const work of [
    `DELETE FROM deliveries WHERE id NOT IN ('${failed.id}', '${due.id}')`,
    `UPDATE deliveries SET status = 'failed' WHERE id = '${failed.id}'`,
    `UPDATE deliveries SET status = 'pending', next_attempt_at = now() WHERE id = '${due.id}'`,
    'UPDATE webhooks SET position = position - 5',
    `UPDATE holds SET expires_at = '2020-01-01Z'`,
    `UPDATE wallets SET due_at = '2020-01-01Z'`,
  ]) {
    await runSql(ownerUrl, work);
  }
  const tables = [
    'events',
    'accounts',
    'changes',
    'api_keys',
    'plan_versions',
    'price_versions',
    'webhooks',
    'deliveries',
  ];
  const stored = () =>
    Promise.all(
      tables.map((table) =>
        runSql(ownerUrl, `SELECT * FROM ${table}`).then((rows) => new Set(rows.map((row) => JSON.stringify(row)))),
      ),
    );
  const before = await stored();

  const requests: [string, string, object?][] = [
    ['POST', 'accounts', { external_id: 'late' }],
    ['PATCH', 'accounts/a', { name: 'Late' }],
    ['POST', 'accounts/a/consumptions', { amount: 1 }],
    ['POST', 'accounts/a/topups', { amount: 1 }],
    ['POST', `accounts/a/holds/${ids.hold}/release`],
    ['POST', 'keys', { name: 'late', scopes: ['audit'] }],
    ['DELETE', `keys/${ids.key}`],
    ['PUT', 'plans/late', { monthly_credits: 1 }],
    ['PUT', 'prices/words', { rates: { calls: { credits: 1 } } }],
    ['POST', 'webhooks', { url: 'http://127.0.0.1:9/', events: ['balance.low'] }],
    ['PATCH', `webhooks/${ids.webhook}`, { enabled: false }],
    ['POST', `webhooks/${ids.webhook}/deliveries/${failed.id}/retry`],
    ...['balance', 'grants', 'holds', 'members'].map((read): [string, string] => ['GET', `accounts/a/${read}`]),
  ];
  for (const [method, path, body] of requests) {
    const { status } = await ask(older.url, { method, path: `/v1/${path}`, body });
    expect({ method, path, status }).toEqual({ method, path, status: 503 });
  }

  // Each of its loops tries again every second, and gets PostgreSQL's refusal.
  await new Promise((resolve) => setTimeout(resolve, 3_000));
  expect(await stored()).toEqual(before);
  for (const loop of ['Sweeper', 'Webhooks']) expect(older.output()).toMatch(new RegExp(`"${loop}".*a newer release`));
  expect(older.output()).not.toContain('request failed');
}
