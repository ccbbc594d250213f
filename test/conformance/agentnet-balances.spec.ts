import { randomUUID } from 'node:crypto';
import { createKey, openAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';
import { openOrganization, type TestOrganization } from './organization';
import { creditsError, examplesIn, itWithSpecs, shapeOf } from './published';

const NOW = '2026-04-12T10:00:00Z';
const NEXT_PERIOD = '2026-05-01T00:00:00Z';

let ledger: Ledger;
beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock(NOW);
});
afterAll(() => ledger.stop());

const allocate = (org: TestOrganization, user: string, body: object) =>
  org.api.put(`/v1/credits/users/${user}/allocation`).send(body);
const userBalance = async (org: TestOrganization, user: string) => (await org.ask(`users/${user}/balance`)).data;

async function exampleOrganization() {
  const org = await openOrganization(ledger, { credits: 4430, auto_replenish: { threshold: 500, amount: 5000 } });
  const user = await org.addMember({ monthly_limit: 500 });
  await org.addMember({ monthly_limit: 3480 });
  await org.addMember();
  await org.book('consumptions', { amount: 180, member: user.id });
  return { org, user };
}

describe("agent.net.ai's balances", () => {
  it('split 4,250 into 3,800 allocated and 450 not, and leave a member 320 of 500', async () => {
    const { org, user } = await exampleOrganization();
    expect(await org.ask('balance', { unknown: 'ignored' })).toEqual({
      balance: 4250,
      data: {
        organization_id: org.name,
        balance: 4250,
        allocated: 3800,
        unallocated: 450,
        auto_replenish: true,
        replenish_threshold: 500,
        replenish_amount: 5000,
        updated_at: NOW,
      },
    });
    for (const reference of [user.name, user.id]) {
      expect(await org.ask(`users/${reference}/balance`)).toEqual({
        data: {
          user_id: user.name,
          balance: 320,
          monthly_limit: 500,
          used_this_month: 180,
          rollover_enabled: false,
          updated_at: NOW,
        },
      });
    }
  });

  it('go by UUID without an external id, and have nulls for what is not set', async () => {
    const org = await openOrganization(ledger, { external_id: null, credits: 40 });
    const user = await org.addMember({}, { external_id: null });
    expect((await org.ask('balance')).data).toMatchObject({
      organization_id: org.id,
      allocated: 0,
      unallocated: 40,
      auto_replenish: false,
      replenish_threshold: null,
      replenish_amount: null,
    });
    expect(await userBalance(org, user.id)).toMatchObject({ user_id: user.id, balance: 40, monthly_limit: null });
  });

  it('count holds and refunds, and promise neither more than the pool has nor less than 0', async () => {
    const org = await openOrganization(ledger, { credits: 1000, overdraft_limit: 100 });
    const user = await org.addMember({ monthly_limit: 300 });
    const figures = async () => {
      const [{ data: pool }, member] = [await org.ask('balance'), await userBalance(org, user.name)];
      return [pool.balance, pool.allocated, pool.unallocated, member.balance, member.used_this_month];
    };
    const { id } = await org.book('consumptions', { amount: 100, member: user.id });
    await org.book('refunds', { entry_id: id, amount: 30 });
    await org.book('holds', { amount: 30, member: user.id });
    expect(await figures()).toEqual([900, 200, 700, 200, 70]);
    await org.book('consumptions', { amount: 850 });
    expect(await figures()).toEqual([50, 50, 0, 50, 70]);
    await org.book('consumptions', { amount: 60 });
    expect(await figures()).toEqual([-10, 0, -10, 0, 70]);
  });

  it('add up the allowances of more members than one read holds', async () => {
    const org = await openOrganization(ledger, { credits: 10_000 });
    await org.addMember({ monthly_limit: 3 });
    await ledger.sql(
      `INSERT INTO members SELECT (json_populate_record(members, json_build_object('member_id', gen_random_uuid()))).*
       FROM members, generate_series(1, 2000) WHERE account_id = $1`,
      [org.id],
    );
    expect((await org.ask('balance')).data).toMatchObject({ allocated: 6003, unallocated: 3997 });
  });

  itWithSpecs('have the fields of the published examples', async () => {
    const { org, user } = await exampleOrganization();
    const [balance, member, , , allocation] = examplesIn('agentnet-credits.txt');
    expect(shapeOf((await org.ask('balance')).data)).toEqual(shapeOf(balance.data));
    expect(shapeOf(await org.ask(`users/${user.name}/balance`))).toEqual(shapeOf(member));
    expect(shapeOf((await allocate(org, user.name, { monthly_limit: 1 })).body)).toEqual(shapeOf(allocation));
  });
});

