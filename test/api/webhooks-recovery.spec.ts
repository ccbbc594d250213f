import { randomUUID } from 'node:crypto';
import { eventually, type Ledger, type Receiver, startLedger, startReceiver } from '../support';

const ALLOWED = { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' };

// The tests are one story, in order: each needs a server's start or end, and those are slow.
describe('webhooks across servers', () => {
  let first: Ledger;
  let second: Ledger;
  let guarded: Ledger;
  let receiver: Receiver;

  const subscribe = async (url: string) =>
    (
      await first.api
        .post('/v1/webhooks')
        .send({ url, events: ['entry.created'] })
        .expect(201)
    ).body.id as string;
  const deliveries = async (ledger: Ledger, id: string) =>
    (await ledger.api.get(`/v1/webhooks/${id}/deliveries?limit=1000`).expect(200)).body.data;
  async function topUp(ledger: Ledger, count = 1) {
    const item = () => ({ type: 'topup', account: 'acme', idempotency_key: randomUUID(), amount: 1 });
    await ledger.api
      .post('/v1/batch')
      .send({ items: Array.from({ length: count }, item) })
      .expect(200);
  }

  beforeAll(async () => {
    receiver = await startReceiver();
    first = await startLedger({ env: ALLOWED });
    second = await first.replica();
    await first.api.post('/v1/accounts').send({ external_id: 'acme' }).expect(201);
  });
  afterAll(async () => {
    await receiver.close();
    await first.stop();
  });

  let shared: string;
  let interrupted: string;
  let byName: string;

  it('sends each entry once from two replicas', async () => {
    shared = await subscribe(`${receiver.url}/shared`);
    await Promise.all([first, second, first, second].map((ledger) => topUp(ledger, 100)));

    await eventually(async () => {
      const delivered = (await deliveries(second, shared)).filter(({ status }: any) => status === 'delivered');
      expect(delivered).toHaveLength(400);
    });
    const sequences = receiver.received('/shared').map(({ body }) => body.data.sequence);
    expect(sequences.sort((a, b) => a - b)).toEqual(Array.from({ length: 400 }, (_, index) => index + 1));
  });

  it('sends again what was in flight, or not yet queued, when every server was killed', async () => {
    receiver.answer('/interrupted', () => undefined);
    interrupted = await subscribe(`${receiver.url}/interrupted`);
    await topUp(first);
    await eventually(() => expect(receiver.received('/interrupted')).toHaveLength(1));
    await topUp(first);
    await Promise.all([first.stop('SIGKILL'), second.stop('SIGKILL')]);

    // Time passes: for the lease, and for the oldest records.
    await first.sql(
      `UPDATE deliveries SET last_attempt_at = now() - interval '31 seconds'
       WHERE status = 'pending' AND next_attempt_at IS NULL`,
    );
    await first.sql(
      `UPDATE deliveries SET last_attempt_at = now() - interval '8 days'
       WHERE webhook_id = $1 AND id IN (SELECT id FROM deliveries WHERE webhook_id = $1 ORDER BY number LIMIT 400)`,
      [shared],
    );
    receiver.answer('/interrupted', (response) => response.end());
    second = await first.replica();

    await eventually(async () => {
      await first.sql(`UPDATE deliveries SET next_attempt_at = now() WHERE next_attempt_at > now()`);
      expect(await deliveries(second, interrupted)).toMatchObject([
        { status: 'delivered' },
        { status: 'delivered', attempts: 2 },
      ]);
    });
    const [lost, ...later] = receiver.received('/interrupted');
    const again = later.filter(({ headers }) => headers['webhook-id'] === lost!.headers['webhook-id']);
    expect(again.map(({ text }) => text)).toEqual([lost!.text]);
  });

  it('prunes deliveries a week after they ended', async () => {
    await eventually(async () => expect(await deliveries(second, shared)).toHaveLength(2));
  });

  it('stops while a receiver hangs, and leaves its delivery to be retried', async () => {
    await second.api.delete(`/v1/webhooks/${shared}`).expect(204);
    const url = `http://localhost:${receiver.port}/by-name`;
    byName = (
      await second.api
        .post('/v1/webhooks')
        .send({ url, events: ['entry.created'] })
        .expect(201)
    ).body.id;
    receiver.answer('/interrupted', () => undefined);
    const before = receiver.received('/interrupted').length;
    await topUp(second);
    await eventually(() => expect(receiver.received('/interrupted')).toHaveLength(before + 1));

    expect((await second.stop()).code).toBe(0);
    const unfinished = `SELECT status, attempts FROM deliveries WHERE webhook_id = $1 AND next_attempt_at IS NOT NULL`;
    expect(await first.sql(unfinished, [interrupted])).toEqual([{ status: 'pending', attempts: 1 }]);
  });

  it('no longer reaches a private address once the setting is off', async () => {
    guarded = await first.replica({ LEDGER_WEBHOOK_ALLOW_PRIVATE: undefined });
    const before = receiver.received().length;
    await topUp(guarded);

    for (const id of [interrupted, byName]) {
      await eventually(async () => {
        const [newest] = await deliveries(guarded, id);
        expect(newest).toMatchObject({ status: 'pending', last_error: expect.stringContaining('loopback') });
      });
    }
    expect(receiver.received()).toHaveLength(before);
  });

  it.each(['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]'])(
    'refuses to create a webhook for %s',
    async (host) => {
      const url = `http://${host}:${receiver.port}/`;
      const { body } = await guarded.api
        .post('/v1/webhooks')
        .send({ url, events: ['entry.created'] })
        .expect(400);
      expect(body.detail).toContain('LEDGER_WEBHOOK_ALLOW_PRIVATE');
    },
  );

  it("removes a deleted webhook's deliveries", async () => {
    await eventually(async () => {
      const owners = await first.sql('SELECT DISTINCT webhook_id AS id FROM deliveries ORDER BY id');
      expect(owners).toEqual([{ id: interrupted }, { id: byName }]);
    });
  });
});
