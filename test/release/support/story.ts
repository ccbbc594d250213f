import type { Chapter, Import } from './chapter';
import { ask, type Exchange, record, type Request } from './exchange';

export interface Story {
  /** Commands that must answer as replays when sent again. */
  retries: Exchange[];
  /** What later steps refer to, by name. */
  ids: Record<string, string>;
  secrets: Record<string, string>;
}

/**
 * Two months of a new sandbox, as the first release's users could have left it, with the scenes of later
 * chapters. It ends on 2 March 2026 at 15:00.
 */
export async function playStory(url: string, receiverUrl: string, chapters: Chapter[]): Promise<Story> {
  const story: Story = { retries: [], ids: {}, secrets: {} };
  const { ids, secrets } = story;

  async function call(method: string, path: string, body?: object, headers?: Request['headers']) {
    const { status, body: answer } = await ask(url, { method, path, body, headers });
    if (status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer)}`);
    return answer;
  }
  async function retriable(path: string, body?: object, headers?: Request['headers']) {
    const exchange = await record(url, { method: 'POST', path, body, headers });
    if (exchange.status >= 300) throw new Error(`POST ${path}: ${JSON.stringify(exchange.answer)}`);
    story.retries.push(exchange);
    return exchange.answer;
  }
  const post = async (path: string, body?: object, headers?: Request['headers']): Promise<string> => {
    const key = `command-${story.retries.length + 1}`;
    return (await retriable(`/v1/accounts/${path}`, body, { 'idempotency-key': key, ...headers })).id;
  };
  const open = async (name: string, terms: object) => {
    ids[name] = (await call('POST', '/v1/accounts', { external_id: name, ...terms })).id;
  };
  const as = (key: string) => ({ 'x-api-key': secrets[key]! });
  async function create(kind: 'keys' | 'webhooks', name: string, body: object) {
    ({ id: ids[name], secret: secrets[name] } = await call('POST', `/v1/${kind}`, body));
  }
  const hook = (name: string, events: string[]) => create('webhooks', name, { url: `${receiverUrl}/${name}`, events });
  let now = '';
  async function playScenes() {
    for (const { scenes } of chapters)
      await scenes[now]?.({ ids, secrets, receiverUrl, call, retriable, post, open, create, as });
  }
  async function at(time: string) {
    await playScenes();
    await call('PUT', '/v1/sandbox/clock', { now: `2026-${(now = time)}:00Z` });
  }

  await at('01-01T00:00');
  await call('PUT', '/v1/plans/pro', { name: 'Pro', monthly_credits: 1000, rollover_limit: 200, is_pro: true });
  await call('PUT', '/v1/plans/basic', { monthly_credits: 1000, rollover_limit: 1000 });
  await call('PUT', '/v1/plans/mini', { monthly_credits: 250 });
  await open('ada', { name: 'Ada', email: 'ada@example.com', plan: 'pro' });
  await open('bob', { overdraft_limit: 5000, low_balance_threshold: 50 });
  await open('cleo', { plan: 'basic', overdraft_limit: 1000 });
  await open('dev', { plan: 'basic', period_anchor: '2025-12-31T12:00:00Z' });
  await open('acme', { kind: 'organization', name: 'Acme', auto_replenish: { threshold: 500, amount: 1000 } });

  await create('keys', 'backend', { name: 'backend', scopes: ['credits:consume', 'credits:read'], rate_limit: 5000 });
  await create('keys', 'bound', { name: 'app', scopes: ['credits:consume', 'credits:read'], account: 'acme' });
  await create('keys', 'auditor', { name: 'auditor', scopes: ['audit'] });
  await create('keys', 'revoked', { name: 'support', scopes: ['credits:issue'] });
  await create('keys', 'expired', { name: 'trial', scopes: ['credits:consume'], expires_at: '2026-02-01T00:00:00Z' });
  await hook('delivered', ['account.replenished']);
  await hook('failed', ['balance.low', 'balance.depleted']);
  await hook('deleted', ['entry.created']);
  await call('DELETE', `/v1/webhooks/${ids.deleted}`);

  // Ada has every kind of entry, and an invoice that came three times.
  await at('01-05T09:00');
  const invoice = { amount: 2000, stripe_invoice_id: 'in_1' };
  ids.purchase = await post('ada/topups', invoice);
  await post('ada/topups', invoice);
  await retriable('/v1/accounts/ada/topups', invoice);
  await post('ada/topups', { amount: 500, category: 'promotional', priority: 10, expires_at: '2026-01-20T00:00:00Z' });
  const job = await post(
    'ada/consumptions',
    {
      amount: 250,
      asset_id: '00000000-0000-4000-8000-0000000000f1',
      agent_id: 'scout',
      agent_name: 'Scout',
      agent_type: 'subagent',
      source: 'web',
      provider: 'local',
      model: 'large',
      conversation_id: 'c-1',
      description: 'Résumé “draft” 🧾\n\\',
      input_tokens: 900,
      cached_input_tokens: 100,
      output_tokens: 40,
      tool_call_count: 2,
      metadata: { '10': 'ten', '9': 'nine', '😀': 'astral' },
    },
    as('backend'),
  );
  await post('ada/refunds', { entry_id: job, amount: 20, reason: 'slow answer' });
  await post('ada/expiries', { grant_id: ids.purchase, amount: 30 });
  await post('ada/expiries', { amount: 5 });
  await post('ada/consumptions', { amount: 0, occurred_at: '2025-12-31T23:59:59.999Z' });
  await post('ada/refunds', { amount: 7 });
  await call('POST', '/v1/accounts/ada/adjustments', { delta: 45, reason: 'goodwill' }, as('revoked'));
  await call('DELETE', `/v1/keys/${ids.revoked}`);
  await call('POST', '/v1/accounts/ada/consumptions', { amount: 3 }, as('expired'));

  // Bob runs up four debts. A plan then repays the first, and part of the second.
  await post('bob/topups', { amount: 100 });
  ids.repaidDebt = await post('bob/consumptions', { amount: 300, model: 'small' });
  ids.partlyRepaidDebt = await post('bob/consumptions', { amount: 900, model: 'large' });
  await post('bob/adjustments', { delta: -50, reason: 'correction' });
  ids.unpaidDebt = await post('bob/consumptions', { amount: 150 });
  await call('PATCH', '/v1/accounts/bob', { plan: 'mini' });
  await post('bob/refunds', { entry_id: ids.repaidDebt, amount: 40 });

  // Cleo and Dev do what later rules decide otherwise: refunds of debt, and captures that keep their pins.
  const covered = await post('cleo/consumptions', { amount: 1000 });
  const owed = await post('cleo/consumptions', { amount: 1000 });
  await post('cleo/refunds', { entry_id: covered });
  await post('cleo/refunds', { entry_id: owed });
  await post('dev/topups', { amount: 1000 });
  const [first, second] = [await post('dev/holds', { amount: 1000 }), await post('dev/holds', { amount: 1000 })];
  await post(`dev/holds/${first}/capture`, { amount: 100 });
  await post(`dev/holds/${second}/capture`, { amount: 300, model: 'small' });

  // Acme's holds take it below its threshold with no replenishment, and a consumption then brings one.
  await post('acme/topups', { amount: 600 });
  await call('PUT', '/v1/accounts/acme/members/ada', { monthly_limit: 400, rollover_enabled: true });
  await call('PUT', '/v1/accounts/acme/members/bob', { monthly_limit: 300 });
  await call('PUT', '/v1/accounts/acme/members/cleo', {});
  await post(`acme/holds/${await post('acme/holds', { amount: 200, member: 'cleo' })}/capture`);
  const leaving = await post('acme/holds', { amount: 200, member: 'bob' });
  await call('DELETE', '/v1/accounts/acme/members/bob');
  await post(`acme/holds/${leaving}/capture`, { amount: 180 });
  await post(`acme/holds/${await post('acme/holds', { amount: 10 })}/release`);
  await post('acme/holds', { amount: 20, member: 'ada' });
  await post('acme/consumptions', { amount: 170, member: 'ada', agent_id: 'scout', model: 'large' });

  // Plan credits that come back just after their period's end.
  await at('01-31T11:59');
  const late = await post('dev/holds', { amount: 500 });
  const lateRefund = await post('dev/consumptions', { amount: 200 });
  await at('01-31T12:01');
  await post(`dev/holds/${late}/capture`, { amount: 50 });
  await post('dev/refunds', { entry_id: lateRefund });

  await at('02-10T10:00');
  await call('PUT', '/v1/plans/pro', { name: 'Pro', monthly_credits: 1200, rollover_limit: 300, is_pro: true });
  await call('PATCH', '/v1/accounts/cleo', { plan: 'pro' });
  await post('ada/refunds', { entry_id: job, amount: 30 });
  await retriable('/v1/batch', {
    items: [
      { type: 'consume', account: 'ada', idempotency_key: 'item-1', amount: 11, model: 'small' },
      { type: 'topup', account: 'dev', idempotency_key: 'item-2', amount: 12, expires_at: '2026-04-10T00:00:00Z' },
      { type: 'adjustment', account: 'dev', idempotency_key: 'item-3', delta: -13, reason: 'correction' },
    ],
  });
  await retriable(
    '/v1/events',
    { specversion: '1.0', id: 'e-1', source: '/meter', type: 'usage', subject: 'ada', data: { amount: 14 } },
    { 'content-type': 'application/cloudevents+json' },
  );

  // Ada's hold pins plan credits across the end of February.
  await at('02-28T23:00');
  ids.februaryCharge = await post('ada/consumptions', { amount: 75 });
  ids.pinningHold = await post('ada/holds', { amount: 900, expires_at: '2026-03-20T00:00:00Z' });
  await post('bob/holds', { amount: 60, expires_at: '2026-03-05T00:00:00Z' });

  await at('03-01T18:00');
  const yesterday = await post('acme/consumptions', { amount: 90, member: 'ada' });

  // The last day: Ada uses 120 − 20 + 35 of Acme's pool, and Acme 135 + 8.
  await at('03-02T15:00');
  await hook('pending', ['entry.created']);
  const today = await post('acme/consumptions', { amount: 120, member: 'ada', model: 'small' });
  await post('acme/refunds', { entry_id: today, amount: 20 });
  await post('acme/refunds', { entry_id: yesterday, amount: 10 });
  const sameKey = { 'idempotency-key': 'in-both-spaces' };
  await post('acme/consumptions', { amount: 35, member: 'ada', occurred_at: '2026-02-27T08:00:00Z' }, sameKey);
  await post('acme/consumptions', { amount: 8 }, { ...sameKey, ...as('bound') });
  ids.boundHold = await post('acme/holds', { amount: 25, member: 'ada' }, as('bound'));
  await call('PUT', '/v1/accounts/acme/members/ada', { monthly_limit: 250, effective: 'next_period' });
  await playScenes();
  return story;
}

/** Files for `import`: with ids, with none, and with no times either. `cost` and `paid` were metadata to the release. */
export const IMPORTS: Import[] = Object.entries({
  'with-ids.csv': 'id,account,amount,occurred_at,model\nr-1,imported,5,2026-02-01T10:00:00Z,small\n',
  'no-ids.csv':
    'account,type,amount,occurred_at,cost,paid\n' +
    'imported,topup,40,2026-02-02T10:00:00Z,,4.00\n' +
    'imported,consume,7,2026-02-03T10:00:00Z,0.07,\n'.repeat(2),
  'no-times.jsonl': '{"account": "imported", "amount": 9, "note": "x"}\n'.repeat(2),
}).map(([file, text]) => ({ args: ['import', '--create-accounts', '--opening-balance', '100'], file, text }));
