import { setTimeout as sleep } from 'node:timers/promises';
import { atOnce, openAccount, type TestAccount } from '../api/calls';
import { type Ledger, send, startLedger } from '../support';
import { createDice } from '../support/dice';
import { setting } from '../support/setting';

const CALLS = setting('PRICED_CALLS', 100_000);
const SEED = setting('PRICED_SEED', 1);
/** Each round has new rates, and one replica is killed in the middle of it. */
const ROUNDS = 5;
const ACCOUNTS = 50;
const CALLERS = 32;
const MAX_ATTEMPTS = 600;
const CREDITS = 1e12;
const PRICES = ['small', 'large', 'images'];
const ONE = 10n ** 12n;

type Rates = Record<string, { credits: number; per: number }>;

/** One request's worth of priced calls. It can be sent any number of times, and gives the ids of its entries. */
type Job = () => Promise<string[]>;

const dice = createDice(SEED);
const tally = { requests: 0, unanswered: 0, unavailable: 0, replayed: 0, belowOneCredit: 0 };
const owed = new Map<TestAccount, { cost: bigint; calls: number }>();
const rates = new Map<string, Rates>();
let replicas: Ledger[];
let accounts: TestAccount[];
let calls = 0;

beforeAll(async () => {
  const ledger = await startLedger();
  replicas = [ledger, await ledger.replica()];
  accounts = await atOnce(ACCOUNTS, () => openAccount(ledger, { credits: CREDITS }));
});
afterAll(() => replicas[0]!.stop());

function randomRates(): Rates {
  const perToken = () => ({ credits: dice.int(0, 900), per: dice.pick([1_000_000, 999_983, 3_000_000]) });
  return {
    input_tokens: perToken(),
    output_tokens: perToken(),
    pixels: { credits: dice.int(1, 9), per: dice.int(1, 70_000) },
    ...dice.sometimes(50, { cached_input_tokens: perToken() }),
    ...dice.sometimes(50, { calls: { credits: 1, per: dice.int(3, 300) } }),
    ...dice.sometimes(50, { tool_call_count: { credits: 1, per: 7 } }),
  } as Rates;
}

/** In 10^-12 credits, by fractions that share no code with the ledger. */
function costOf(rates: Rates, counts: Record<string, number>): bigint {
  let [numerator, denominator] = [0n, 1n];
  for (const [name, count] of Object.entries(counts)) {
    const rate = rates[name] ?? (name === 'cached_input_tokens' ? rates.input_tokens : undefined);
    if (!rate) continue;
    numerator = numerator * BigInt(rate.per) + BigInt(count) * BigInt(rate.credits) * denominator;
    denominator *= BigInt(rate.per);
  }
  return (numerator * ONE + denominator - 1n) / denominator;
}

/** A random call, whose cost is added to what its account owes. */
function randomCall() {
  const [account, price] = [dice.pick(accounts), dice.pick(PRICES)];
  const most = dice.pick([30, 1000, 200_000]);
  const [fresh, cached, output, tools] = [dice.int(0, most), dice.int(0, most), dice.int(0, most), dice.int(0, 2)];
  const pixels = price === 'images' ? dice.int(0, most) : 0;
  const counts = { cached_input_tokens: cached, output_tokens: output, tool_call_count: tools };

  const cost = costOf(rates.get(price)!, { ...counts, input_tokens: fresh, pixels, calls: 1 });
  const before = owed.get(account) ?? { cost: 0n, calls: 0 };
  owed.set(account, { cost: before.cost + cost, calls: before.calls + 1 });
  if (cost < ONE) tally.belowOneCredit++;
  const body = { price, ...counts, input_tokens: fresh + cached, quantities: { pixels } };
  return { account, key: `call-${calls++}`, body };
}

