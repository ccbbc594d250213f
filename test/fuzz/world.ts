import { atOnce, createKey, openAccount } from '../api/calls';
import type { Ledger, Receiver } from '../support';

const RATE = { credits: 1, per: 3 };
const RATES = { calls: { credits: 1 }, input_tokens: RATE, output_tokens: RATE, images: RATE };

export type World = Awaited<ReturnType<typeof populate>>;

/** A ledger with a few of everything, so that a request that is nearly valid gets far and every list has two pages. */
export async function populate(ledger: Ledger, receiver: Receiver, now: string) {
  await ledger.setClock(now);
  const post = async (path: string, body: object) => (await ledger.api.post(path).send(body).expect(201)).body;
  const webhooks = [
    await post('/v1/webhooks', { url: receiver.url, events: ['balance.low'] }),
    await post('/v1/webhooks', { url: receiver.url, events: ['balance.depleted'] }),
  ];
  const plans = ['free', 'pro'];
  for (const plan of plans) await ledger.api.put(`/v1/plans/${plan}`).send({ monthly_credits: 1000 }).expect(200);
  const prices = ['chat', 'render'];
  for (const price of prices) await ledger.api.put(`/v1/prices/${price}`).send({ rates: RATES }).expect(200);

  const pool = await openAccount(ledger, { external_id: 'pool', kind: 'organization', plan: 'pro', credits: 1e12 });
  const users = await atOnce(2, (index) => openAccount(ledger, { external_id: `user-${index}`, credits: 1e6 }));
  const payment = 'pi_1';
  const ids: Record<'entries' | 'grants' | 'holds' | 'keys' | 'webhooks', string[]> = {
    entries: [],
    grants: [],
    holds: [],
    keys: [(await createKey(ledger, ['audit'])).id],
    webhooks: webhooks.map(({ id }) => id),
  };
  for (const [index, user] of users.entries()) {
    await ledger.api.put(`${pool.path}/members/${user.id}`).send({}).expect(200);
    await user.book('topups', {
      amount: 7,
      payment_id: payment,
      paid: { amount: 100, currency: ['USD', 'JPY'][index] },
    });
    await user.book('consumptions', { price: prices[index] });
    const usage = { member: user.id, model: `model-${index}`, agent_id: `agent-${index}` };
    ids.entries.push((await pool.book('consumptions', { amount: 1e6, ...usage })).id);
    ids.grants.push((await pool.book('topups', { amount: 1e6 })).id);
    ids.holds.push((await pool.book('holds', { amount: 10 })).id);
  }
  const boundKeys = [
    await createKey(ledger, ['credits:read', 'credits:consume', 'credits:write'], { account: pool.id }),
    await createKey(ledger, ['credits:read', 'credits:consume'], { account: pool.id, member: users[0]!.id }),
  ].map(({ secret }) => secret);

  return { now, pool, users, plans, prices, payment, boundKeys, receiverUrl: receiver.url, ids };
}

/** Lifts what requests have put in the way of later ones, and replaces what they have used up. */
export async function restock(ledger: Ledger, { pool, users, ids }: World): Promise<void> {
  for (const { path } of [pool, ...users]) {
    await ledger.api.patch(path).send({ status: 'active', daily_limit: null }).expect(200);
  }
  for (const { id } of users) {
    await ledger.api.put(`${pool.path}/members/${id}`).send({ monthly_limit: null, daily_limit: null }).expect(200);
  }
  const amount = Math.min(1e15, 1e6 - Math.min(0, (await pool.read('balance')).available));
  for (const [list, route] of [
    [ids.grants, 'topups'],
    [ids.entries, 'consumptions'],
    [ids.holds, 'holds'],
  ] as const) {
    const { status, body } = await pool.post(route, { amount: route === 'topups' ? amount : 100 });
    if (status === 201) list.push(body.id);
  }
}
