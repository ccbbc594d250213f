// `npm run freeze:release` has the latest release write its fixtures. It leaves those that are there alone.
// It needs Debian's postgresql-15, whose dump every supported PostgreSQL can read.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPostgres, debianPostgres, type Postgres } from '../faults/rig/postgres';
import { eventually, type Receiver, type Server, startReceiver, startServer } from '../support';
import { LATEST_RELEASE } from './releases';
import { writeBooks } from './support/books';
import { BUILD_TIMEOUT_MS, buildRelease } from './support/checkout';
import { ADMIN_KEY, ask, record } from './support/exchange';
import { fixturePath, RECEIVER } from './support/fixtures';
import { migrationHashes } from './support/migration-hashes';
import { surfaceOf } from './support/surface';

let release: string;
let postgres: Postgres;
let receiver: Receiver;
let server: Server;

beforeAll(async () => {
  if (existsSync(fixturePath(LATEST_RELEASE)))
    throw new Error(`${LATEST_RELEASE} is frozen. Add the new release first.`);
  release = await buildRelease(LATEST_RELEASE);
  postgres = await createPostgres(debianPostgres());
  receiver = await startReceiver();
  for (const path of ['/failed', '/pending']) receiver.answer(path, (response) => response.writeHead(500).end());
  const settings = { LEDGER_SANDBOX: 'true', LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true', LEDGER_ADMIN_KEY: ADMIN_KEY };
  server = await startServer({ ...settings, DATABASE_URL: postgres.url }, undefined, release);
}, BUILD_TIMEOUT_MS);

afterAll(async () => {
  await server?.stop();
  await Promise.all([receiver?.close(), postgres?.remove()]);
});

/** The receiver's bare origin stays as it was, because the change log has hashed it. */
const save = (name: string, text: string) =>
  writeFileSync(fixturePath(LATEST_RELEASE, name), text.replaceAll(`${receiver.url}/`, `${RECEIVER}/`));

/** An item a line, so that a diff of the file can be read. */
function inLines(value: object): string {
  if (Array.isArray(value)) return `[\n${value.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
  const fields = Object.entries(value).map(
    ([name, field]) => `${JSON.stringify(name)}: ${Array.isArray(field) ? inLines(field) : JSON.stringify(field)}`,
  );
  return `{\n${fields.join(',\n')}\n}`;
}

it('freezes a ledger and its answers', async () => {
  const books = await writeBooks(server.url, receiver.url, LATEST_RELEASE, release);
  const { ids } = books;
  const deliveries = () =>
    Promise.all(
      ['delivered', 'failed', 'pending', 'paused'].map((name) =>
        record(server.url, { method: 'GET', path: `/v1/webhooks/${ids[name]}/deliveries` }),
      ),
    );

  // The queue runs in real time. So one webhook's retries are brought forward until they run out, and then all times
  // are put a century ahead, where nothing is retried or cleared away whenever the tests run.
  await eventually(async () => {
    await postgres.sql(
      `UPDATE deliveries SET next_attempt_at = now() WHERE webhook_id = '${ids.failed}' AND next_attempt_at > now()`,
    );
    const [left] = await postgres.sql(`
      SELECT (SELECT count(*) FROM webhooks WHERE position < (SELECT position FROM checkpoint)) + count(*) AS unsettled
      FROM deliveries WHERE CASE webhook_id
        WHEN '${ids.pending}' THEN attempts = 0 OR next_attempt_at IS NULL OR next_attempt_at < now() + '2 s'
        WHEN '${ids.paused}' THEN false ELSE status = 'pending' END`);
    expect(left.unsettled).toBe('0');
  }, 100_000);
  const later = (...times: string[]) => times.map((time) => `${time} = ${time} + '100 years'`).join();
  await postgres.sql(`UPDATE deliveries SET ${later('created_at', 'last_attempt_at', 'next_attempt_at')}`);
  await postgres.sql(`UPDATE retired_secrets SET ${later('expires_at')}`);
  books.reads.push(...(await deliveries()));

  const { paths, components } = (await ask(server.url, { method: 'GET', path: '/openapi.json' })).body;
  const prose = (name: string, value: unknown) =>
    ['description', 'summary'].includes(name) && typeof value === 'string' ? undefined : value;
  const bare = (part: object) => inLines(JSON.parse(JSON.stringify(part, prose)));
  await server.stop();

  const options = ['--no-owner', '--no-privileges', '--inserts', '--rows-per-insert=1000', postgres.url];
  const dump = execFileSync(join(debianPostgres(), 'pg_dump'), options, { encoding: 'utf8' });
  mkdirSync(fixturePath(LATEST_RELEASE));
  // Without psql's own commands and the comments, any driver can run it.
  save('ledger.sql', dump.replace(/^(\\(un)?restrict .*|--( .*)?|)\n/gm, ''));
  save('books.json', `${inLines(books)}\n`);
  save('openapi.json', `{"paths": ${bare(paths)},\n"components": {"schemas": ${bare(components.schemas)}}}\n`);
  save('migrations.json', `${inLines(migrationHashes(release))}\n`);
  save('surface.json', `${inLines(await surfaceOf(release))}\n`);
}, 300_000);
