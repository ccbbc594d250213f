// `npm run freeze:release` has the release write the fixtures anew. Run it only after adding to the story.
// It needs Debian's postgresql-15, whose dump every supported PostgreSQL can read.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPostgres, debianPostgres, type Postgres } from '../faults/rig/postgres';
import { eventually, type Receiver, type Server, startReceiver, startServer } from '../support';
import { writeBooks } from './support/books';
import { BUILD_TIMEOUT_MS, buildRelease } from './support/checkout';
import { ADMIN_KEY, ask, record } from './support/exchange';
import { fixturePath, RECEIVER } from './support/fixtures';
import { surfaceOf } from './support/surface';

let release: string;
let postgres: Postgres;
let receiver: Receiver;
let server: Server;

beforeAll(async () => {
  release = await buildRelease();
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

const save = (name: string, text: string) => writeFileSync(fixturePath(name), text.replaceAll(receiver.url, RECEIVER));

/** An item a line, so that a diff of the file can be read. */
function inLines(value: object): string {
  if (Array.isArray(value)) return `[\n${value.map((item) => JSON.stringify(item)).join(',\n')}\n]`;
  const fields = Object.entries(value).map(
    ([name, field]) => `${JSON.stringify(name)}: ${Array.isArray(field) ? inLines(field) : JSON.stringify(field)}`,
  );
  return `{\n${fields.join(',\n')}\n}`;
}

it('freezes a ledger and its answers', async () => {
  const books = await writeBooks(server.url, receiver.url, release);
  const { ids } = books;
  const deliveries = () =>
    Promise.all(
      ['delivered', 'failed', 'pending'].map((name) =>
        record(server.url, { method: 'GET', path: `/v1/webhooks/${ids[name]}/deliveries` }),
      ),
    );

  // The queue runs in real time. So one webhook's retries are brought forward until they run out, and then all times
  // are put a century ahead, where nothing is retried or cleared away whenever the tests run.
  await eventually(async () => {
    await postgres.sql(
      `UPDATE webhook_queue.job SET start_after = now() WHERE name = '${ids.failed}' AND state = 'retry'`,
    );
    const [left] = await postgres.sql(`
      SELECT (SELECT count(*) FROM webhooks WHERE position < (SELECT position FROM checkpoint)) + count(*) AS unsettled
      FROM webhook_queue.job WHERE state::text <> CASE name
        WHEN '${ids.delivered}' THEN 'completed' WHEN '${ids.failed}' THEN 'failed' WHEN '${ids.pending}' THEN 'retry' END`);
    expect(left.unsettled).toBe('0');
  }, 100_000);
  const times = ['created_on', 'start_after', 'started_on', 'completed_on', 'keep_until'];
  await postgres.sql(`UPDATE webhook_queue.job SET ${times.map((time) => `${time} = ${time} + '100 years'`)}`);
  books.reads.push(...(await deliveries()));

  const { paths, components } = (await ask(server.url, { method: 'GET', path: '/openapi.json' })).body;
  const prose = (name: string, value: unknown) =>
    ['description', 'summary'].includes(name) && typeof value === 'string' ? undefined : value;
  const bare = (part: object) => inLines(JSON.parse(JSON.stringify(part, prose)));
  await server.stop();

  const options = ['--no-owner', '--no-privileges', '--inserts', '--rows-per-insert=1000', postgres.url];
  const dump = execFileSync(join(debianPostgres(), 'pg_dump'), options, { encoding: 'utf8' });
  // Without psql's own commands and the comments, any driver can run it.
  save('ledger.sql', dump.replace(/^(\\(un)?restrict .*|--( .*)?|)\n/gm, ''));
  save('books.json', `${inLines(books)}\n`);
  save('openapi.json', `{"paths": ${bare(paths)},\n"components": {"schemas": ${bare(components.schemas)}}}\n`);
  save('surface.json', `${inLines(await surfaceOf(release))}\n`);
}, 300_000);
