import { eventually, type Ledger, type Receiver, startLedger, startReceiver } from '../support';
import { createDice, type Dice } from '../support/dice';
import { type Books, watchBooks } from './books';
import { createFuzzer } from './fuzzer';
import { readOperations } from './operations';
import { SCALE, SEED } from './settings';
import { anyValue, mutateBytes } from './values';
import { populate, type World } from './world';

const FORGERIES = 20 * SCALE;
/** What passes for a cursor's part and lies at the edge of its column. */
const EDGES = [
  0,
  2 ** 31,
  2 ** 53 - 1,
  '0',
  '9'.repeat(40),
  '',
  null,
  '0001-01-01',
  '9999-12-31',
  '0001-01-01T00:00:00.000Z',
  '9999-12-31T23:59:59.999Z',
];

let ledger: Ledger;
let receiver: Receiver;
let world: World;
let books: Books;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
  receiver = await startReceiver();
  world = await populate(ledger, receiver, '2026-05-31T12:00:00.000Z');
  await world.pool.book('consumptions', { amount: 1, occurred_at: '2026-01-01T00:00:00Z' });
  await world.pool.book('topups', { amount: 1 });
  for (const labels of [{ feature: 'chat' }, { team: 'red' }]) {
    await world.pool.book('consumptions', { amount: 0, conversation_id: 'talk', labels });
  }
  for (const user of world.users) await user.book('consumptions', { amount: await user.balance() });
  books = await watchBooks(ledger);
});
afterAll(async () => {
  await books.close();
  await ledger.stop();
  await receiver.close();
});

/** Every list of the document that takes a cursor, in each of its orders and groupings. */
async function listsWithCursors(): Promise<string[]> {
  const operations = await readOperations(ledger);
  const needed: Record<string, string> = {
    account_id: world.pool.id,
    payment_id: world.payment,
    conversation_id: 'talk',
  };
  return operations
    .filter(({ parameters }) => parameters.some(({ name }) => name === 'cursor'))
    .flatMap(({ path, parameters }) => {
      const filled = path.replace('{account}', world.pool.id).replace('{id}', world.ids.webhooks[1]!);
      const own = parameters.map(({ name }) => (needed[name] ? `&${name}=${needed[name]}` : '')).join('');
      const choice = parameters.find(({ name }) => name === 'group_by' || name === 'order');
      const choices = (choice?.schema.oneOf?.[0] ?? choice?.schema)?.enum;
      const variants: string[] = choices?.map((value: string) => `&${choice!.name}=${value}`) ?? [];
      if (path === '/v1/reports/usage') variants.push('&group_by=label:feature&order=cost');
      return ['', ...variants].map((variant) => `${filled}?limit=1${own}${variant}`);
    });
}

/** Most cursors are a JSON array in base64url, which is forged part by part. Any other counts as one part. */
function forgeries(dice: Dice, cursor: string, others: string[]): string[] {
  const json = Buffer.from(cursor, 'base64url');
  const parts: unknown[] | undefined = json.toString().startsWith('["') ? JSON.parse(json.toString()) : undefined;
  const withPart = (index: number, value: unknown) =>
    parts
      ? Buffer.from(JSON.stringify(parts.with(index, value))).toString('base64url')
      : JSON.stringify(value).replaceAll('"', '');
  const forge = () =>
    dice.weighted(
      [4, () => withPart(dice.int(0, (parts?.length ?? 1) - 1), anyValue(dice))],
      [3, () => mutateBytes(dice, json, ['9', '-', '"', ',0', '\\u0000', '\\ud800', '[']).toString('base64url')],
      [1, () => mutateBytes(dice, Buffer.from(cursor), ['0', '=', '-']).toString()],
      [2, () => dice.pick(others)],
    )();
  const atEdges = (parts?.slice(1) ?? [cursor]).flatMap((_, index) => EDGES.map((edge) => withPart(index + 1, edge)));
  return [cursor, ...atEdges, ...Array.from({ length: FORGERIES }, forge)];
}

it(`no cursor, damaged, forged or from another list, fails the server (seed ${SEED})`, async () => {
  const dice = createDice(SEED);
  const { attempt, findings } = createFuzzer(ledger, books);
  const real = new Map<string, string>();
  for (const list of await listsWithCursors()) {
    await eventually(async () => {
      const { body } = await ledger.api.get(list).expect(200);
      const cursor = (body.meta ?? body).next_cursor;
      expect({ list, cursor }).toEqual({ list, cursor: expect.any(String) });
      real.set(list, cursor);
    });
  }

  const statuses = new Set<number>();
  for (const [list, cursor] of real) {
    for (const forged of forgeries(dice, cursor, [...real.values()])) {
      const path = `${list}&cursor=${encodeURIComponent(forged.toWellFormed())}`;
      statuses.add((await attempt({ method: 'GET', path, headers: { 'x-api-key': ledger.adminKey } })).status);
    }
  }

  expect(findings).toEqual([]);
  expect([...statuses].sort()).toEqual([200, 400]);
  expect(await books.changed()).toBe(false);
});
