import { ACCOUNTS, anyAccount, anyBatch, BATCH, BUSY, open, pick } from './data';
import { compareReads, measurePaths, type Reads } from './reads';
import { heading, latency, row, spread, throughput, whole } from './report';
import type { Service } from './service';
import { inTurns } from './turns';
import { load, LOADS, WRITTEN } from './writes';

const MONTH = 30 * 86_400_000;
const [SMALL, LARGE] = [100_000, 1_000_000];
const CALLS_A_CONVERSATION = 10;

const USAGE = `/v1/reports/usage?from=${new Date(Date.now() - MONTH).toISOString().slice(0, 10)}`;
const ENTRIES = `/v1/accounts/${BUSY}/entries`;

const twoLabels = (): object => ({ feature: `feature-${pick(8)}`, plan: `plan-${pick(3)}` });

/** Consumptions over the last 30 days, each with a request id as a label and as its key. `BUSY` has every tenth conversation. */
function addCalls(service: Service, from: number, to: number): Promise<void> {
  const start = Date.now() - MONTH;
  const call = (n: number): object => {
    const conversation = Math.floor(n / CALLS_A_CONVERSATION);
    return {
      account: conversation % 10 === 0 ? BUSY : `account-${conversation % ACCOUNTS}`,
      idempotency_key: `request-${n}`,
      conversation_id: `conversation-${conversation}`,
      cost: `${pick(5)}.${pick(10_000)}`,
      model: `model-${pick(3)}`,
      labels: { feature: `feature-${pick(8)}`, request: `request-${n}` },
      occurred_at: new Date(start + (MONTH * (n - from)) / (to - from)).toISOString(),
    };
  };
  return service.repeat((to - from) / BATCH, 4, (on, batch) =>
    service.consumeAll(
      on,
      Array.from({ length: BATCH }, (_, n) => call(from + batch * BATCH + n)),
    ),
  );
}

async function measureReads(service: Service, events: number): Promise<[flat: Reads, growing: Reads]> {
  const conversation = (): number => 10 * pick(events / CALLS_A_CONVERSATION / 10);
  const request = (): string => `request-${conversation() * CALLS_A_CONVERSATION}`;
  const flat = await measurePaths(service, {
    "a month's usage by label, one account": `${USAGE}&group_by=label:feature&account=${BUSY}`,
    "a month's usage by label, all accounts": `${USAGE}&group_by=label:feature`,
    'the usage of one request id': () => `${USAGE}&label=request:${request()}`,
    "an account's labels": `/v1/reports/labels?account=${BUSY}`,
    'an entry by its idempotency key': () => `${ENTRIES}?idempotency_key=${request()}`,
    'a conversation in one account': () => `${ENTRIES}?conversation_id=conversation-${conversation()}`,
    'a conversation in any account': () => `/v1/entries?conversation_id=conversation-${conversation()}`,
  });
  const growing = await measurePaths(service, {
    'a page by request id, one account': `${USAGE}&group_by=label:request&account=${BUSY}`,
    'a page by request id, all accounts': `${USAGE}&group_by=label:request`,
  });
  return [flat, growing];
}

export async function measureLabels(service: Service): Promise<void> {
  await service.repeat(1, 1, (on) => open(on, BUSY));
  await addCalls(service, 0, SMALL);
  const [small] = await measureReads(service, SMALL);
  await addCalls(service, SMALL, LARGE);
  const [large, byRequest] = await measureReads(service, LARGE);
  heading(`Labels and finding a charge, at ${whole(SMALL)} events, then at ${whole(LARGE)}`);
  compareReads(small, large);
  for (const [work, figures] of byRequest) row(`${work}, at the large size`, latency(figures));

  heading('Consumptions with two labels, against plain ones');
  for (const [labelled, plain] of [
    [
      load('single consumptions', 64, (to, on) => to.consume(on, anyAccount(WRITTEN), { labels: twoLabels() })),
      LOADS.singles,
    ],
    [
      load('batches', 4, (to, on) =>
        to.consumeAll(
          on,
          anyBatch({ amount: 3 }, WRITTEN).map((item) => ({ ...item, labels: twoLabels() })),
        ),
      ),
      LOADS.batches,
    ],
  ] as const) {
    const found = await inTurns(labelled.on(service), plain.on(service));
    row(labelled.work, `${throughput(found.ours)}, against ${whole(found.theirs.perSecond)}`, spread(found));
  }
}
