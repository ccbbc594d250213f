import type { Ledger } from '../../support';

export const ADA = '00000000-0000-4000-8000-00000000000a';
export const BOB = '00000000-0000-4000-8000-00000000000b';
export const ACME = '00000000-0000-4000-8000-00000000000c';

/** Six weeks of three accounts in a new sandbox, with every type of event of schema 1. The frozen exports start with this. */
export async function writeEveryEventType(ledger: Ledger): Promise<void> {
  const { api } = ledger;
  const post = async (path: string, body?: object, key?: string) => {
    const request = api.post(`/v1/accounts${path}`);
    const response = await (key ? request.set('Idempotency-Key', key) : request).send(body);
    if (!response.ok) throw new Error(`POST ${path}: ${response.text}`);
    return response.body;
  };

  await ledger.setClock('2026-01-10T09:00:00Z');
  await api.put('/v1/plans/pro').send({ monthly_credits: 1000, rollover_limit: 300, is_pro: true }).expect(200);
  await post('', { id: ADA, external_id: 'ada', name: 'Ada', plan: 'pro' });
  await post('', { id: BOB, external_id: 'bob', low_balance_threshold: 50 });
  await post('', {
    id: ACME,
    external_id: 'acme',
    kind: 'organization',
    auto_replenish: { threshold: 100, amount: 500 },
  });

  // Ada: 1000 + 200 + 50 − 250 + 20 − 30 = 990, of which 820 are the plan's.
  await post('/ada/topups', { amount: 200, stripe_invoice_id: 'in_1' }, 'invoice-1');
  await post('/ada/topups', { amount: 50, category: 'promotional', expires_at: '2026-01-20T00:00:00Z' });
  const job = await post(
    '/ada/consumptions',
    {
      amount: 250,
      asset_id: '00000000-0000-4000-8000-0000000000f1',
      agent_id: 'scout',
      agent_name: 'Scout',
      agent_type: 'main',
      source: 'api',
      provider: 'local',
      model: 'large',
      conversation_id: 'c-1',
      description: 'Résumé “draft” 🧾\n\u2028\\',
      input_tokens: 900,
      cached_input_tokens: 100,
      output_tokens: 40,
      tool_call_count: 2,
      metadata: { '10': 'ten', '9': 'nine', '\ufb01': 'ligature', '😀': 'astral' },
    },
    'job-1',
  );
  await ledger.setClock('2026-01-11T09:00:00Z');
  await post('/ada/refunds', { entry_id: job.id, amount: 20, reason: 'slow answer' });
  await post('/ada/expiries', { amount: 30, grant_id: (await api.get('/v1/accounts/ada/grants')).body.data.at(-1).id });
  await post('/ada/consumptions', { amount: 0, occurred_at: '2025-12-31T23:59:59.999Z' });

  // Bob: 100 − 130 + 45 − 5 + 7 = 17.
  await post('/bob/topups', { amount: 100 });
  await api.patch('/v1/accounts/bob').send({ overdraft_limit: 40 }).expect(200);
  await post('/bob/consumptions', { amount: 130, model: 'small' });
  await post('/bob/adjustments', { delta: 45, reason: 'goodwill' });
  await post('/bob/adjustments', { delta: -5, reason: 'correction' });
  await post('/bob/refunds', { amount: 7 });

  // Acme: 300 − 60 + 500 − 170 + 10 = 580.
  await post('/acme/topups', { amount: 300 });
  await api.put('/v1/accounts/acme/members/ada').send({ monthly_limit: 400, rollover_enabled: true }).expect(200);
  await api.put('/v1/accounts/acme/members/bob').send({ monthly_limit: 100 }).expect(200);
  const captured = await post('/acme/holds', { amount: 80, member: 'bob' });
  await post(`/acme/holds/${captured.id}/capture`, { amount: 60, model: 'small' });
  const released = await post('/acme/holds', { amount: 10 });
  await post(`/acme/holds/${released.id}/release`);
  await post('/acme/holds', { amount: 20, member: 'ada' });
  const shared = await post('/acme/consumptions', { amount: 170, member: 'ada', model: 'large' });
  await post('/acme/refunds', { entry_id: shared.id, amount: 10 });
  await api.put('/v1/accounts/acme/members/ada').send({ monthly_limit: 250, effective: 'next_period' }).expect(200);
  await api.delete('/v1/accounts/acme/members/bob').expect(204);

  // On 10 February Ada carries 300, loses 520 and gets 1000: 1470, and then spends 70.
  await ledger.setClock('2026-02-20T09:00:00Z');
  await post('/acme/holds', { amount: 25, expires_at: '2026-03-20T00:00:00Z' });
  await post('/ada/consumptions', { amount: 70, model: 'large' });
}

