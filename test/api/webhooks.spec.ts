import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { Webhook } from 'standardwebhooks';
import { eventually, type Ledger, type Received, type Receiver, startLedger, startReceiver } from '../support';

const NOW = '2020-03-01T00:00:00.000Z';

let ledger: Ledger;
let receiver: Receiver;

beforeAll(async () => {
  receiver = await startReceiver();
  ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
});
afterEach(() => ledger.sql('DELETE FROM webhooks'));
afterAll(async () => {
  await receiver.close();
  await ledger.stop();
});

const post = async (path: string, body: object) => (await ledger.api.post(path).send(body).expect(201)).body;
const subscribe = (path: string, events = ['entry.created']) =>
  post('/v1/webhooks', { url: receiver.url + path, events });
const open = async (terms = {}) => (await post('/v1/accounts', terms)).id as string;
const topUp = (account: string, amount = 100) => post(`/v1/accounts/${account}/topups`, { amount });
const consume = (account: string, amount: number) => post(`/v1/accounts/${account}/consumptions`, { amount });
const deliveries = async (id: string, query = '') =>
  (await ledger.api.get(`/v1/webhooks/${id}/deliveries${query}`).expect(200)).body;
const verify = (secret: string, { text, headers }: Received) => new Webhook(secret).verify(text, headers as any);

const arrived = (path: string, count: number) =>
  eventually(() => {
    expect(receiver.received(path)).toHaveLength(count);
    return receiver.received(path);
  });
const listed = (id: string, rows: object[]) =>
  eventually(async () => expect((await deliveries(id)).data).toMatchObject(rows));

async function topUpMany(account: string, count: number) {
  const items = Array.from({ length: count }, () => ({
    type: 'topup',
    account,
    idempotency_key: randomUUID(),
    amount: 1,
  }));
  await ledger.api.post('/v1/batch').send({ items }).expect(200);
}

describe('managing webhooks', () => {
  it('shows the secret once, and lists and deletes them', async () => {
    const { secret, ...first } = await subscribe('/first', ['balance.low', 'balance.low']);
    const second = await subscribe('/second');
    expect(secret).toMatch(/^whsec_/);
    expect(first).toMatchObject({ url: `${receiver.url}/first`, events: ['balance.low'] });

    const page = (await ledger.api.get('/v1/webhooks?limit=1').expect(200)).body;
    expect(page.data).toEqual([first]);
    const rest = await ledger.api.get(`/v1/webhooks?cursor=${page.next_cursor}`).expect(200);
    expect(rest.body).toMatchObject({ data: [{ id: second.id }], next_cursor: null });

    await ledger.api.delete(`/v1/webhooks/${first.id}`).expect(204);
    await ledger.api.delete(`/v1/webhooks/${first.id}`).expect(404);
    await ledger.api.get(`/v1/webhooks/${first.id}/deliveries`).expect(404);
  });

  it('creates several at once', async () => {
    const created = await Promise.all([1, 2, 3, 4].map((n) => subscribe(`/together-${n}`)));
    expect((await ledger.api.get('/v1/webhooks')).body.data).toHaveLength(created.length);
  });

  it.each([
    ['url', () => ({ url: 'not a URL', events: ['entry.created'] })],
    ['url', () => ({ url: `ftp://127.0.0.1:${receiver.port}/`, events: ['entry.created'] })],
    ['url', () => ({ url: `http://me:secret@127.0.0.1:${receiver.port}/`, events: ['entry.created'] })],
    ['events', () => ({ url: receiver.url, events: [] })],
    ['events', () => ({ url: receiver.url, events: ['entry.deleted'] })],
  ])('refuses a bad %s (%#)', async (field, body) => {
    const { body: problem } = await ledger.api.post('/v1/webhooks').send(body()).expect(400);
    expect(problem).toMatchObject({ code: 'validation_failed', errors: [{ field }] });
  });
});

