import { Pool } from '@app/database';
import { setTimeout as sleep } from 'node:timers/promises';
import { atOnce, createKey, openAccount, problem } from '../api/calls';
import { HARDENED } from '../database/hardened';
import { createRole, eventually, type Ledger, runCli, runSql, startLedger } from '../support';
import { startPgBouncer } from './rig/pgbouncer';
import { createPostgres, createStandby, debianPostgres, type Postgres, type Standby } from './rig/postgres';
import { type Proxy, startProxy } from './rig/proxy';

const UNAVAILABLE = problem(503, 'unavailable');

let primary: Postgres;
let standby: Standby;

beforeAll(async () => {
  primary = await createPostgres(debianPostgres());
  standby = await createStandby(debianPostgres(), primary);
  // A host that hides warnings must not hide the one about a commit.
  await primary.set('client_min_messages', 'error');
});
afterAll(async () => {
  await standby?.remove();
  await primary?.remove();
});

describe.each(['directly', 'through PgBouncer'])('a server that reaches PostgreSQL 15 %s', (way) => {
  let address: Proxy;
  let pgBouncer: Awaited<ReturnType<typeof startPgBouncer>> | undefined;
  let ledger: Ledger;

  beforeAll(async () => {
    address = await startProxy(primary.url);
    if (way !== 'directly') pgBouncer = await startPgBouncer(address.url);
    ledger = await startLedger({ env: { DATABASE_URL: pgBouncer?.url ?? address.url } });
  });
  afterAll(async () => {
    await ledger?.stop('SIGKILL');
    await pgBouncer?.stop();
    await address?.close();
  });

  async function withoutStandby(work: () => Promise<void>) {
    await eventually(async () => expect(await primary.sql('TABLE unsealed')).toEqual([]));
    await standby.leave();
    await work().finally(() => standby.rejoin());
  }

  it('reads nothing from a standby to which its address leads for a moment, and is not ready meanwhile', async () => {
    const account = await openAccount(ledger, { credits: 100 });
    const key = await createKey(ledger, ['credits:read']);
    await atOnce(12, () => account.balance());
    await eventually(async () =>
      expect(await standby.sql(`SELECT FROM api_keys WHERE id = '${key.id}'`)).toHaveLength(1),
    );
    await standby.pauseReplay();
    await account.book('consumptions', { amount: 30 });
    await ledger.api.delete(`/v1/keys/${key.id}`).expect(204);

    address.moveTo(standby.url);
    address.cutAll();
    const detail = expect.stringContaining('leads to a standby');
    await eventually(() => ledger.api.get('/health/ready').expect(problem(503, 'unavailable', { detail })));
    for (let round = 0; round < 5; round++) {
      await atOnce(6, () => ledger.api.get(`${account.path}/balance`).expect(UNAVAILABLE));
      await key.api.get(account.path).expect(UNAVAILABLE);
      await ledger.api.get('/v1/reports/rollup').expect(UNAVAILABLE);
      await sleep(100);
    }

    // No connection is cut this time, so the server itself has to leave the standby.
    address.moveTo(primary.url);
    await eventually(async () => expect(await atOnce(12, () => account.balance())).toEqual(Array(12).fill(70)));
    await eventually(() => key.api.get(account.path).expect(401));
    await standby.resumeReplay();
  });

  it('acknowledges neither a commit whose wait was cancelled nor its retry, until the standby has it', async () => {
    const account = await eventually(() => openAccount(ledger, { credits: 100 }));
    const key = await createKey(ledger, ['audit']);
    const commands = [
      { send: () => account.post('consumptions', { amount: 30 }, 'cancelled'), then: 201 },
      // The retries of these two find their work done, and have no row to lock or to write.
      { send: () => ledger.api.post('/v1/accounts').send({ external_id: way }), then: 409 },
      { send: () => ledger.api.delete(`/v1/keys/${key.id}`), then: 404 },
    ];

    await withoutStandby(async () => {
      for (const { send } of [...commands, ...commands]) {
        const cancelled = eventually(async () => expect(await primary.cancelWaitingCommits('writes')).toBe(1), 5_000);
        await Promise.all([send().expect(UNAVAILABLE), cancelled]);
        await primary.cancelWaitingCommits('background');
      }
      expect(await account.balance()).toBe(70);
    });

    for (const { send, then } of commands) await eventually(() => send().expect(then));
    expect(await account.history()).toEqual(['topup 100', 'consume -30']);
  });

  it('leaves no more waiting backends than it has connections while the standby is away, and shows none of their work', async () => {
    const accounts = await atOnce(40, () => openAccount(ledger, { credits: 100 }));
    const statuses = new Set<number>();
    const waiting = async () => (await primary.sql(`SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'`)).length;

    await withoutStandby(async () => {
      // Each commit is given up after 10 seconds, and two run at once: this is time for twelve.
      for (const account of accounts.slice(0, 32)) {
        void account.post('consumptions', { amount: 1 }, 'away').then(({ status }) => statuses.add(status));
        await sleep(2_000);
      }
      expect(await waiting()).toBeGreaterThan(0);
      expect(await waiting()).toBeLessThanOrEqual(8);
      expect(ledger.output()).toContain('commits are waiting for the synchronous standby');
      expect([...statuses]).toEqual([503]);
      expect(await accounts[0]!.balance()).toBe(100);
    });

    const retried = await eventually(() => accounts[0]!.post('consumptions', { amount: 1 }, 'away').expect(201));
    expect([retried.headers['idempotent-replayed'], await accounts[0]!.balance()]).toEqual(['true', 99]);
  });

  it('leaves books that keep every rule', async () => {
    expect(await ledger.cli(['verify'])).toMatchObject({ code: 0, stderr: '' });
  });
});

