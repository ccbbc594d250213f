import { atOnce, createKey, openAccount } from '../api/calls';
import type { Ledger, Receiver } from '../support';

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

  const pool = await openAccount(ledger, { external_id: 'pool', kind: 'organization', plan: 'pro', credits: 1e12 });
  const users = await atOnce(2, (index) => openAccount(ledger, { external_id: `user-${index}`, credits: 1e6 }));
  const entries: string[] = [];
  const holds: string[] = [];
  for (const [index, user] of users.entries()) {
    await ledger.api.put(`${pool.path}/members/${user.id}`).send({}).expect(200);
    await user.book('consumptions', { amount: 1 });
    const usage = { member: user.id, model: `model-${index}`, agent_id: `agent-${index}` };
    entries.push((await pool.book('consumptions', { amount: 1e6, ...usage })).id);
    holds.push((await pool.book('holds', { amount: 10 })).id);
  }
  const key = await createKey(ledger, ['credits:read', 'credits:consume', 'credits:write'], { account: pool.id });
  const spareKey = await createKey(ledger, ['audit']);

  return {
    now,
    pool,
    users,
    plans,
    boundKey: key.secret,
    receiverUrl: receiver.url,
    ids: { entries, holds, keys: [spareKey.id], webhooks: webhooks.map(({ id }): string => id) },
  };
}
