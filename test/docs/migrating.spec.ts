// One ledger plays the vendor, since it serves the same routes. Its answers are saved, moved into a second by the
// columns and commands that the page gives, and asked of that one again.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openAccount } from '../api/calls';
import { CHECKOUT, type Ledger, scratchDir, startLedger } from '../support';
import { follow } from './follow';
import { readTasks } from './tasks';

const PAGE = readFileSync(join(CHECKOUT, 'docs/migrating.md'), 'utf8');
const MOVING_DAY = '2026-04-20T12:00:00Z';
const [setUp] = readTasks('guide.md');
const [openAccounts] = readTasks('migrating.md')[0]!.steps;

let old: Ledger;
let ledger: Ledger;
let recoupId: string;

beforeAll(async () => {
  [old, ledger] = await Promise.all([startLedger({ sandbox: true }), startLedger({ sandbox: true })]);
  await Promise.all([old.setClock('2026-02-05T00:00:00Z'), ledger.setClock(MOVING_DAY)]);
  for (const { api } of [old, ledger])
    await api.put('/v1/plans/pro').send({ monthly_credits: 333, is_pro: true }).expect(200);

  const recoup = await openAccount(old, { name: 'Rae', email: 'rae@example.com', plan: 'pro' });
  const roughy = await openAccount(old, { external_id: 'roughy', overdraft_limit: 50 });
  const agentnet = await openAccount(old, { external_id: 'agentnet', kind: 'organization', credits: 5000 });
  await openAccount(old, { external_id: 'ann' });
  await old.api.put(`${agentnet.path}/members/ann`).send({ monthly_limit: 500 }).expect(200);
  recoupId = recoup.id;

  for (const month of [2, 3, 4]) {
    await old.setClock(`2026-0${month}-10T08:00:00.250Z`);
    const usage = { amount: 200 + month, model: 'Smart', input_tokens: 12 };
    await recoup.book('consumptions', { ...usage, source: 'web', provider: 'lab' });
    await agentnet.book('consumptions', { ...usage, member: 'ann', agent_id: 'scout', description: 'A question' });
    await roughy.book('topups', { amount: 200, stripe_invoice_id: `in_${month}` });
    await roughy.book('consumptions', { amount: usage.amount, asset_id: recoup.id });
  }
  await roughy.book('refunds', { amount: 40 });
  await roughy.book('expiries', { amount: 5 });
  await roughy.book('adjustments', { delta: -1, reason: 'typo' });
  await old.setClock(MOVING_DAY);
});
afterAll(() => Promise.all([old?.stop(), ledger?.stop()]));

const ask = async (api: Ledger['api'], path: string) => (await api.get(path).expect(200)).body;

/** Follows the page for one vendor, and gives a client with the key that it made. */
async function moveIn(vendor: string, name: string, accounts: Record<string, unknown>[], history: object[]) {
  const [[header], [, importHistory], [createKey]] = PAGE.slice(0, PAGE.indexOf('### What does not'))
    .split('\n')
    .filter((line) => line.startsWith(`| ${vendor} `))
    .map((line) =>
      line
        .split('|')
        .slice(2)
        .map((cell) => /`(.*?)`/.exec(cell)?.[1]?.replace('acme', name)),
    ) as any;

  const folder = scratchDir();
  const rows = accounts.map((account) =>
    header
      .split(',')
      .map((column: string) => account[column])
      .join(),
  );
  writeFileSync(join(folder, 'accounts.csv'), [header, ...rows, ''].join('\n'));
  writeFileSync(join(folder, 'history.json'), history.map((page) => JSON.stringify(page)).join(''));

  // The guide's set-up ends by setting the clock, which here is set already.
  const environment = setUp!.steps[0]!.script.replace(/^api \/v1\/sandbox.*$/m, '');
  const scripts = [environment, `cd '${folder}'`, openAccounts!.script, importHistory, `${createKey} > key`];
  await follow(
    scripts.map((script) => ({ script: `${script}\n` })),
    ledger,
  );
  return ledger.as(readFileSync(join(folder, 'key'), 'utf8').trim());
}