describe('the routes under /v1/credits', () => {
  const READS = ['balance', 'summary', 'usage', 'users/someone/balance'];

  it.each(READS)('need a key that may read %s, and an account', async (route) => {
    const path = `/v1/credits/${route}`;
    await ledger.as().get(path).expect(creditsError(401, 'unauthenticated'));
    await (await createKey(ledger, ['credits:write'])).api.get(path).expect(creditsError(403, 'forbidden'));
    await ledger.api.get(path).expect(creditsError(400, 'invalid_request', 'account_id'));
    await ledger.api.get(path).query({ account_id: randomUUID() }).expect(creditsError(404, 'not_found'));
  });

  it("refuse a bound key another's account in the same words as no account", async () => {
    const [org, other] = [await openOrganization(ledger), await openOrganization(ledger)];
    const user = await other.addMember();
    const messages = new Set();
    for (const account_id of [other.id, other.name, randomUUID(), 'nobody']) {
      const reads = [...READS, 'history'].map((route) => org.api.get(`/v1/credits/${route}`));
      for (const request of [...reads, allocate(org, user.id, { monthly_limit: 1 })]) {
        messages.add((await request.query({ account_id }).expect(creditsError(403, 'forbidden'))).body.error.message);
      }
    }
    expect(messages.size).toBe(1);
  });

  it('find no stranger, former member or unknown user, in the same words', async () => {
    const [org, other] = [await openOrganization(ledger), await openOrganization(ledger)];
    const [stranger, leaver] = [await other.addMember(), await org.addMember()];
    await ledger.api.delete(`${org.path}/members/${leaver.id}`).expect(204);
    const messages = new Set();
    for (const user of [stranger.id, stranger.name, leaver.name, other.name, randomUUID(), 'nobody']) {
      const read = await org.api.get(`/v1/credits/users/${user}/balance`).expect(creditsError(404, 'not_found'));
      const put = await allocate(org, user, { monthly_limit: 1 }).expect(creditsError(404, 'not_found'));
      messages.add(`${read.body.error.message} ${put.body.error.message}`.replaceAll(user, ''));
    }
    expect(messages.size).toBe(1);
    expect((await org.read('members')).data).toEqual([]);
  });

  it('spell an unknown route in their own way', () =>
    ledger.api.get('/v1/credits/nothing').expect(creditsError(404, 'not_found')));
});

describe("agent.net.ai's allocation", () => {
  it('refuses a bad body, and a key that may only read', async () => {
    const org = await openOrganization(ledger);
    const user = await org.addMember();
    for (const monthly_limit of [undefined, null, -1, 1.5, '5', 1e15 + 1]) {
      await allocate(org, user.name, { monthly_limit }).expect(creditsError(400, 'invalid_request', 'monthly_limit'));
    }
    await allocate(org, user.name, { monthly_limit: 1, rollover_enabled: 'yes' }).expect(
      creditsError(400, 'invalid_request', 'rollover_enabled'),
    );
    const { api } = await createKey(ledger, ['credits:read'], { account: org.id });
    await allocate({ ...org, api }, user.name, { monthly_limit: 1 }).expect(creditsError(403, 'forbidden'));
    expect(await userBalance(org, user.name)).toMatchObject({ monthly_limit: null });
  });

  it('applies now to a member with no cap, and without rollover unless asked', async () => {
    const org = await openOrganization(ledger, { credits: 100 });
    const user = await org.addMember({ rollover_enabled: true });
    await allocate(org, user.id, { monthly_limit: 0 }).expect(200, {
      data: { user_id: user.name, monthly_limit: 0, rollover_enabled: false, effective_from: NOW, updated_at: NOW },
    });
    expect(await userBalance(org, user.name)).toMatchObject({ balance: 0, monthly_limit: 0, rollover_enabled: false });
  });

  it("applies from the next period's start to a member with a cap", async () => {
    const { org, user } = await exampleOrganization();
    await allocate(org, user.name, { monthly_limit: 750, rollover_enabled: true }).expect(200, {
      data: {
        user_id: user.name,
        monthly_limit: 750,
        rollover_enabled: true,
        effective_from: NEXT_PERIOD,
        updated_at: NOW,
      },
    });
    expect(await userBalance(org, user.name)).toMatchObject({
      balance: 320,
      monthly_limit: 500,
      rollover_enabled: false,
    });

    await ledger.setClock(NEXT_PERIOD);
    expect(await userBalance(org, user.name)).toMatchObject({
      balance: 750,
      monthly_limit: 750,
      used_this_month: 0,
      rollover_enabled: true,
    });
    expect((await org.ask('balance')).data).toMatchObject({ allocated: 750 + 3480 });
  });

  it("is not found on a user's own account", async () => {
    const user = await openAccount(ledger);
    await ledger.api
      .put(`/v1/credits/users/${user.id}/allocation?account_id=${user.id}`)
      .send({ monthly_limit: 1 })
      .expect(creditsError(404, 'not_found'));
  });
});
