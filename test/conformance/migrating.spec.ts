import { randomUUID } from 'node:crypto';
import { openAccount } from '../api/calls';
import { type Ledger, startLedger } from '../support';
import { openOrganization, type TestOrganization } from './organization';

let ledger: Ledger;
let old: TestOrganization;
let user: string;

const get = async (path: string) => (await ledger.api.get(path).expect(200)).body;
const withoutIds = (rows: any[]) => rows.map((row) => ({ ...row, id: undefined }));

async function importSaved(stdin: string, options: string) {
  expect(await ledger.cli(['import', '-', ...options.split(' ')], { stdin })).toMatchObject({ code: 0 });
}

beforeAll(async () => {
  ledger = await startLedger();
  old = await openOrganization(ledger, { credits: 500 });
  user = (await old.addMember()).name;
  const usage = { member: user, agent_id: 'scout', model: 'Smart', description: 'A question', input_tokens: 12 };
  await old.book('consumptions', { amount: 30, occurred_at: '2025-01-02T03:04:05Z', ...usage });
  await old.book('consumptions', { amount: 7, occurred_at: '2025-01-03T00:00:00.250Z' });
});
afterAll(() => ledger.stop());

describe('a saved answer, imported as the guide says', () => {
  it("gives Roughy's balance, from several pages, and keeps the old ids", async () => {
    const pages = [await old.ask('history', { limit: 2 }), await old.ask('history', { offset: 2 })];
    await importSaved(pages.map((page) => JSON.stringify(page)).join(''), '--account studio --create-accounts');

    expect((await get('/v1/credits/balance?account_id=studio')).balance).toBe(463);
    const { data } = await get('/v1/accounts/studio/entries');
    expect(data.map((entry: any) => entry.idempotency_key)).toEqual(
      pages.flatMap(({ items }) => items.map(({ id }: any) => id)),
    );
  });

  it("gives Recoup's events again", async () => {
    const id = randomUUID();
    const events = (account: string) => get(`/api/admins/credits/events?period=all&account_id=${account}`);
    const saved = JSON.stringify(await events(old.id)).replaceAll(old.id, id);
    await importSaved(saved, '--create-accounts --opening-balance 100');

    expect(withoutIds((await events(id)).events)).toEqual(withoutIds(JSON.parse(saved).events));
  });

  it("gives agent.net.ai's usage again", async () => {
    const saved = await old.ask('usage');
    const org = await openAccount(ledger, { kind: 'organization' });
    await ledger.api.put(`${org.path}/members/${user}`).send({}).expect(200);
    await importSaved(JSON.stringify(saved), `--account ${org.name} --map member=user_id --opening-balance 100`);

    const { data, meta } = await get(`/v1/credits/usage?account_id=${org.name}`);
    expect([withoutIds(data), meta]).toEqual([withoutIds(saved.data), saved.meta]);
  });
});