const sender =
  (api: Ledger['api']) => async (method: 'post' | 'put' | 'patch', path: string, body?: object, key?: string) => {
    const request = api[method](`/v1${path}`);
    const response = await (key ? request.set('Idempotency-Key', key) : request).send(body);
    if (!response.ok) throw new Error(`${method} ${path}: ${response.text}`);
    return response.body;
  };

export const CLEO = '00000000-0000-4000-8000-00000000000d';
export const DEV = '00000000-0000-4000-8000-00000000000e';
export const STUDIO = '00000000-0000-4000-8000-00000000000f';

/** Goes on from `writeEveryEventType` with three more accounts, which use all that schema 2 added. */
export async function writeLaterFeatures(ledger: Ledger): Promise<void> {
  const send = sender(ledger.api);
  const rates = { calls: { credits: 1 }, input_tokens: { credits: 3, per: 1000 }, images: { credits: 4 } };
  await send('put', '/prices/chat', { rates });
  await send('put', '/plans/team', { monthly_credits: 500, rollover_limit: 100 });
  const backend = await send('post', '/keys', { name: 'backend', scopes: ['credits:issue', 'credits:consume'] });
  const post = (path: string, body?: object, key?: string) =>
    sender(ledger.as(backend.secret))('post', `/accounts${path}`, body, key);
  const patch = (path: string, body: object) => send('patch', `/accounts${path}`, body);

  // Cleo moves in with plan credits, pays by price, starts a period early, and gets a held credit back late.
  await post('', { id: CLEO, external_id: 'cleo', plan: 'team', plan_credits_left: 60, daily_limit: 400 });
  const counts = { price: 'chat', input_tokens: 2500, quantities: { images: 2 } };
  await post('/cleo/consumptions', counts, 'call-1');
  await post('/cleo/consumptions', { cost: '0.75' });
  const late = await post('/cleo/holds', counts);
  await post('/cleo/periods', {}, 'renewal-1');
  await post(`/cleo/holds/${late.id}/release`);
  const gift = await post('/cleo/topups', { amount: 30, category: 'promotional', expires_at: '2026-02-25T00:00:00Z' });
  await patch(`/cleo/grants/${gift.id}`, { expires_at: '2026-03-05T00:00:00Z' });
  await patch('/cleo', { plan: 'pro', effective: 'next_period' });

  // Dev's payment is taken back after most of it was spent. A refund then undoes what the reversal took.
  await post('', { id: DEV, external_id: 'dev' });
  const paid = { amount: 999, currency: 'EUR' };
  const bought = await post('/dev/topups', { amount: 100, paid, payment_id: 'pay_1' });
  await post('/dev/topups', { amount: 30 });
  const spent = await post('/dev/consumptions', { amount: 80 });
  await post('/dev/adjustments', { entry_id: bought.id, reason: 'chargeback' });
  await post('/dev/refunds', { entry_id: spent.id });
  await patch('/dev', { status: 'frozen' });
  const overdrawn = await post('/dev/consumptions', { amount: 45, overdraw: true });
  await post('/dev/refunds', { entry_id: overdrawn.id, amount: 20 });
  await patch('/dev', { status: 'closed' });

  // The studio spends for a member with a key of its own, which sets off two replenishments at once.
  const auto_replenish = { threshold: 10, amount: 50, max_at_once: 3, paid };
  await post('', { id: STUDIO, external_id: 'studio', kind: 'organization', auto_replenish });
  await send('put', '/accounts/studio/members/cleo', { monthly_limit: 200, daily_limit: 90 });
  const own = await send('post', '/keys', { name: 'own', scopes: ['credits:consume'], account: STUDIO });
  await sender(ledger.as(own.secret))(
    'post',
    '/accounts/studio/consumptions',
    { amount: 80, member: 'cleo' },
    'render-1',
  );
  await post('/studio/consumptions', { amount: 15, member: 'cleo', settled: true });
  await ledger.api.delete(`/v1/keys/${own.id}`).expect(204);

  await ledger.setClock('2026-03-25T09:00:00Z');
  for (const name of ['ada', 'acme', 'cleo']) await ledger.api.get(`/v1/accounts/${name}/balance`).expect(200);
}

