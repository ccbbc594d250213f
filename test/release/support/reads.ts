import type { Chapter } from './chapter';
import { type Exchange, record } from './exchange';
import type { Story } from './story';

/** What every kind of read answers at the story's end, and what some commands are refused with. */
export async function recordReads(url: string, { ids, secrets }: Story, chapters: Chapter[]): Promise<Exchange[]> {
  const exchanges: Exchange[] = [];
  async function expecting(status: number, method: string, path: string, body?: object, headers?: Exchange['headers']) {
    const exchange = await record(url, { method, path, body, headers });
    expect(exchange).toMatchObject({ path, status });
    exchanges.push(exchange);
    return exchange.answer;
  }
  const get = (path: string) => expecting(200, 'GET', path);
  const as = (key: string) => ({ 'x-api-key': secrets[key]! });

  await get('/v1/journal/checkpoint?wait=true');
  for (const path of [
    'journal?limit=1000',
    'clock',
    'sandbox/clock',
    'accounts?q=example',
    'plans',
    'keys',
    'webhooks',
  ]) {
    await get(`/v1/${path}`);
  }

  for (const { id } of (await get('/v1/accounts')).data) {
    for (const path of ['', '/balance', '/balance?as_of=2026-02-01T00:00:00Z', '/grants', '/holds', '/entries']) {
      await get(`/v1/accounts/${id}${path}`);
    }
    await get(`/api/accounts/${id}/credits`);
    await get(`/v1/credits/balance?account_id=${id}`);
  }
  await get('/v1/accounts/acme/members');
  await get(`/v1/accounts/ada/entries/${ids.purchase}`);
  await get(`/v1/accounts/ada/holds/${ids.pinningHold}`);
  await get('/v1/accounts/ada/entries?type=expiry&from=2026-01-20&to=2026-02-01&order=asc');

  // A program may have kept a cursor.
  for (const list of ['accounts', 'accounts/ada/entries', 'accounts/ada/grants', 'reports/rollup', 'reports/usage']) {
    await get(`/v1/${list}?limit=2&cursor=${(await get(`/v1/${list}?limit=2`)).next_cursor}`);
  }

  for (const range of ['', '?from=2026-02-01&to=2026-02-28']) await get(`/v1/reports/rollup${range}`);
  for (const group of ['day', 'week', 'month', 'model', 'agent', 'member']) {
    await get(`/v1/reports/usage?group_by=${group}`);
    await get(`/v1/reports/usage?group_by=${group}&account=acme`);
  }
  for (const asOf of ['', '?as_of=2026-01-31T12:00:00Z']) await get(`/v1/reports/trial-balance${asOf}`);

  await get('/api/admins/credits/rollup?period=monthly');
  await get(`/api/admins/credits/events?period=monthly&account_id=${ids.dev}`);
  await get(`/api/admins/credits/events?period=all&account_id=${ids.ada}`);
  for (const path of ['history', 'summary', 'usage', 'usage?group_by=user', 'users/ada/balance']) {
    await expecting(200, 'GET', `/v1/credits/${path}`, undefined, as('bound'));
  }

  for (const key of ['backend', 'bound', 'auditor'])
    await expecting(200, 'GET', '/v1/keys/current', undefined, as(key));
  for (const key of ['revoked', 'expired']) await expecting(401, 'GET', '/v1/keys/current', undefined, as(key));
  await expecting(403, 'GET', '/v1/accounts/ada/balance', undefined, as('bound'));
  await expecting(402, 'POST', '/v1/accounts/ada/consumptions', { amount: 1e6 });
  await expecting(402, 'POST', '/v1/accounts/acme/consumptions', { amount: 1e6, member: 'ada' });
  await expecting(409, 'POST', '/v1/accounts/acme/consumptions', { amount: 1, member: 'bob' });
  await expecting(409, 'POST', '/v1/accounts/ada/topups', { amount: 1, stripe_invoice_id: 'in_1' });
  await expecting(409, 'POST', '/v1/accounts/bob/refunds', { entry_id: ids.repaidDebt, amount: 261 });
  for (const key of ['command-1', 'command-2']) {
    await expecting(422, 'POST', '/v1/accounts/ada/topups', { amount: 1 }, { 'idempotency-key': key });
  }
  for (const chapter of chapters) await chapter.reads({ ids, as, expecting, get });
  return exchanges;
}