describe('delivery', () => {
  beforeAll(() => ledger.setClock(NOW));

  it("sends an entry as the API gave it, signed in real time whatever the ledger's clock says", async () => {
    const { id, secret } = await subscribe('/entry');
    const entry = await post(`/v1/accounts/${await open()}/topups`, { amount: 5, reason: 'Größe "L" 🎉' });

    const [request] = await arrived('/entry', 1);
    expect(verify(secret, request!)).toEqual({ type: 'entry.created', timestamp: NOW, data: entry });
    expect(request!.headers['content-type']).toBe('application/json');
    const delivery = { type: 'entry.created', status: 'delivered', attempts: 1, last_status: 204, event_id: entry.id };
    await listed(id, [{ ...delivery, id: request!.headers['webhook-id'] }]);
  });

  it('sends only the types asked for', async () => {
    const { id } = await subscribe('/signals', ['balance.low', 'balance.depleted', 'account.replenished']);
    const account_id = await open({ low_balance_threshold: 50 });
    await topUp(account_id);
    await consume(account_id, 60);
    await consume(account_id, 40);
    const replenished = await open({ auto_replenish: { threshold: 10, amount: 500 } });
    await consume(replenished, 1);

    await listed(id, [{ type: 'account.replenished' }, { type: 'balance.depleted' }, { type: 'balance.low' }]);
    const sent = Object.fromEntries((await arrived('/signals', 3)).map(({ body }) => [body.type, body.data]));
    expect(sent).toEqual({
      'balance.low': { account_id, balance: 40, threshold: 50 },
      'balance.depleted': { account_id, balance: 0 },
      'account.replenished': expect.objectContaining({ account_id: replenished, category: 'replenish', delta: 500 }),
    });
  });

  it('sends nothing from before the webhook, even if that had no position yet', async () => {
    const account = await open();
    const sealer = new Client(ledger.databaseUrl);
    await sealer.connect();
    await sealer.query('BEGIN; SELECT FROM checkpoint FOR UPDATE');
    await topUp(account);
    const creating = subscribe('/after');
    await sealer.query('SELECT pg_sleep(0.3); COMMIT');
    await sealer.end();

    const { id } = await creating;
    const after = await topUp(account);
    await listed(id, [{ event_id: after.id, status: 'delivered' }]);
  });

  it('retries under the same id, follows no redirect, and logs no secret', async () => {
    const path = '/moved?token=hush';
    receiver.answer(path, (response) => response.writeHead(307, { location: `${receiver.url}/elsewhere` }).end());
    const { id, secret } = await subscribe(path);
    await topUp(await open());

    await listed(id, [{ status: 'pending', attempts: 1, last_status: 307 }]);
    const [{ last_attempt_at, next_attempt_at }] = (await deliveries(id)).data;
    expect(Date.parse(next_attempt_at) - Date.parse(last_attempt_at)).toBeLessThan(10_000);

    receiver.answer(path, (response) => response.end());
    await ledger.sql('UPDATE webhook_queue.job SET start_after = now() WHERE name = $1', [id]);
    await listed(id, [{ status: 'delivered', attempts: 2, last_status: 200, next_attempt_at: null }]);

    const [first, second] = receiver.received(path);
    expect(second!.headers['webhook-id']).toBe(first!.headers['webhook-id']);
    expect(verify(secret, second!)).toEqual(first!.body);
    expect(receiver.received('/elsewhere')).toEqual([]);
    expect(ledger.output()).toContain(`"webhook_id":"${id}"`);
    expect(ledger.output()).not.toMatch(/whsec_|hush/);
  });

  it('gives up only after more than a day of retries', async () => {
    receiver.answer('/broken', (response) => response.writeHead(500).end());
    const { id } = await subscribe('/broken');
    await topUp(await open());
    await listed(id, [{ attempts: 1 }]);

    const skipTo = 'UPDATE webhook_queue.job SET start_after = now(), retry_count = $2 WHERE name = $1';
    await ledger.sql(skipTo, [id, 13]);
    await listed(id, [{ status: 'pending', attempts: 15 }]);
    // Each wait is twice the one before, so all of them add up to twice the last.
    const [{ next_attempt_at }] = (await deliveries(id)).data;
    expect(Date.parse(next_attempt_at) - Date.now()).toBeGreaterThan(13 * 3_600_000);

    await ledger.sql(skipTo, [id, 14]);
    await listed(id, [{ status: 'failed', attempts: 16, last_status: 500, next_attempt_at: null }]);
  });

  it('serves one receiver in full while another hangs, and pages its deliveries', async () => {
    const held: (() => void)[] = [];
    receiver.answer('/hanging', (response) => held.push(() => response.end()));
    const hanging = await subscribe('/hanging');
    const healthy = await subscribe('/healthy');
    await topUpMany(await open(), 300);

    const sent = (await arrived('/healthy', 300)).map(({ headers }) => headers['webhook-id']);
    await eventually(() => expect(held.length).toBeGreaterThan(0));
    const first = await deliveries(healthy.id, '?limit=200');
    const second = await deliveries(healthy.id, `?limit=200&cursor=${first.next_cursor}`);
    expect([...first.data, ...second.data].map(({ id }) => id)).toEqual(sent.sort().reverse());

    // Once deleted, it gets neither its backlog nor anything new.
    await ledger.api.delete(`/v1/webhooks/${hanging.id}`).expect(204);
    await topUpMany(await open(), 1);
    await arrived('/healthy', 301);
    const before = held.length;
    for (const release of held) release();
    await topUpMany(await open(), 100);
    await arrived('/healthy', 401);
    expect(before).toBeLessThan(300);
    expect(held).toHaveLength(before);
  });
});
