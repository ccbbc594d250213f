import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { embeddedPostgres } from '../faults/rig/postgres';
import { runCli, runSql, scratchDir, startServer } from '../support';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

function folderOf(programs: Record<string, string>, mode = 0o755) {
  const folder = mkdtempSync(join(tmpdir(), 'credit-ledger-bin-'));
  folders.push(folder);
  chmodSync(folder, mode);
  for (const [name, line] of Object.entries(programs)) {
    writeFileSync(join(folder, name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
  }
  return folder;
}

describe('LEDGER_POSTGRES_BIN', () => {
  it('runs the embedded database from those programs, on a data folder that the bundled ones open too', async () => {
    const real = embeddedPostgres();
    const LEDGER_POSTGRES_BIN = folderOf({
      initdb: `exec "${real}/initdb" "$@"`,
      postgres: `exec "${real}/postgres" "$@" -c own.mark=given`,
    });
    const env = { LEDGER_DATA_DIR: scratchDir(), PORT: '0' };
    const read = (file: string) => readFileSync(join(env.LEDGER_DATA_DIR, 'postgres', file), 'utf8').trim();
    const markWith = async (more: object) => {
      const server = await startServer({ ...env, ...more });
      const url = `postgres://ledger:${read('password')}@127.0.0.1:${read('port')}/postgres`;
      return runSql(url, `SELECT current_setting('own.mark', true) AS mark`).finally(() => server.stop());
    };

    expect(await markWith({ LEDGER_POSTGRES_BIN })).toEqual([{ mark: 'given' }]);
    expect(await markWith({})).toEqual([{ mark: null }]);
  });

  const version = (number: string) => ({ initdb: '', postgres: `echo "postgres (PostgreSQL) ${number}"` });
  async function expectRefused(LEDGER_POSTGRES_BIN: string, cause: RegExp) {
    const { code, stderr } = await runCli(['serve'], { env: { LEDGER_POSTGRES_BIN, PORT: '0' } });
    expect(stderr).toMatch(/^credit-ledger: LEDGER_POSTGRES_BIN [^\n]+\n$/);
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringMatching(cause) });
  }

  it('refuses a folder without the programs', () => expectRefused(folderOf({ postgres: '' }), /has no initdb/));

  it('refuses another major version', () => expectRefused(folderOf(version('17.2')), /PostgreSQL 17, not 18/));

  (process.getuid?.() === 0 ? it : it.skip)('refuses a folder that only root can enter (needs root)', () =>
    expectRefused(folderOf(version('18.1'), 0o700), /every user/),
  );
});
