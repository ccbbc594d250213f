import type { Asking, Chapter, Telling } from './chapter';

const usd = (amount: number) => ({ amount, currency: 'usd' });
const TOKENS = { input_tokens: 1234, cached_input_tokens: 200, output_tokens: 77 };

async function january({ ids, call, retriable, post, open, create, as, receiverUrl }: Telling): Promise<void> {
  const perMillion = (credits: number) => ({ credits, per: 1e6 });
  await call('PUT', '/v1/prices/smart', {
    rates: { input_tokens: perMillion(3000), output_tokens: perMillion(15_000) },
  });
  // A later release has a field of this quantity's name.
  const rates = { calls: { credits: 2 }, seconds: { credits: 1, per: 3 }, cache_write_tokens: perMillion(4000) };
  await call('PUT', '/v1/prices/video', { rates });
  await create('webhooks', 'paused', { url: `${receiverUrl}/paused`, events: ['account.replenished'] });
  await call('PATCH', `/v1/webhooks/${ids.paused}`, { enabled: false });

  // Eve pays for her credits, in two currencies, and spends them in fractions.
  await open('eve', {
    daily_limit: 500,
    auto_replenish: { threshold: 10, amount: 100, max_at_once: 3, paid: usd(150) },
  });
  const payment = { amount: 300, payment_id: 'pi_1', paid: usd(1000), expires_at: '2026-01-25T00:00:00Z' };
  ids.paidGrant = await post('eve/topups', payment);
  await post('eve/topups', payment);
  await post('eve/topups', { amount: 70, paid: { amount: 999, currency: 'JPY' }, expires_at: '2026-02-05T00:00:00Z' });
  await call('PATCH', `/v1/accounts/eve/grants/${ids.paidGrant}`, { expires_at: '2026-04-15T00:00:00Z' });
  await post('eve/consumptions', { cost: '0.0375', model: 'small' });
  ids.pricedCharge = await post('eve/consumptions', { price: 'smart', model: 'large', ...TOKENS });
  await post('eve/consumptions', { price: 'video', quantities: { seconds: 10, cache_write_tokens: 500 } });
  const hold = await post('eve/holds', { price: 'smart', input_tokens: 5000, output_tokens: 1000 });
  await post(`eve/holds/${hold}/capture`, { price: 'smart', ...TOKENS });
  await post(`eve/holds/${await post('eve/holds', { cost: '2.5' })}/capture`, { cost: '1.25' });

  // Finn's payment is taken back after he has spent most of it, and he is frozen.
  await open('finn', {});
  ids.disputed = await post('finn/topups', { amount: 1000, payment_id: 'pi_2', paid: usd(3333) });
  await post('finn/topups', { amount: 100, category: 'promotional', priority: 90 });
  ids.disputedCharge = await post('finn/consumptions', { amount: 700 });
  await post('finn/adjustments', { entry_id: ids.disputed, delta: -150, reason: 'part refund' });
  await post('finn/adjustments', { entry_id: ids.disputed, reason: 'dispute' });
  await call('PATCH', '/v1/accounts/finn', { status: 'frozen' });
  await post('finn/consumptions', { amount: 25, overdraw: true });

  // Gus moves in partway through a month, with a history.
  await open('gus', { plan: 'basic', plan_credits_left: 340 });
  await post('gus/consumptions', { amount: 60, settled: true, model: 'small' });
  await post('gus/consumptions', { amount: 45, settled: true, occurred_at: '2025-11-20T10:00:00Z' });

  await open('hive', { kind: 'organization' });
  await post('hive/topups', { amount: 900 });
  await call('PUT', '/v1/accounts/hive/members/eve', { monthly_limit: 500, daily_limit: 40 });
  const scopes = ['credits:consume', 'credits:read'];
  await create('keys', 'member', { name: 'eve at hive', scopes, account: 'hive', member: 'eve' });
  await post('hive/consumptions', { cost: '7.5' }, as('member'));
  await retriable('/v1/batch', {
    items: [
      { type: 'consume', account: 'hive', idempotency_key: 'item-4', price: 'smart', ...TOKENS },
      { type: 'topup', account: 'hive', idempotency_key: 'item-5', amount: 50, paid: usd(75) },
    ],
  });
}

async function february({ ids, call, post, open }: Telling): Promise<void> {
  await call('PUT', '/v1/prices/smart', {
    rates: {
      input_tokens: { credits: 2, per: 1000 },
      cached_input_tokens: { credits: 0 },
      output_tokens: { credits: 9, per: 1000 },
    },
  });
  await post('eve/refunds', { entry_id: ids.pricedCharge, amount: 1 });
  await post('eve/adjustments', { delta: -20, reason: 'correction' });
  await post('eve/consumptions', { amount: 450 });
  await post('finn/refunds', { entry_id: ids.disputedCharge, amount: 200 });

  await post('gus/periods', { plan: 'pro' });
  await post('gus/consumptions', { amount: 80 });

  await open('iris', { plan: 'mini' });
  await post('iris/topups', { amount: 200, paid: usd(500) });
  await post('iris/holds', { amount: 30 });
  await call('PATCH', '/v1/accounts/iris', { status: 'closed' });
}

