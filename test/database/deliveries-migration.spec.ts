import { offlineMigrations } from '@app/migrations';
import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { v7 as uuidv7 } from 'uuid';
import { readDeliveries } from '../../libs/webhooks/src/deliveries';
import { createDatabase } from '../support';

let client: Client;
const sql = { query: async (text: string, values?: any) => [await client.query(text, values)].flat().at(-1)!.rows };

beforeAll(async () => {
  client = new Client(await createDatabase({ empty: true }));
  await client.connect();
});
afterAll(() => client.end());

it("carries every delivery over from the first release's queues, and drops them", async () => {
  const ours = offlineMigrations.findIndex(({ name }) => name.startsWith('Deliveries'));
  for (const Migration of offlineMigrations.slice(0, ours)) await new Migration().up(sql as any);

  const [webhook, deleted] = [randomUUID(), randomUUID()];
  await sql.query(`INSERT INTO webhooks VALUES ($1, 'http://127.0.0.1/', '{entry.created}', 'whsec_', 0, now())`, [
    webhook,
  ]);
  const [created_on, start_after] = [new Date('2026-01-01'), new Date('2026-01-02')];

  /** A job as the queue left it after these attempts. It counts a retry when that begins. A null is still in flight. */
  async function queued(name: string, ...attempts: ({ status?: number; error?: string } | null)[]) {
    const [id, data] = [uuidv7(), { type: 'entry.created', account_id: randomUUID(), event_id: randomUUID() }];
    const last = attempts.at(-1);
    const ended = last?.status === 204 ? 'completed' : attempts.length === 3 ? 'failed' : 'retry';
    const job = {
      ...{ id, name, data, created_on, start_after },
      state: last === undefined ? 'created' : last === null ? 'active' : ended,
      retry_count: Math.max(attempts.length - 1, 0),
      output: last ?? attempts.at(-2),
      started_on: last === undefined ? null : created_on,
    };
    await sql.query('INSERT INTO webhook_queue.job SELECT * FROM json_populate_record(NULL::webhook_queue.job, $1)', [
      job,
    ]);
    return { id, ...data };
  }
  const [down, refused] = [{ status: 503 }, { error: 'ECONNREFUSED' }];
  const ended = { last_attempt_at: expect.any(Date), next_attempt_at: null };
  const expected = [
    { ...(await queued(webhook, down, { status: 204 })), ...ended, status: 'delivered', attempts: 2, last_status: 204 },
    {
      ...(await queued(webhook, down, down, refused)),
      ...ended,
      status: 'failed',
      attempts: 3,
      last_error: 'ECONNREFUSED',
    },
    { ...(await queued(webhook, down, null)), status: 'pending', attempts: 1, last_status: 503, next_attempt_at: null },
    { ...(await queued(webhook, down, down)), status: 'pending', attempts: 2, last_status: 503 },
    {
      ...(await queued(webhook)),
      status: 'pending',
      attempts: 0,
      last_attempt_at: null,
      next_attempt_at: expect.any(Date),
    },
  ];
  await queued(deleted);

  await new offlineMigrations[ours]!().up(sql as any);

  const carried = (await readDeliveries(sql, webhook, { limit: 10 })).reverse();
  expect(carried).toMatchObject(expected);
  expect(carried[3]).toMatchObject({ created_at: created_on, next_attempt_at: start_after });
  expect(await sql.query('SELECT FROM deliveries')).toHaveLength(expected.length);
  expect(await sql.query('SELECT enabled FROM webhooks')).toEqual([{ enabled: true }]);
  expect(await sql.query(`SELECT FROM pg_namespace WHERE nspname = 'webhook_queue'`)).toEqual([]);
});
