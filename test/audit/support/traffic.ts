import { randomUUID } from 'node:crypto';
import type { Ledger } from '../../support';

export async function openFunded({ api }: Ledger, external_id: string, amount = 1_000_000): Promise<string> {
  const { body } = await api.post('/v1/accounts').send({ external_id }).expect(201);
  await api.post(`/v1/accounts/${body.id}/topups`).send({ amount }).expect(201);
  return body.id;
}

export async function consumeMany({ api }: Ledger, account: string, count: number): Promise<void> {
  for (let left = count; left > 0; left -= 1000) {
    const items = Array.from({ length: Math.min(left, 1000) }, () => ({
      type: 'consume',
      account,
      amount: 1,
      idempotency_key: randomUUID(),
    }));
    const { body } = await api.post('/v1/batch').set('Prefer', 'return=minimal').send({ items }).expect(200);
    expect(body.results.filter((result: any) => result.status !== 201)).toEqual([]);
  }
}

/** Consumes one credit after another on each account for as long as `work` runs, and returns every answer. */
export async function whileConsuming<T>({ api }: Ledger, accounts: string[], work: () => Promise<T>) {
  let working = true;
  const answers: { account: string; status: number }[] = [];
  const callers = accounts.map(async (account) => {
    do {
      const { status } = await api.post(`/v1/accounts/${account}/consumptions`).send({ amount: 1, model: 'live' });
      answers.push({ account, status });
    } while (working);
  });
  try {
    return { result: await work(), answers };
  } finally {
    working = false;
    await Promise.all(callers);
  }
}
