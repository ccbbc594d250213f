import { randomUUID } from 'node:crypto';
import { createKey, openAccount, type TestAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';
import { openOrganization } from './organization';
import { expectSchema, itWithSpecs, recoupError } from './published';

const NOW = '2026-05-20T12:00:00.000Z';
const creditsOf = (id: string) => `/api/accounts/${id}/credits`;

let ledger: Ledger;
const get = async (path: string) => (await ledger.api.get(path).expect(200)).body;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock(NOW);
  await ledger.api.put('/v1/plans/free').send({ monthly_credits: 100 }).expect(200);
  await ledger.api.put('/v1/plans/pro').send({ monthly_credits: 1000, is_pro: true }).expect(200);
});
afterAll(() => ledger.stop());

describe("Recoup's account credits", () => {
  const meter = async ({ id }: TestAccount) => {
    const { remaining_credits, used_credits, total_credits } = await get(creditsOf(id));
    return [remaining_credits, used_credits, total_credits];
  };

  it('has no timestamp while the account has no entry but its first plan top-up', async () => {
    const { id } = await openAccount(ledger, { plan: 'free' });
    expect(await get(creditsOf(id))).toEqual({
      account_id: id,
      remaining_credits: 100,
      total_credits: 100,
      used_credits: 0,
      is_pro: false,
      timestamp: null,
    });
    expect(await get(creditsOf((await openAccount(ledger)).id))).toMatchObject({ total_credits: 0, timestamp: null });
    expect(await get(creditsOf((await openAccount(ledger, { credits: 1 })).id))).toMatchObject({ timestamp: NOW });
  });

  it('keeps used = total − remaining through holds, refunds, purchases and debt', async () => {
    const account = await openAccount(ledger, { plan: 'free', overdraft_limit: 50 });
    const { id } = await account.book('consumptions', { amount: 13 });
    expect(await meter(account)).toEqual([87, 13, 100]);
    await account.book('holds', { amount: 7 });
    expect(await meter(account)).toEqual([80, 20, 100]);
    await account.book('refunds', { entry_id: id, amount: 3 });
    expect(await meter(account)).toEqual([83, 17, 100]);
    await account.book('topups', { amount: 17 });
    expect(await meter(account)).toEqual([100, 17, 117]);
    await account.book('consumptions', { amount: 130 });
    expect(await meter(account)).toEqual([0, 147, 147]);
  });

  it('is pro by its own plan, or while it belongs to a pro organization', async () => {
    const isPro = async ({ id }: { id: string }) => (await get(creditsOf(id))).is_pro;
    const [pro, free] = [
      await openOrganization(ledger, { plan: 'pro' }),
      await openOrganization(ledger, { plan: 'free' }),
    ];
    const [member, proUser] = [await pro.addMember({}, { plan: 'free' }), await free.addMember({}, { plan: 'pro' })];
    expect(await Promise.all([pro, member, proUser, free].map(isPro))).toEqual([true, true, true, false]);

    await ledger.api.delete(`${pro.path}/members/${member.id}`).expect(204);
    expect(await isPro(member)).toBe(false);
  });

  it('lets a bound key reach its organization, members and fellow members, and no further', async () => {
    const [org, other] = [await openOrganization(ledger), await openOrganization(ledger)];
    const [me, fellow, leaver, stranger] = [
      await org.addMember(),
      await org.addMember(),
      await org.addMember(),
      await other.addMember(),
    ];
    await ledger.api.put(`${other.path}/members/${fellow.id}`).send({}).expect(200);
    await ledger.api.delete(`${org.path}/members/${leaver.id}`).expect(204);
    const keyOf = async ({ id }: TestAccount) => (await createKey(ledger, ['credits:read'], { account: id })).api;

    for (const api of [await keyOf(me), org.api]) {
      for (const { id } of [me, org, fellow]) await api.get(creditsOf(id)).expect(200);
      const { body: unknown } = await api.get(creditsOf(randomUUID())).expect(recoupError(403));
      for (const { id } of [other, stranger, leaver]) await api.get(creditsOf(id)).expect(403, unknown);
      await api.get(`${fellow.path}/balance`).expect(403);
    }
    for (const { id } of [org, me]) await (await keyOf(leaver)).get(creditsOf(id)).expect(403);
  });

  it('refuses a malformed id, an unknown one, and a key that may not read', async () => {
    const ada = await openAccount(ledger);
    await ledger.api.get(creditsOf(ada.name)).expect(recoupError(400, 'UUID'));
    await ledger.api.get(creditsOf(randomUUID())).expect(recoupError(404));
    await ledger.as().get(creditsOf(ada.id)).expect(recoupError(401));
    await (await createKey(ledger, ['credits:consume'])).api.get(creditsOf(ada.id)).expect(recoupError(403));
  });

  itWithSpecs("fits Recoup's published schemas", async () => {
    for (const { id } of [await openAccount(ledger), await openAccount(ledger, { plan: 'pro', credits: 5 })]) {
      expectSchema('recoup-balance.txt', 'AccountCreditsResponse', await get(creditsOf(id)));
    }
    const { body } = await ledger.api.get(creditsOf(randomUUID())).expect(404);
    expectSchema('recoup-balance.txt', 'AccountCreditsErrorResponse', body);
  });

  it('shows the refill once the period has passed', async () => {
    const account = await openAccount(ledger, { plan: 'free' });
    await account.book('consumptions', { amount: 60, occurred_at: '2026-01-01T00:00:00Z' });
    expect(await get(creditsOf(account.id))).toMatchObject({ used_credits: 60, timestamp: NOW });

    const timestamp = '2026-06-21T00:00:00.000Z';
    await ledger.setClock(timestamp);
    expect(await get(creditsOf(account.id))).toMatchObject({
      remaining_credits: 100,
      used_credits: 0,
      total_credits: 100,
      timestamp,
    });
  });
});
