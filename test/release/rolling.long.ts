import { startPgBouncer } from '../faults/rig/pgbouncer';
import { createDatabase, createRole, eventually, runCli, runSql } from '../support';
import { RELEASES } from './releases';
import { BUILD_TIMEOUT_MS, buildRelease } from './support/checkout';
import { ask } from './support/exchange';
import { expectRollingUpgrade, type Upgrading } from './support/rolling';

jest.setTimeout(600_000);

// The first release has to be stopped for an upgrade.
describe.each(RELEASES.slice(1))('an upgrade while release %s serves under load', (release) => {
  let checkout: string;

  beforeAll(async () => {
    checkout = await buildRelease(release);
  }, BUILD_TIMEOUT_MS);

  it('survives a crash in each of its steps', async () => {
    const ownerUrl = await createDatabase({ empty: true });
    const until = (query: string) =>
      eventually(async () => expect(await runSql(ownerUrl, query)).not.toEqual([]), 100_000);
    const waitsIn = (statement: string) =>
      until(`SELECT FROM pg_stat_activity
        WHERE datname = current_database() AND wait_event_type = 'Lock' AND query LIKE '${statement}%'`);

    async function upgrade({ callers, spawn, join, hold }: Upgrading): Promise<string> {
      async function crash(when: () => Promise<unknown>): Promise<void> {
        const { child, exited } = spawn(['serve']);
        await when();
        child.kill('SIGKILL');
        await exited;
      }

      // PostgreSQL goes on with this build, so the next server has to wait for it.
      const finishIndex = await hold('LOCK TABLE events IN ROW EXCLUSIVE MODE');
      await crash(() => waitsIn('CREATE INDEX CONCURRENTLY'));
      await callers.untilMore();

      // The blocking step has changed every table by the time that it records the last migration.
      const finishStep = await hold(`SELECT pg_advisory_xact_lock(1)`);
      await runSql(
        ownerUrl,
        `CREATE FUNCTION stall() RETURNS boolean LANGUAGE sql SET lock_timeout = 0
           RETURN pg_advisory_xact_lock(1) IS NOT NULL;
         ALTER TABLE migrations ADD CONSTRAINT stall CHECK (name NOT LIKE 'Extra%' OR stall())`,
      );
      await crash(() => finishIndex().then(() => waitsIn('INSERT INTO migrations')));
      await finishStep();
      await runSql(ownerUrl, 'DROP FUNCTION stall CASCADE');
      await callers.untilMore();

      expect(await spawn(['migrate']).exited).toMatchObject({ code: 0 });
      const finishFill = await hold(`SELECT FROM wallets
        WHERE account_id = (SELECT id FROM accounts WHERE external_id = 'idle') FOR UPDATE`);
      await crash(() => until('SELECT FROM fills WHERE events_done > 0'));
      expect(await spawn(['verify']).exited).toMatchObject({ code: 2, stderr: expect.stringContaining('upgrading') });

      const newer = await join(spawn(['serve']));
      await callers.untilMore();
      expect((await ask(newer, { method: 'GET', path: '/health/ready' })).body.upgrading).toBe(true);
      await finishFill();
      return newer;
    }
    await expectRollingUpgrade({ checkout, ownerUrl, upgrade });
  });

  it('is done by one of two servers that start together behind PgBouncer', async () => {
    const ownerUrl = await createDatabase({ empty: true });
    const pooler = await startPgBouncer(ownerUrl);
    await expectRollingUpgrade({
      checkout,
      ownerUrl,
      servingUrl: pooler.url,
      async upgrade({ spawn, join }) {
        const servers = [spawn(['serve']), spawn(['serve'])];
        const [newer] = await Promise.all(servers.map((server) => join(server)));
        expect(servers.filter(({ output }) => output.stderr.includes('Pausing writes'))).toHaveLength(1);
        return newer!;
      },
    }).finally(() => pooler.stop());
  });

  it('is done by migrate, while a server waits under a role that owns nothing', async () => {
    const ownerUrl = await createDatabase({ empty: true });
    const role = await createRole(ownerUrl);
    await runCli(['migrate', '--serve-as', role.name], { env: { DATABASE_URL: ownerUrl }, checkout });
    await expectRollingUpgrade({
      checkout,
      ownerUrl,
      servingUrl: role.url,
      async upgrade({ callers, spawn, join }) {
        const newer = await join(spawn(['serve', '--wait']), 'not ready yet on');
        await callers.untilMore();
        // A role that serves already need not be named again.
        expect(await spawn(['migrate'], ownerUrl).exited).toMatchObject({ code: 0 });
        return newer;
      },
    });
  });
});
