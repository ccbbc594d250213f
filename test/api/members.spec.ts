import { type Ledger, startLedger } from '../support';
import { atOnce, createKey, invalid, openAccount, problem, tally } from './calls';

const NEXT_PERIOD = '2026-02-01T00:00:00.000Z';

let ledger: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-01-15T00:00:00Z');
});
afterAll(() => ledger.stop());

describe('members of an organization', () => {
  async function team(fields: object = {}) {
    const pool = await openAccount(ledger, { kind: 'organization', credits: 1000, ...fields });
    const [ada, bob] = [await openAccount(ledger), await openAccount(ledger)];
    const allocate = (member: string, terms?: object, api = ledger.api) =>
      api.put(`${pool.path}/members/${member}`).send(terms);
    return { pool, ada, bob, allocate };
  }

  it('lists one member by name, and nobody for a stranger or an unknown name', async () => {
    const { pool, ada, bob, allocate } = await team();
    for (const { name } of [ada, bob]) await allocate(name, {}).expect(200);
    expect((await pool.read(`members?member=${bob.name}`)).data).toMatchObject([{ member_id: bob.id }]);
    for (const name of [pool.id, 'nobody']) expect((await pool.read(`members?member=${name}`)).data).toEqual([]);
  });

  it('holds a member to its cap under fifty consumptions at once, and leaves the others alone', async () => {
    const { pool, ada, bob, allocate } = await team();
    for (const { name } of [ada, bob]) await allocate(name, { monthly_limit: 100 }).expect(200);
    const answers = await atOnce(50, () => pool.post('consumptions', { amount: 10, member: ada.name }));

    expect(tally(answers)).toEqual({ 201: 10, 402: 40 });
    problem(402, 'member_limit_reached', { available: 0, required: 10 })(answers.find(({ status }) => status === 402)!);
    expect(await pool.book('consumptions', { amount: 100, member: bob.id })).toMatchObject({
      member_id: bob.id,
      balance_after: 800,
    });
    expect(await ada.entries()).toEqual([]);
  });

  it('keeps a field left out, lifts the cap with null, and defers a change on request', async () => {
    const { pool, ada, allocate } = await team();
    await allocate(ada.id, { monthly_limit: 100 }).expect(200);
    await pool.book('consumptions', { amount: 30, member: ada.id });
    const terms = { member_id: ada.id, monthly_limit: 100, rollover_enabled: true, carried: 0, used: 30, held: 0 };
    const today = { daily_limit: null, used_today: 30 };
    await allocate(ada.id, { rollover_enabled: true }).expect(200, {
      ...terms,
      ...today,
      allowance: 70,
      pending: null,
    });

    const deferred = await allocate(ada.id, { monthly_limit: 10, effective: 'next_period' }).expect(200);
    expect(deferred.body).toMatchObject({ ...terms, pending: { monthly_limit: 10, effective_from: NEXT_PERIOD } });
    await ledger.setClock(NEXT_PERIOD);
    expect((await pool.read('members')).data).toMatchObject([
      { monthly_limit: 10, carried: 70, allowance: 80, pending: null },
    ]);
    expect((await allocate(ada.id, { monthly_limit: null })).body).toMatchObject({
      monthly_limit: null,
      allowance: null,
    });
  });

  it('lets only users join, only organizations, and only members spend', async () => {
    const { pool, ada, bob, allocate } = await team();
    await allocate(pool.id).expect(invalid('member'));
    await allocate('nobody').expect(problem(404, 'not_found'));
    await ledger.api.put(`${ada.path}/members/${bob.id}`).expect(invalid('account'));

    await allocate(ada.id).expect(200);
    await ledger.api.delete(`${pool.path}/members/${ada.name}`).expect(204);
    await ledger.api.delete(`${pool.path}/members/${ada.name}`).expect(problem(404, 'not_found'));
    for (const member of [ada.id, bob.id, 'nobody']) {
      await pool.post('consumptions', { amount: 1, member }).expect(problem(409, 'not_a_member'));
    }
  });

  it('lets credits:write change a member, but neither add one nor learn who exists', async () => {
    const { pool, ada, bob, allocate } = await team();
    const manager = await createKey(ledger, ['credits:write'], { account: pool.id });
    const spender = await createKey(ledger, ['credits:read', 'credits:consume']);
    await allocate(ada.id).expect(200);

    await allocate(ada.name, { monthly_limit: 5 }, manager.api).expect(200);
    await allocate(ada.name, { monthly_limit: 9 }, spender.api).expect(problem(403, 'forbidden'));
    const { body } = await allocate(bob.name, {}, manager.api).expect(problem(403, 'forbidden'));
    await allocate('nobody', {}, manager.api).expect(403, body);
    expect((await pool.read('members')).data).toMatchObject([{ member_id: ada.id, monthly_limit: 5 }]);
  });

  it('replenishes once when fifty consumptions cross the threshold at once', async () => {
    const { pool } = await team({ auto_replenish: { threshold: 800, amount: 5000 } });
    expect(tally(await atOnce(50, () => pool.post('consumptions', { amount: 10 })))).toEqual({ 201: 50 });
    expect((await pool.entries()).filter(({ category }) => category === 'replenish')).toMatchObject([{ delta: 5000 }]);
    expect(await pool.balance()).toBe(5500);
  });
});