it('tells a role that cannot wait for the standby what to be granted, in one line at the start', async () => {
  await primary.sql('CREATE DATABASE hardened');
  const admin = primary.url.replace('/postgres?', '/hardened?');
  const role = await createRole(admin);
  await runSql(admin, `ALTER DATABASE hardened OWNER TO ${role.name}; ${HARDENED}`);

  const { code, stderr } = await runCli(['serve'], { env: { DATABASE_URL: role.url, PORT: '0' } });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(/^.*synchronous standby.*GRANT.*\n$/) });

  await runSql(admin, stderr.slice(stderr.indexOf('GRANT')));
  const ledger = await startLedger({ env: { DATABASE_URL: role.url } });
  try {
    const account = await openAccount(ledger);
    await account.post('consumptions', { amount: 1 }).expect(402);
    await runSql(
      admin,
      stderr.slice(stderr.indexOf('GRANT')).replaceAll('GRANT', 'REVOKE').replaceAll(' TO ', ' FROM '),
    );
    await account.post('consumptions', { amount: 1 }).expect(UNAVAILABLE);
  } finally {
    await ledger.stop();
  }
});

describe('the read URL', () => {
  it('answers 503 to a report that the standby cancels for the sake of replay', async () => {
    const ledger = await startLedger({ env: { DATABASE_URL: primary.url, DATABASE_READ_URL: standby.url } });
    await standby.set('max_standby_streaming_delay', '0');
    try {
      const report = () => ledger.api.get('/v1/reports/trial-balance');
      await eventually(() => report().expect(200));
      // This makes the report slow, so that it still has the table when the primary's lock on it is replayed.
      await primary.sql(`ALTER TABLE ledger_postings RENAME TO postings;
        CREATE VIEW ledger_postings AS SELECT postings.* FROM pg_sleep(20) LEFT JOIN postings ON true`);
      await eventually(() => standby.sql('TABLE postings'));
      const answer = report().then((response) => response);
      await eventually(async () =>
        expect(await standby.sql(`SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'`)).toHaveLength(1),
      );
      await primary.sql('DROP VIEW ledger_postings; ALTER TABLE postings RENAME TO ledger_postings');
      UNAVAILABLE(await answer);
      expect(standby.log()).toContain('canceling statement due to conflict with recovery');
      await eventually(() => report().expect(200));
    } finally {
      await ledger.stop();
    }
  });

  it.each([
    ['any', true, true],
    ['prefer-standby', true, true],
    ['primary', true, false],
    ['read-write', true, false],
    ['standby', false, true],
    ['read-only', false, true],
  ])('with target_session_attrs=%s takes the primary: %s, and a standby: %s', async (attrs, ...expected) => {
    const takes = ({ url }: Postgres) => {
      const options = { name: 'test', url: `${url}&target_session_attrs=${attrs}`, size: 1, timeoutMs: 10_000 };
      const pool = new Pool({ ...options, serves: 'stale reads' });
      const refused = ({ name }: Error) => (expect(name).toBe('DatabaseUnavailable'), false);
      return pool
        .query('SELECT')
        .then(() => true, refused)
        .finally(() => pool.close());
    };

    expect([await takes(primary), await takes(standby)]).toEqual(expected);
  });
});
