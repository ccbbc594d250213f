import { migrateDatabase } from '@app/database';
import { readSettings } from '@app/settings';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import {
  type CliOptions,
  createDatabase,
  eventually,
  runCli,
  runSql,
  scratchDir,
  spawnCli,
  startLedger,
} from '../support';

async function expectOneLine(env: CliOptions['env'], cause: RegExp) {
  const { code, stdout, stderr } = await runCli(['serve'], { env: { PORT: '0', ...env } });

  expect(stderr).toMatch(/^credit-ledger: [^\n]+\n$/);
  expect(stderr).toMatch(cause);
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  return stderr;
}

describe('serve', () => {
  it('with --wait is live and not ready until another process has migrated, and then serves on the same port', async () => {
    const env = { DATABASE_URL: await createDatabase({ empty: true }), PORT: '0' };
    const { child, output, exited } = spawnCli(['serve', '--wait'], { env });
    try {
      const url = await eventually(() => /not ready yet on (\S+)\n/.exec(output.stdout)![1]!);
      const statuses = () =>
        Promise.all(['live', 'ready'].map(async (path) => (await fetch(`${url}/health/${path}`)).status));
      expect(await statuses()).toEqual([200, 503]);
      expect(await runSql(env.DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);

      await migrateDatabase(readSettings(env));
      await eventually(async () => expect(await statuses()).toEqual([200, 200]));
    } finally {
      child.kill();
    }
    expect(await exited).toMatchObject({ code: 0 });
  });

  it('prints its address but not its key, and exits cleanly on SIGTERM', async () => {
    const ledger = await startLedger();
    const ready = await ledger.as().get('/health/ready');
    const { code } = await ledger.stop();

    expect([ready.status, code]).toEqual([200, 0]);
    expect(ledger.output()).toContain(`curl ${ledger.url}/v1/accounts`);
    expect(ledger.output()).not.toContain(ledger.adminKey);
  });

  it('names a bad setting', () => expectOneLine({ PORT: 'eighty' }, /PORT must be a number/));

  it('is reached by npm start in a shell that has no exec, as on Windows', () => {
    const root = join(__dirname, '../..');
    const { start } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).scripts;
    const env = { PATH: process.env.PATH, PORT: 'eighty' };

    const { stderr } = spawnSync('bash', ['-c', `enable -n exec; ${start}`], { cwd: root, env, encoding: 'utf8' });

    expect(stderr).toMatch(/exec: command not found.*PORT must be a number/s);
  });

  it('names a data folder that it cannot make', async () => {
    const file = join(scratchDir(), 'file');
    writeFileSync(file, '');

    await expectOneLine({ LEDGER_DATA_DIR: join(file, 'data') }, /LEDGER_DATA_DIR/);
  });

  it('names a busy port', async () => {
    const other = createServer().listen(0, '127.0.0.1').unref();
    await once(other, 'listening');
    const { port } = other.address() as AddressInfo;

    await expectOneLine({ PORT: String(port), DATABASE_URL: await createDatabase() }, new RegExp(`${port}.* in use`));
    other.close();
  });

  it('names a database that refuses it, but not the password', async () => {
    const url = new URL(await createDatabase());
    url.password = 'hunter2';

    const line = await expectOneLine({ DATABASE_URL: url.href }, /at 127.0.0.1:\d+\/test_\w+: password authentication/);
    expect(line).not.toContain('hunter2');
  });

  it('names a database that is newer than the code', async () => {
    const url = await createDatabase();
    await runSql(url, `INSERT INTO migrations (timestamp, name) VALUES (9999999999999, 'Future9999999999999')`);

    await expectOneLine({ DATABASE_URL: url }, /newer than this release.*Future9999999999999/);
  });

  it('names an encoding that cannot hold all text', async () => {
    const url = new URL(await createDatabase({ empty: true }));
    const name = `${url.pathname.slice(1)}_latin`;
    await runSql(
      url.href,
      `CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'LATIN1' LOCALE_PROVIDER libc LOCALE 'C'`,
    );
    url.pathname = name;

    await expectOneLine({ DATABASE_URL: url.href }, /encoding is LATIN1/);
  });
});

describe('the command line', () => {
  it('shows an example in the help of every command', async () => {
    const { stdout } = await runCli(['--help']);
    const commands = [...stdout.split('Commands:')[1]!.matchAll(/^ {2}(?!help|credit-ledger)([a-z]+)/gm)];

    expect(commands.map(([, name]) => name)).toContain('serve');
    for (const [, name] of commands) {
      expect(await runCli([name!, '--help'])).toMatchObject({ code: 0, stdout: expect.stringContaining('Example') });
    }
  });

  it.each([[[]], [['launch']], [['serve', '--fast']], [['backup']]])('exits 2 for %j', async (args) => {
    expect(await runCli(args)).toMatchObject({ code: 2, stdout: '' });
  });
});
