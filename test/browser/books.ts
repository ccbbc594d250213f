import type { Ledger } from '../support';

export const NOW = '1994-01-01T12:00:00.000Z';
export const MARKUP = '<img src=x onerror=alert(1)>';
export const FORMULA = '=HYPERLINK("x")';

export async function post(ledger: Ledger, path: string, body: object) {
  return (await ledger.api.post(`/v1/${path}`).send(body).expect(201)).body;
}

export async function get(ledger: Ledger, path: string) {
  return (await ledger.api.get(`/v1/${path}`).expect(200)).body;
}

export async function entriesOf(ledger: Ledger, account: string): Promise<any[]> {
  return (await ledger.api.get(`/v1/accounts/${account}/entries?order=asc`).expect(200)).body.data;
}

/**
 * The books that the tests read. Ada spends today, Grace 6 and 7 days ago, Acme 29 and 30 days ago, and the whale long
 * before, eleven times 10^15 − 1: an odd sum past 2^53, which no double can hold.
 */
export async function keepBooks(ledger: Ledger) {
  const open = (external_id: string, more: object = {}) => post(ledger, 'accounts', { external_id, ...more });
  const spend = (account: string, amount: number, day: string, more: object = {}) =>
    post(ledger, `accounts/${account}/consumptions`, { amount, occurred_at: `${day}T00:00:00Z`, ...more });

  await ledger.setClock('1993-12-31T08:00:00Z');
  await ledger.api.put('/v1/plans/pro').send({ name: 'Pro', monthly_credits: 10_000 }).expect(200);
  await open('ada', { name: 'Ada' });
  await post(ledger, 'accounts/ada/topups', { amount: 5000 });

  await ledger.setClock(NOW);
  await post(ledger, 'accounts/ada/topups', {
    amount: 300,
    category: 'promotional',
    expires_at: '1994-02-01T00:00:00Z',
  });
  await spend('ada', 100, '1994-01-01', { model: 'small', agent_id: 'writer', reason: FORMULA });
  await post(ledger, 'accounts/ada/expiries', { amount: 7 });
  await post(ledger, 'accounts/ada/holds', { amount: 40 });

  await open('grace', { name: MARKUP });
  await post(ledger, 'accounts/grace/topups', { amount: 2000 });
  await spend('grace', 200, '1993-12-26', { model: 'large', agent_id: MARKUP });
  await spend('grace', 400, '1993-12-25', { model: 'large' });

  await open('acme', { name: 'Acme', kind: 'organization', plan: 'pro' });
  await ledger.api.put('/v1/accounts/acme/members/ada').send({ monthly_limit: 4000 }).expect(200);
  await spend('acme', 1000, '1993-12-03', { model: 'small', member: 'ada' });
  await spend('acme', 2000, '1993-12-02', { model: 'small' });

  await open('whale');
  for (let round = 0; round < 11; round++) {
    await post(ledger, 'accounts/whale/topups', { amount: 10 ** 15 });
    await spend('whale', 10 ** 15 - 1, '1993-06-01');
  }
  await ledger.api.get('/v1/journal/checkpoint?wait=true').expect(200);
}