async function march({ ids, secrets, call, post, as }: Telling): Promise<void> {
  await call('PATCH', '/v1/accounts/gus', { plan: 'mini', effective: 'next_period' });
  ids.paidGrant = await post('eve/topups', { amount: 600, payment_id: 'pi_3', paid: usd(1999) });
  await post('eve/consumptions', { price: 'smart', ...TOKENS });
  ids.pricedHold = await post('eve/holds', { price: 'smart', output_tokens: 4000, expires_at: '2026-03-09T00:00:00Z' });
  await post('hive/consumptions', { amount: 30 }, { 'idempotency-key': 'in-three-spaces', ...as('member') });
  await post('hive/consumptions', { amount: 4 }, { 'idempotency-key': 'in-three-spaces' });
  secrets.rotated = (await call('POST', `/v1/webhooks/${ids.pending}/secret`)).secret;
}

async function reads({ ids, as, expecting, get }: Asking): Promise<void> {
  for (const path of ['prices', 'changes?limit=1000', 'keys?revoked=true', `keys/${ids.revoked}`])
    await get(`/v1/${path}`);
  await get('/v1/changes?type=price_set&subject=smart&order=desc');
  await get('/v1/topups?payment_id=pi_1');
  await get('/v1/journal?account=eve&after=5&limit=3');
  await get('/v1/accounts/hive/members');
  await get(`/v1/webhooks/${ids.paused}/deliveries?status=delivered`);
  for (const account of ['ada', 'eve', 'finn', 'gus', 'iris']) {
    await get(`/v1/accounts/${account}/statement?from=2026-02-01&to=2026-02-28`);
    await get(`/v1/accounts/${account}/entries?by=effective&from=2026-02-01&to=2026-02-28`);
  }
  for (const group of ['month', 'day', 'account']) await get(`/v1/reports/revenue?group_by=${group}`);
  for (const account of ['', '&account=eve']) await get(`/v1/reports/usage?group_by=price${account}`);
  for (const list of ['prices', 'reports/revenue']) {
    await get(`/v1/${list}?limit=1&cursor=${(await get(`/v1/${list}?limit=1`)).next_cursor}`);
  }

  await expecting(200, 'GET', '/v1/credits/users/eve/balance', undefined, as('member'));
  await expecting(403, 'GET', '/v1/accounts/hive/balance', undefined, as('member'));
  await expecting(200, 'POST', '/v1/accounts/eve/quotes', { price: 'smart', ...TOKENS });
  await expecting(200, 'POST', '/v1/accounts/finn/quotes', { price: 'video', quantities: { cache_write_tokens: 9 } });
  await expecting(402, 'POST', '/v1/accounts/hive/consumptions', { amount: 11 }, as('member'));
  await expecting(402, 'POST', '/v1/accounts/eve/consumptions', { amount: 499 });
  await expecting(409, 'POST', '/v1/accounts/eve/consumptions', { price: 'smart', quantities: { seconds: 1 } });
  await expecting(409, 'POST', '/v1/accounts/eve/topups', { amount: 1, payment_id: 'pi_1' });
  await expecting(409, 'POST', '/v1/accounts/finn/holds', { amount: 1 });
  await expecting(409, 'POST', '/v1/accounts/finn/adjustments', { entry_id: ids.disputed, reason: 'again' });
  await expecting(409, 'POST', '/v1/accounts/iris/topups', { amount: 1 });
}

/** Statuses, reversals, periods, prices, limits, payments, moving in, and the change log. */
export const accountRules: Chapter = {
  since: 'e145acf',
  scenes: { '01-05T09:00': january, '02-10T10:00': february, '03-02T15:00': march },
  reads,
  imports: [
    {
      args: ['import-accounts'],
      file: 'accounts.csv',
      text: 'external_id,kind,balance,organization,monthly_limit\njo,user,400,kin,90\nkin,organization,250,,\n',
    },
    {
      args: ['import', '--history', '--map', 'amount=usage.credits'],
      file: 'history.jsonl',
      text: '{"account": "jo", "usage": {"credits": 12}, "occurred_at": "2025-10-01T08:00:00Z"}\n'.repeat(2),
    },
    // Later releases have fields named as the last five columns are. To this release they were metadata.
    {
      args: ['import', '--scale', '100', '--type-map', 'sale=topup', '--type-map', 'use=consume', '--overdraw'],
      file: 'dollars.csv',
      text:
        'account,type,amount,occurred_at,name,labels,estimated,starts_at,only_for\n' +
        'jo,sale,$1.50,2026-02-04T10:00:00Z,Pack,,,soon,small\n' +
        'jo,use,0.0325,2026-02-05T10:00:00Z,,chat,yes,,\n',
    },
    {
      args: ['import', '--price', 'smart', '--account', 'jo'],
      file: 'calls.tsv',
      text: 'occurred_at\tinput_tokens\toutput_tokens\tcache_write_tokens\n2026-02-06T10:00:00Z\t900\t50\t100\n',
    },
  ],
};