export const EVE = '00000000-0000-4000-8000-000000000010';
export const FINN = '00000000-0000-4000-8000-000000000011';
export const LAB = '00000000-0000-4000-8000-000000000012';

/** Three accounts in April and May 2026, which use all that schema 3 added. It needs nothing of the others. */
export async function writeSubscriptions(ledger: Ledger): Promise<void> {
  const send = sender(ledger.api);
  const post = (path: string, body?: object) => send('post', `/accounts${path}`, body);
  const per100 = (credits: number) => ({ credits, per: 100 });

  await ledger.setClock('2026-04-04T09:00:00Z');
  await send('put', '/plans/free', { daily_credits: 50, weekly_credits: 20, only_for: ['mini*'] });
  await send('put', '/plans/plus', { monthly_credits: 100, rollover_limit: 100 });
  await send('put', '/prices/mini-1', { rates: { input_tokens: per100(1) } });
  await send('put', '/prices/maxi', {
    rates: { input_tokens: per100(2), cache_write_tokens: per100(3), output_tokens: per100(10) },
    tiers: [{ above_input_tokens: 1000, rates: { input_tokens: per100(4) } }],
    markup_percent: '12.5',
  });

  // Eve is on the free tier from a Saturday, with 40 bought. She uses 20 of a day's 50, and leaves it on Monday.
  await post('', { id: EVE, external_id: 'eve', plan: 'free' });
  await post('/eve/topups', { amount: 40 });
  await post('/eve/consumptions', { amount: 5, model: 'maxi' });
  const call = await post('/eve/holds', { price: 'mini-1', input_tokens: 2000, model: 'mini-1-0404' });
  await post(`/eve/holds/${call.id}/capture`);

  // The lab has paid for two months, and Finn spends for it at a discount.
  await post('', { id: FINN, external_id: 'finn', plan: 'plus' });
  const alerts = { used_percents: [25, 50], days_before_expiry: 3 };
  await post('', { id: LAB, external_id: 'lab', kind: 'organization', alerts, discount_percent: 20 });
  await send('put', '/accounts/lab/members/finn', { monthly_limit: 200 });
  const month = { amount: 200, category: 'subscription', paid: { amount: 2000, currency: 'USD' } };
  const may = '2026-05-04T09:00:00Z';
  await post('/lab/topups', { ...month, name: 'April', expires_at: may });
  await post('/lab/topups', { ...month, name: 'May', starts_at: may, expires_at: '2026-06-04T09:00:00Z' });
  // (1700 × 4 + 300 × 3 + 300 × 10) ÷ 100 = 107, which is 96.3 with the markup and the discount.
  const counts = { input_tokens: 2000, cache_write_tokens: 300, cache_write_1h_tokens: 100, output_tokens: 300 };
  await post('/lab/consumptions', { price: 'maxi', ...counts, member: 'finn' });

  // A stream grows, and its process dies. Its lapse goes by the price that its so_far had.
  const own = await send('post', '/keys', { name: 'app', scopes: ['credits:consume'], account: LAB });
  const app = sender(ledger.as(own.secret));
  const work = { price: 'maxi', model: 'maxi', labels: { team: 'search' }, metadata: { job: '7' } };
  const stream = await app('post', '/accounts/lab/holds', { ...work, input_tokens: 500, so_far: { amount: 1 } });
  const so_far = { input_tokens: 500, output_tokens: 100 };
  await app('patch', `/accounts/lab/holds/${stream.id}`, { amount: 30, so_far });
  await ledger.setClock('2026-04-04T09:30:00Z');
  await send('put', '/prices/maxi', { rates: { input_tokens: per100(5), output_tokens: per100(5) } });
  await ledger.setClock('2026-04-06T09:00:00Z');
  await post('/lab/consumptions', { price: 'maxi', price_version: 1, input_tokens: 100, estimated: true });
  await send('patch', '/accounts/eve', { plan: null });

  // Finn's first month has rolled over by the time that it is reversed.
  const [allotment] = (await ledger.api.get('/v1/accounts/finn/grants').expect(200)).body.data;
  await post('/finn/topups', { amount: 500, priority: 0 });
  await ledger.setClock('2026-05-05T09:00:00Z');
  await post('/finn/adjustments', { entry_id: allotment.id, reason: 'unpaid' });
  for (const name of ['eve', 'lab']) await ledger.api.get(`/v1/accounts/${name}/balance`).expect(200);
}