/** Each path must answer as it did, but for the fields that the page says are new. */
async function expectSameAnswers(client: Ledger['api'], account: string, paths: string[], renewed: string[]) {
  const lasting = (answer: object) =>
    JSON.parse(JSON.stringify(answer), (key, value) => (renewed.includes(key) ? undefined : value));
  for (const path of paths) {
    const before = await ask(old.api, `${path}${path.includes('?') ? '&' : '?'}account_id=${account}`);
    expect({ path, ...lasting(await ask(client, path)) }).toEqual({ path, ...lasting(before) });
  }
}

describe('after the move, the balance, the use of this month and past usage read as before', () => {
  it('for Recoup', async () => {
    const [credits, events] = [
      `/api/accounts/${recoupId}/credits`,
      `/api/admins/credits/events?account_id=${recoupId}&period=all`,
    ];
    const { remaining_credits } = await ask(old.api, credits);
    const account = { id: recoupId, name: 'Rae', email: 'rae@example.com', plan: 'pro', period_anchor: '2026-04-05' };
    const saved = await ask(old.api, events);
    const client = await moveIn('Recoup', '', [{ ...account, plan_credits_left: remaining_credits }], [saved]);

    expect(await ask(client, credits)).toMatchObject({ remaining_credits: 129, used_credits: 204, total_credits: 333 });
    await expectSameAnswers(client, recoupId, [credits], ['timestamp']);
    expect(await ask(client, events)).toEqual({
      ...saved,
      events: saved.events.map((event: object) => ({ ...event, id: expect.any(String) })),
    });
    for (const period of ['monthly', 'all']) {
      const rowOf = async (api: Ledger['api']) =>
        (await ask(api, `/api/admins/credits/rollup?period=${period}`)).rows.filter(
          (row: any) => row.account_id === recoupId,
        );
      expect(await rowOf(client)).toEqual([(await rowOf(old.api))[0]]);
    }
  });

  it('for Roughy', async () => {
    const pages = await Promise.all(
      [0, 5].map((at) => ask(old.api, `/v1/credits/history?account_id=roughy&limit=5&offset=${at}`)),
    );
    const client = await moveIn('Roughy', 'roughy', [{ external_id: 'roughy' }], pages);

    expect((await ask(client, '/v1/credits/balance')).balance).toBe(25);
    await expectSameAnswers(client, 'roughy', ['/v1/credits/history'], ['id', 'created_at']);
    const byMonth = '/v1/reports/usage?group_by=month&account=roughy';
    expect(await ask(client, byMonth)).toEqual(await ask(old.api, byMonth));
    const { data: entries } = await ask(client, '/v1/accounts/roughy/entries');
    expect(entries.map((entry: any) => entry.idempotency_key)).toEqual(
      pages.flatMap(({ items }) => items.map(({ id }: any) => id)),
    );
  });

  it('for agent.net.ai', async () => {
    const saved = (route: string) => ask(old.api, `/v1/credits/${route}?account_id=agentnet`);
    const [{ balance }, { data: user }] = [await saved('balance'), await saved('users/ann/balance')];
    const accounts = [
      {
        external_id: 'ann',
        organization: 'agentnet',
        monthly_limit: user.monthly_limit,
        rollover_enabled: user.rollover_enabled,
      },
      { external_id: 'agentnet', kind: 'organization', balance },
    ];
    const client = await moveIn('agent.net.ai', 'agentnet', accounts, [await saved('usage')]);

    expect((await ask(client, '/v1/credits/users/ann/balance')).data).toMatchObject({
      balance: 296,
      used_this_month: 204,
    });
    const routes = ['balance', 'users/ann/balance', 'summary', 'usage', 'usage?group_by=month'];
    await expectSameAnswers(
      client,
      'agentnet',
      routes.map((route) => `/v1/credits/${route}`),
      ['id', 'updated_at'],
    );
  });
});
