import { LedgerClient } from '@app/client';
import { randomUUID } from 'node:crypto';
import { Client } from 'pg';
import { Webhook } from 'standardwebhooks';
import { eventually, type Ledger, type Received, type Receiver, startLedger, startReceiver } from '../support';

const NOW = '2020-03-01T00:00:00.000Z';
/** Keeps the ledger from retrying before the test makes it. */
const PATIENCE = { 'retry-after': '3600' };

let ledger: Ledger;
let receiver: Receiver;
let webhooks: LedgerClient['webhooks'];

beforeAll(async () => {
  receiver = await startReceiver();
  ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
  await ledger.setClock(NOW);
  ({ webhooks } = new LedgerClient({ url: ledger.url, apiKey: ledger.adminKey }));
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

const idsAt = (path: string) => receiver.received(path).map(({ headers }) => headers['webhook-id']!);
const skipTo = (id: string, attempts: number) =>
  ledger.sql('UPDATE deliveries SET next_attempt_at = now(), attempts = $2 WHERE webhook_id = $1', [id, attempts]);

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

  it('logs who changed one, with no secret and no more of its URL than the origin', async () => {
    receiver.answer('/logged?token=hush', (response) => response.writeHead(410).end());
    const { id } = await subscribe('/logged?token=hush');
    await webhooks.changeSecret(id);
    for (const enabled of [false, false, true]) await webhooks.update(id, { enabled });
    await topUpMany(await open(), 3);
    await eventually(async () => expect(await webhooks.list().all()).toMatchObject([{ enabled: false }]));
    await webhooks.delete(id);

    const admin = (await ledger.api.get('/v1/keys/current')).body.id;
    const named = { id, origin: receiver.url };
    const log = (await ledger.api.get('/v1/changes').expect(200)).body.data.filter(({ data }: any) => data.id === id);
    expect(log.map(({ type, actor, data }: any) => [type, actor, data])).toEqual([
      ['webhook_created', admin, { ...named, events: ['entry.created'] }],
      ['webhook_changed', admin, { ...named, secret_changed: true }],
      ['webhook_changed', admin, { ...named, enabled: false }],
      ['webhook_changed', admin, { ...named, enabled: true }],
      ['webhook_changed', 'system', { ...named, enabled: false }],
      ['webhook_deleted', admin, named],
    ]);
  });

  it('creates one for an idempotency key, and neither shows a later secret nor brings it back', async () => {
    const wanted = { url: `${receiver.url}/once`, events: ['balance.low', 'balance.depleted'] };
    const create = (body = wanted) => ledger.api.post('/v1/webhooks').set('Idempotency-Key', 'k').send(body);
    const answers = await Promise.all([wanted, wanted, wanted].map((body) => create(body).expect(201)));
    const { body: first } = answers[0]!;
    expect(answers.map(({ headers }) => headers['idempotent-replayed']).sort()).toEqual(['true', 'true', undefined]);
    await create({ ...wanted, events: wanted.events.toReversed() }).expect(201, first);
    expect(await webhooks.list().all()).toHaveLength(1);

    const refusal = async (body?: typeof wanted) => (await create(body).expect(422)).body.detail;
    expect(await refusal({ ...wanted, url: receiver.url })).toMatch('other fields');
    await webhooks.changeSecret(first.id);
    expect(await refusal()).toMatch('secret has been changed');
    await webhooks.delete(first.id);
    expect(await refusal()).toMatch('has been deleted');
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
    // On a cluster, two accounts' events that are sealed together may come in either order.
    await listed(id, [{ type: 'balance.depleted' }, { type: 'balance.low' }]);
    const replenished = await open({ auto_replenish: { threshold: 10, amount: 500 } });
    await consume(replenished, 1);

    await listed(id, [{ type: 'account.replenished' }, { type: 'balance.depleted' }, { type: 'balance.low' }]);
    const sent = Object.fromEntries((await arrived('/signals', 3)).map(({ body }) => [body.type, body.data]));
    expect(sent).toEqual({
      'balance.low': { account_id, external_id: null, balance: 40, threshold: 50 },
      'balance.depleted': { account_id, external_id: null, balance: 0 },
      'account.replenished': expect.objectContaining({ account_id: replenished, category: 'replenish', delta: 500 }),
    });
  });

  it('sends what was paid, reversed, priced and overdrawn as the API gave it', async () => {
    await ledger.api
      .put('/v1/prices/hooked')
      .send({ rates: { pages: { credits: 3, per: 2 } } })
      .expect(200);
    await subscribe('/fields');
    const path = `/v1/accounts/${await open()}`;
    const paid = { amount: 999, currency: 'EUR' };
    const purchase = await post(`${path}/topups`, { amount: 100, paid, payment_id: 'pi_hooked' });
    const entries = [
      purchase,
      await post(`${path}/consumptions`, { price: 'hooked', quantities: { pages: 3 } }),
      await post(`${path}/adjustments`, { entry_id: purchase.id, reason: 'Charged back' }),
      await post(`${path}/consumptions`, { amount: 5, overdraw: true }),
    ];

    const sent = (await arrived('/fields', 4)).map(({ body }) => body.data).sort((a, b) => a.sequence - b.sequence);
    expect(sent).toEqual(entries);
    expect(sent).toMatchObject([
      { paid, payment_id: 'pi_hooked' },
      { price: 'hooked', price_version: 1, quantities: { pages: 3 }, cost: '4.5' },
      { entry_id: purchase.id },
      { overdraw: true },
    ]);
  });

  it('tells billing what a replenishment costs', async () => {
    await subscribe('/to-bill', ['account.replenished']);
    const paid = { amount: 2500, currency: 'USD' };
    await consume(await open({ auto_replenish: { threshold: 10, amount: 500, paid } }), 1);
    expect(await arrived('/to-bill', 1)).toMatchObject([{ body: { data: { delta: 500, paid } } }]);
  });

  it('sends settled history as an entry, with no balance alert and no replenishment', async () => {
    const terms = { low_balance_threshold: 50, auto_replenish: { threshold: 200, amount: 500 } };
    const account = await open(terms);
    await topUp(account);
    const { id } = await subscribe('/settled', [
      'entry.created',
      'balance.low',
      'balance.depleted',
      'account.replenished',
    ]);
    const settled = await post(`/v1/accounts/${account}/consumptions`, { amount: 5000, settled: true });
    // Deliveries are queued in the journal's order, so once this one is listed no other can follow from the first.
    const later = await topUp(account);

    await listed(id, [{ event_id: later.id }, { event_id: settled.id, type: 'entry.created' }]);
    const sent = (await arrived('/settled', 2)).find(({ body }) => body.data.id === settled.id);
    expect(sent!.body.data).toMatchObject({ delta: 0, settled: true, settled_amount: 5000, balance_after: 100 });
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
    await ledger.sql('UPDATE deliveries SET next_attempt_at = now() WHERE webhook_id = $1', [id]);
    await listed(id, [{ status: 'delivered', attempts: 2, last_status: 200, next_attempt_at: null }]);

    const [first, second] = receiver.received(path);
    expect(second!.headers['webhook-id']).toBe(first!.headers['webhook-id']);
    expect(verify(secret, second!)).toEqual(first!.body);
    expect(receiver.received('/elsewhere')).toEqual([]);
    expect(ledger.output()).toContain(`"webhook_id":"${id}"`);
    expect(ledger.output()).not.toMatch(/whsec_|hush/);
  });

  it('gives up only after more than a day of retries', async () => {
    receiver.answer('/broken', (response) => response.writeHead(500, PATIENCE).end());
    const { id } = await subscribe('/broken');
    await topUp(await open());
    await listed(id, [{ attempts: 1 }]);

    await skipTo(id, 14);
    await listed(id, [{ status: 'pending', attempts: 15 }]);
    // Each wait is twice the one before, so all of them add up to twice the last.
    const [{ next_attempt_at }] = (await deliveries(id)).data;
    expect(Date.parse(next_attempt_at) - Date.now()).toBeGreaterThan(13 * 3_600_000);

    await skipTo(id, 15);
    await listed(id, [{ status: 'failed', attempts: 16, last_status: 500, next_attempt_at: null }]);
  });

  it('serves one receiver in full while another hangs, and pages its deliveries', async () => {
    const held: (() => void)[] = [];
    receiver.answer('/hanging', (response) => held.push(() => response.end()));
    const hanging = await subscribe('/hanging');
    const healthy = await subscribe('/healthy');
    await topUpMany(await open(), 300);

    const sent = (await arrived('/healthy', 300))
      .sort((a, b) => b.body.data.sequence - a.body.data.sequence)
      .map(({ headers }) => headers['webhook-id']);
    await eventually(() => expect(held.length).toBeGreaterThan(0));
    const first = await deliveries(healthy.id, '?limit=200');
    const second = await deliveries(healthy.id, `?limit=200&cursor=${first.next_cursor}`);
    expect([...first.data, ...second.data].map(({ id }) => id)).toEqual(sent);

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

describe('changing a receiver', () => {
  const signers = (request: Received, secrets: string[]) =>
    secrets.filter((secret) => {
      try {
        return verify(secret, request);
      } catch {
        return false;
      }
    });

  it('gives a message one id at every webhook, so that a replenishment is billed once', async () => {
    const events = ['entry.created', 'account.replenished'];
    await Promise.all([subscribe('/old', events), subscribe('/new', events)]);
    await consume(await open({ auto_replenish: { threshold: 10, amount: 500 } }), 1);

    // The top-up makes two messages, and the consumption one.
    const [old, fresh] = [await arrived('/old', 3), await arrived('/new', 3)];
    const byId = (requests: Received[]) => new Map(requests.map(({ headers, text }) => [headers['webhook-id'], text]));
    expect(byId(old).size).toBe(3);
    expect(byId(fresh)).toEqual(byId(old));
  });

  it('signs a retry with the old secret and the new, under its first id', async () => {
    receiver.answer('/rotated', (response) => response.writeHead(503, PATIENCE).end());
    const { id, secret: old } = await subscribe('/rotated', ['account.replenished']);
    await consume(await open({ auto_replenish: { threshold: 10, amount: 500 } }), 1);
    await listed(id, [{ attempts: 1 }]);

    const { body, headers } = await ledger.api.post(`/v1/webhooks/${id}/secret`).expect(200);
    expect(headers['cache-control']).toBe('no-store');
    await webhooks.retry(id, idsAt('/rotated')[0]!);

    const requests = await arrived('/rotated', 2);
    expect(requests.map((request) => signers(request, [old, body.secret]))).toEqual([[old], [old, body.secret]]);
    expect(new Set(idsAt('/rotated')).size).toBe(1);
    expect(ledger.output()).not.toContain('whsec_');
  });

  it('keeps each replaced secret for its own 24 hours, so that a lost answer breaks no receiver', async () => {
    const { id, secret: first } = await subscribe('/twice');
    const hoursPass = (hours: number) =>
      ledger.sql(`UPDATE retired_secrets SET expires_at = expires_at - $1 * interval '1 hour'`, [hours]);
    const { secret: second } = await webhooks.changeSecret(id);
    await hoursPass(12);
    const { secret: third } = await webhooks.changeSecret(id);

    const account = await open();
    const signed: string[][] = [];
    for (const hours of [11.9, 0.1, 12]) {
      await hoursPass(hours);
      await topUp(account);
      signed.push(signers((await arrived('/twice', signed.length + 1)).at(-1)!, [first, second, third]));
    }
    expect(signed).toEqual([[first, second, third], [second, third], [third]]);
  });

  it('bounds the signatures of a message by refusing a change, not by dropping a secret', async () => {
    const { id, secret } = await subscribe('/often');
    const changed = await Promise.all(Array.from({ length: 20 }, () => webhooks.changeSecret(id)));
    await expect(webhooks.changeSecret(id)).rejects.toThrow('at most 20 times in 24 hours');

    await topUp(await open());
    const secrets = [secret, ...changed.map((webhook) => webhook.secret)];
    expect(signers((await arrived('/often', 1))[0]!, secrets)).toEqual(secrets);
  });
});

describe('a receiver in trouble', () => {
  it('is left alone for as long as it asks, up to an hour', async () => {
    receiver.answer('/busy', (response, { body }) => response.writeHead(429, { 'retry-after': body.data.delta }).end());
    const { id } = await subscribe('/busy');
    const account = await open();
    await topUp(account, 86_400);
    await topUp(account, 1_200);

    await listed(id, [{ attempts: 1 }, { attempts: 1 }]);
    const waits = (await webhooks.deliveries(id).all()).map(({ last_attempt_at, next_attempt_at }) =>
      Math.floor((Date.parse(next_attempt_at!) - Date.parse(last_attempt_at!)) / 60_000),
    );
    expect(waits).toEqual([20, 60]);
  });

  it.each([
    ['on request', (id: string) => webhooks.sendNow(id)],
    [
      'when resumed',
      (id: string) => webhooks.update(id, { enabled: false }).then(() => webhooks.update(id, { enabled: true })),
    ],
  ])('shows what waits and why, and is sent it %s', async (_, sendNow) => {
    const path = `/${randomUUID()}`;
    receiver.answer(path, (response) => response.writeHead(503, PATIENCE).end());
    const [{ id }, quiet] = [await subscribe(path), await subscribe('/quiet', ['balance.low'])];
    const healthy = { pending: 0, pending_since: null, failed: 0, last_failure: null };
    await topUpMany(await open(), 2);
    await listed(id, [{ attempts: 1 }, { attempts: 1 }]);

    const [newer, older] = (await deliveries(id)).data;
    const last_failure = { at: newer.last_attempt_at, status: 503, error: null };
    expect(await webhooks.list().all()).toMatchObject([
      { id, health: { pending: 2, pending_since: older.created_at, failed: 0, last_failure } },
      { id: quiet.id, health: healthy },
    ]);

    receiver.answer(path, (response) => response.end());
    await sendNow(id);
    await eventually(async () => expect((await webhooks.list().all())[0]!.health).toEqual(healthy));
    expect(receiver.received(path)).toHaveLength(4);
  });

  it('has its failed deliveries listed, and sent again on request', async () => {
    receiver.answer('/down', (response) => response.writeHead(503, PATIENCE).end());
    const { id } = await subscribe('/down');
    const account = await open();
    await topUpMany(account, 2);
    await listed(id, [{ attempts: 1 }, { attempts: 1 }]);
    await skipTo(id, 15);
    await topUp(account);
    await listed(id, [{ status: 'pending', attempts: 1 }, { status: 'failed' }, { status: 'failed' }]);

    expect(await webhooks.list().all()).toMatchObject([{ health: { pending: 1, failed: 2 } }]);
    const withStatus = async (status: any) =>
      (await webhooks.deliveries(id, { status, limit: 1 }).all()).map((delivery) => delivery.id);
    const [waiting, newer, older] = await withStatus(undefined);
    expect(await withStatus('failed')).toEqual([newer, older]);
    expect(await withStatus('pending')).toEqual([waiting]);
    await expect(withStatus('lost')).rejects.toMatchObject({ code: 'validation_failed' });

    expect(await webhooks.retry(id, older!)).toMatchObject({ id: older, status: 'pending', attempts: 16 });
    await listed(id, [{ attempts: 1 }, { attempts: 16 }, { status: 'failed', attempts: 17 }]);

    receiver.answer('/down', (response) => response.end());
    await Promise.all([1, 2, 3].map(() => webhooks.retry(id, older!)));
    await listed(id, [{ attempts: 1 }, { attempts: 16 }, { status: 'delivered', attempts: 18 }]);
    expect(await webhooks.retry(id, older!)).toMatchObject({ status: 'delivered', next_attempt_at: null });
    expect(await withStatus('delivered')).toEqual([older]);
    expect(idsAt('/down').filter((sent) => sent === older)).toHaveLength(4);
  });

  it('is disabled by its 410, and misses nothing once it is resumed', async () => {
    receiver.answer('/gone', (response) => response.writeHead(410).end());
    const { id } = await subscribe('/gone');
    await subscribe('/witness');
    const account = await open();
    await topUp(account);
    await listed(id, [{ status: 'pending', attempts: 1, last_status: 410 }]);
    expect(await webhooks.list().all()).toMatchObject([{ enabled: false }, { enabled: true }]);

    await topUpMany(account, 100);
    await arrived('/witness', 101);
    expect(await webhooks.deliveries(id, { status: 'pending' }).all()).toHaveLength(101);
    expect(receiver.received('/gone')).toHaveLength(1);

    receiver.answer('/gone', (response) => response.end());
    expect(await webhooks.update(id, { enabled: true })).toMatchObject({ id, enabled: true });
    await arrived('/gone', 102);
    expect(idsAt('/gone').slice(1).sort()).toEqual(idsAt('/witness').sort());
  });

  it('is not disabled again by a 410 to a request from before it was resumed', async () => {
    let answerLate!: () => void;
    receiver.answer('/late', (response) => (answerLate = () => response.writeHead(410).end()));
    const { id } = await subscribe('/late');
    await topUp(await open());
    await arrived('/late', 1);
    expect(await webhooks.update(id, { enabled: false })).toMatchObject({ enabled: false });
    await webhooks.update(id, { enabled: true });

    receiver.answer('/late', (response) => response.end());
    answerLate();
    await listed(id, [{ status: 'delivered', attempts: 2 }]);
  });

  it('cannot be changed, or sent to, under an id that names nothing', async () => {
    const [{ id }, other] = [await subscribe('/one', ['balance.low']), await subscribe('/other')];
    await topUp(await open());
    await arrived('/other', 1);
    await webhooks.delete(other.id);

    const [delivery] = idsAt('/other');
    for (const call of [
      () => webhooks.retry(id, delivery!),
      () => webhooks.retry(other.id, delivery!),
      () => webhooks.sendNow(other.id),
      () => webhooks.changeSecret(other.id),
      () => webhooks.update(other.id, { enabled: true }),
    ]) {
      await expect(call()).rejects.toMatchObject({ code: 'not_found' });
    }
  });
});
