import { execFile } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { rebuild } from '@app/audit';
import { openDatabase } from '@app/database';
import { readSettings } from '@app/settings';
import { freePort, unprivileged } from '../../bench/processes';
import { createDatabase, startLedger } from '../support';
import { verifyIndependently } from './support/independent-verifier';
import { asLines, checkpointOf, frozenEvents, readWholeJournal, storeEvents, storeFrozenPlan } from './support/journal';

// The embedded PostgreSQL comes without pg_dump, and an older pg_dump refuses it. So the ledger starts out on a cluster
// of this version's own, the oldest supported, and moves to the embedded one with other transaction ids.
const BIN = '/usr/lib/postgresql/15/bin';
const present = existsSync(join(BIN, 'initdb'));
if (!present) process.stderr.write(`The dump and restore test is skipped: PostgreSQL 15 is not in ${BIN}.\n`);

const owner = unprivileged();

(present ? describe : describe.skip)('after a dump and restore', () => {
  let folder: string;
  let source: string;
  const run = (program: string, ...args: string[]) =>
    promisify(execFile)(join(BIN, program), args, { ...owner, cwd: folder, env: { LC_ALL: 'C' } });

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'credit-ledger-dump-'));
    chmodSync(folder, 0o1777);
    const [port, password] = [await freePort(), crypto.randomUUID()];
    writeFileSync(join(folder, 'password'), password);
    await run(
      'initdb',
      '--pgdata=data',
      '--username=ledger',
      '--pwfile=password',
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--no-sync',
    );
    rmSync(join(folder, 'password'));
    await run('pg_ctl', 'start', '--pgdata=data', '--log=log', `--options=-p ${port} -h 127.0.0.1 -k ''`);
    source = `postgres://ledger:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  });
  afterAll(async () => {
    await run('pg_ctl', 'stop', '--pgdata=data', '--mode=immediate');
    rmSync(folder, { recursive: true });
  });

  it('seals what was waiting, then what is new, and keeps every position and the checkpoint', async () => {
    const events = frozenEvents();
    const database = await openDatabase(readSettings({ DATABASE_URL: source }), { migrate: true });
    await storeEvents(database.background, events, 5);
    await storeFrozenPlan(database.background);
    await database.background.query(
      `INSERT INTO ledger (sandbox, stopped_at) VALUES (true, '${events.at(-1).recorded_at}')`,
    );
    await rebuild(database.background).finally(() => database.close());

    const target = await createDatabase({ empty: true });
    await run('pg_dump', '--file=dump.sql', '--no-owner', source);
    await run('psql', '--file=dump.sql', '--set=ON_ERROR_STOP=1', '--quiet', target);

    const ledger = await startLedger({ sandbox: true, env: { DATABASE_URL: target } });
    try {
      const { body: entry } = await ledger.api.post('/v1/accounts/ada/consumptions').send({ amount: 1 }).expect(201);
      const journal = await readWholeJournal(ledger);
      expect(journal).toEqual([...events, expect.objectContaining({ position: events.length + 1, id: entry.id })]);
      const { body } = await ledger.api.get('/v1/journal/checkpoint').expect(200);
      expect(body).toMatchObject(verifyIndependently(asLines(journal)).checkpoint);

      const { position, digest } = checkpointOf(events.slice(0, -5));
      expect(await ledger.cli(['verify', '--checkpoint', `${position}:${digest}`])).toMatchObject({ code: 0 });
      await expect(ledger.sql('DELETE FROM events')).rejects.toThrow(/append-only/);
    } finally {
      await ledger.stop();
    }
  });
});