/** Sends a request to the replicas in turn until one takes it. */
async function post(path: string, body: object, key?: string): Promise<any> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const { url, adminKey } = replicas[tally.requests++ % 2]!;
    const headers = { 'x-api-key': adminKey, ...(key && { 'idempotency-key': key }) };
    const answer = await send(url, { method: 'POST', path, headers, body: JSON.stringify(body) }).catch(
      () => undefined,
    );
    if (!answer) {
      tally.unanswered++;
    } else {
      const results: any[] = answer.body.results ?? [{ ...answer, replayed: answer.headers['idempotent-replayed'] }];
      const refused = results.find(({ status }) => status !== 201);
      tally.replayed += results.filter(({ replayed }) => replayed).length;
      if (!refused) return answer.body;
      if (refused.status !== 503) throw new Error(`${path} answered ${JSON.stringify(answer.body)}`);
      tally.unavailable++;
    }
    await sleep(100);
  }
  throw new Error(`${path} did not get through`);
}

function randomJob(room: number): Job {
  const kind = dice.weighted([85, 'consumption'], [10, 'hold'], [5, 'batch']);
  if (kind === 'batch') {
    const items = Array.from({ length: Math.min(room, dice.int(1, 60)) }, randomCall).map(({ account, key, body }) => ({
      type: 'consume',
      account: account.id,
      idempotency_key: key,
      ...body,
    }));
    return async () => (await post('/v1/batch', { items })).results.map(({ entry }: any) => entry.id);
  }

  const { account, key, body } = randomCall();
  if (kind === 'consumption') return async () => [(await post(`${account.path}/consumptions`, body, key)).id];
  const estimate = { price: body.price, output_tokens: dice.int(0, 100_000) };
  return async () => {
    const hold = await post(`${account.path}/holds`, estimate, `hold-${key}`);
    return [(await post(`${account.path}/holds/${hold.id}/capture`, body, key)).id];
  };
}

/** Also sends some jobs to both replicas at once, and keeps some to be sent again once the rates have changed. */
function withRetries(job: Job, later: (() => Promise<void>)[]): () => Promise<void> {
  const [raced, repeated] = [dice.chance(5), dice.chance(5)];
  let ids: string[] | undefined;
  if (repeated) later.push(async () => expect(await job()).toEqual(ids));
  return async () => {
    const answers = await Promise.all(raced ? [job(), job()] : [job()]);
    ids = answers[0];
    if (raced) expect(answers[1]).toEqual(ids);
  };
}

async function runAll(steps: (() => Promise<void>)[]): Promise<void> {
  const queue = steps.values();
  await atOnce(CALLERS, async () => {
    for (const step of queue) await step();
  });
}

async function replaceReplica(): Promise<void> {
  await replicas[1]!.stop('SIGKILL');
  replicas[1] = await replicas[0]!.replica();
}

it(`charges each account the exact sum of ${CALLS} priced calls, rounded down once (seed ${SEED})`, async () => {
  let late: (() => Promise<void>)[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    for (const price of PRICES) {
      rates.set(price, randomRates());
      await replicas[round % 2]!.api.put(`/v1/prices/${price}`)
        .send({ rates: rates.get(price) })
        .expect(200);
    }
    const steps = late;
    late = [];
    const end = Math.round((CALLS * round) / ROUNDS);
    while (calls < end) steps.push(withRetries(randomJob(end - calls), late));
    steps.splice(Math.floor(steps.length / 2), 0, replaceReplica);
    await runAll(steps);
  }
  await runAll(late);

  const stored = await replicas[0]!.sql(
    `SELECT account_id, count(*)::int AS calls FROM events WHERE type = 'consume' GROUP BY account_id`,
  );
  let charged = 0n;
  for (const [account, { cost, calls }] of owed) {
    const fraction = `0.${String(cost % ONE).padStart(12, '0')}`.replace(/\.?0+$/, '');
    expect(await account.read('balance')).toMatchObject({ balance: CREDITS - Number(cost / ONE), held: 0, fraction });
    expect(stored).toContainEqual({ account_id: account.id, calls });
    charged += cost / ONE;
  }
  expect(await replicas[0]!.cli(['verify'])).toMatchObject({ code: 0 });
  expect(Math.min(tally.unanswered, tally.replayed, tally.belowOneCredit)).toBeGreaterThan(0);
  console.log({ calls, accounts: owed.size, charged, kills: ROUNDS, ...tally });
}, 3_600_000);
