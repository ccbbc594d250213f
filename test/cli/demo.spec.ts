import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { createDatabase, eventually, runSql, scratchDir, spawnCli } from '../support';

const DAY = 86_400_000;

describe('credit-ledger demo', () => {
  const cwd = scratchDir();
  const temporary = scratchDir();
  const startedAt = Date.now();
  let ownDatabase: string;
  let demo: ReturnType<typeof spawnCli>;
  let key: string;
  let get: (path: string) => Promise<any>;

  beforeAll(async () => {
    ownDatabase = await createDatabase({ empty: true });
    const env = { PORT: '0', TMPDIR: temporary, DATABASE_URL: ownDatabase, LEDGER_DATA_DIR: join(cwd, 'mine') };
    demo = spawnCli(['demo'], { cwd, env });
    await eventually(() => expect(demo.output.stdout + demo.output.stderr).toContain('clock stands still'), 110_000);

    const url = /listening on (\S+)/.exec(demo.output.stdout)![1]!;
    key = readFileSync(/Admin key +cat (\S+)/.exec(demo.output.stdout)![1]!, 'utf8').trim();
    get = async (path) => (await supertest(url).get(path).auth(key, { type: 'bearer' }).expect(200)).body;
  }, 120_000);
  afterAll(async () => {
    demo.child.kill();
    await demo.exited;
  });

  it('says where to look, and keeps the key off the screen', () => {
    expect(demo.output.stdout).toMatch(/\/console\n.*\/docs\n/);
    expect(demo.output.stdout).not.toContain(key);
    expect(demo.output.stderr).toBe('');
  });

  it('has 90 days of usage that end now', async () => {
    const { data: days } = await get('/v1/reports/usage?group_by=day');
    expect(days).toHaveLength(90);
    expect(Math.abs(Date.parse(days.at(-1).key) - startedAt)).toBeLessThan(DAY);
    const { data: models } = await get('/v1/reports/usage?group_by=model');
    expect(models.filter(({ key }: any) => key !== null)).toHaveLength(4);
  });

  it('has labels to group by, and earns a margin on each feature', async () => {
    expect((await get('/v1/reports/labels')).data).toEqual([{ key: 'feature' }, { key: 'plan' }]);
    const { data: features } = await get('/v1/reports/usage?group_by=label:feature');
    expect(features.filter(({ key, margin }: any) => key !== null && Number(margin) > 0)).toHaveLength(4);
  });

  it('has moved credits in every way', async () => {
    const { ledger_accounts } = await get('/v1/reports/trial-balance');
    const used = ledger_accounts
      .filter(({ debits, credits }: any) => debits + credits > 0)
      .map(({ name }: any) => name);
    const issued = ['daily', 'plan', 'promotional', 'purchased', 'replenish', 'subscription'].map(
      (kind) => `issued:${kind}`,
    );
    expect(used.sort()).toEqual(['adjustments', 'consumed', 'expired', ...issued, 'refunded', 'reversed', 'wallets']);
  });

  it('has an organization with refills, members and an open hold', async () => {
    const { data: topups } = await get('/v1/accounts/acme/entries?type=topup');
    expect(topups.filter(({ category }: any) => category === 'plan').length).toBeGreaterThanOrEqual(3);
    expect((await get('/v1/accounts/acme/members')).data).toHaveLength(6);
    expect((await get('/v1/accounts/acme/balance')).held).toBeGreaterThan(0);
  });

  it('charges every call by a price, under daily limits', async () => {
    const { data: prices } = await get('/v1/prices');
    const { data: usage } = await get('/v1/reports/usage?group_by=price');
    expect(usage.map(({ key }: any) => key).sort()).toEqual(prices.map(({ name }: any) => name).sort());
    expect(prices).toContainEqual(expect.objectContaining({ version: 2 }));
    expect(await get('/v1/accounts/acme')).toMatchObject({ daily_limit: 9000 });
    expect((await get('/v1/keys')).data).toMatchObject([{ member_id: (await get('/v1/accounts/acme-support')).id }]);
    expect((await get('/v1/accounts/acme/members')).data).toContainEqual(
      expect.objectContaining({ daily_limit: 1000 }),
    );
  });

  it('has a chargeback, a closed account, a pending plan and a grant with a longer life', async () => {
    expect((await get('/v1/accounts/mock-turtle-games')).status).toBe('frozen');
    expect((await get('/v1/accounts/mock-turtle-games/balance')).balance).toBeLessThan(0);
    expect((await get('/v1/accounts/mock-turtle-games/entries?type=consume')).data[0].overdraw).toBe(true);
    expect((await get('/v1/accounts/stand-in-staffing')).status).toBe('closed');
    expect((await get('/v1/accounts/placeholder-press')).pending_plan).toMatchObject({ plan: 'starter' });
    const { data: grants } = await get('/v1/accounts/what-if-analytics/grants');
    const welcome = grants.find(({ category }: any) => category === 'promotional');
    expect(Date.parse(welcome.expires_at) - startedAt).toBeGreaterThan(50 * DAY);
  });

  it('has a job that took two top-ups at once, and an upgrade that started a new period', async () => {
    const { data: entries } = await get('/v1/accounts/lorem-ipsum-legal/entries?order=asc&limit=1000');
    const job = entries.findIndex(({ price }: any) => price === 'transcription');
    expect(entries.slice(job - 2, job)).toMatchObject([{ category: 'replenish' }, { category: 'replenish' }]);
    const { plan, period_anchor, created_at } = await get('/v1/accounts/unreal-estates');
    expect(plan).toBe('pro');
    expect(Date.parse(period_anchor) - Date.parse(created_at)).toBeGreaterThan(10 * DAY);
  });

  it('has a free daily tier, a year paid in advance and an estimated charge', async () => {
    expect((await get('/v1/accounts/nowhere-travel/balance')).daily).toMatchObject({ credits: 150 });
    expect((await get('/v1/accounts/pretend-robotics/balance')).scheduled).toBe(11 * 8000);
    const { data: entries } = await get('/v1/accounts/imaginary-freight/entries?type=consume');
    expect(entries.filter(({ estimated }: any) => estimated)).toMatchObject([{ actor: 'system' }]);
  });

  it('has revenue in three currencies, with every figure of the roll-forward', async () => {
    const { data: months } = await get('/v1/reports/revenue');
    expect(new Set(months.map(({ currency }: any) => currency))).toEqual(new Set(['EUR', 'JPY', 'USD']));
    const figures = ['opening', 'paid', 'earned', 'expired', 'reversed', 'adjusted', 'closing'];
    expect(figures.filter((figure) => months.some((month: any) => month[figure] > 0))).toEqual(figures);
  });

  it("leaves nothing behind, and nothing in the user's own database or folder", async () => {
    demo.child.kill('SIGINT');
    expect((await demo.exited).code).toBe(0);
    expect(readdirSync(temporary)).toEqual([]);
    expect(readdirSync(cwd)).toEqual([]);
    expect(await runSql(ownDatabase, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
  });
});
