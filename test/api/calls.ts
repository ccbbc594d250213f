import { randomUUID } from 'node:crypto';
import type { Response } from 'supertest';
import type { Ledger } from '../support';

export type TestAccount = Awaited<ReturnType<typeof openAccount>>;

/** A new account with a name of its own, and shorthands for the routes under it. */
export async function openAccount(ledger: Ledger, { credits = 0, ...fields }: Record<string, any> = {}) {
  const request = { external_id: `account-${randomUUID().slice(0, 8)}`, ...fields };
  const { body } = await ledger.api.post('/v1/accounts').send(request).expect(201);
  const path = `/v1/accounts/${body.id}`;
  const read = async (route: string) => (await ledger.api.get(`${path}/${route}`).expect(200)).body;

  const account = {
    id: body.id as string,
    name: body.external_id as string,
    path,
    read,
    post(route: string, command?: object, idempotencyKey?: string) {
      const post = ledger.api.post(`${path}/${route}`).send(command);
      return idempotencyKey === undefined ? post : post.set('Idempotency-Key', idempotencyKey);
    },
    /** Posts a command that must succeed, and returns what it made. */
    book: async (route: string, command?: object): Promise<any> =>
      (await account.post(route, command).expect(201)).body,
    patch: (changes: object) => ledger.api.patch(path).send(changes),
    balance: async (): Promise<number> => (await read('balance')).balance,
    entries: async (): Promise<any[]> => (await read('entries?order=asc&limit=1000')).data,
    history: async () => (await account.entries()).map(({ type, delta }): string => `${type} ${delta}`),
  };
  if (credits > 0) await account.book('topups', { amount: credits });
  return account;
}

export async function createKey(ledger: Ledger, scopes: string[], fields: object = {}) {
  const request = { name: 'test', scopes, ...fields };
  const { body } = await ledger.api.post('/v1/keys').send(request).expect(201);
  return { id: body.id as string, secret: body.secret as string, api: ledger.as(body.secret) };
}

/** An assertion for `.expect()`: the answer is this problem, in full. */
export function problem(status: number, code: string, members: object = {}) {
  return ({ status: actual, type, body }: Response) => {
    const text = expect.stringMatching(/./);
    expect({ status: actual, type, body }).toMatchObject({
      status,
      type: 'application/problem+json',
      body: { type: text, title: text, detail: text, status, code, ...members },
    });
  };
}

export function invalid(...fields: string[]) {
  return problem(400, 'validation_failed', { errors: fields.map((field) => ({ field, message: expect.any(String) })) });
}

/** Sends commands for one account as a batch, so that they share a transaction, and returns their results. */
export async function inOneBatch(ledger: Ledger, account: TestAccount, items: object[], api = ledger.api) {
  const addressed = items.map((item) => ({ account: account.id, idempotency_key: randomUUID(), ...item }));
  return (await api.post('/v1/batch').send({ items: addressed }).expect(200)).body.results as any[];
}

export function postCloudEvent(ledger: Ledger, account: TestAccount, data: object, api = ledger.api) {
  const event = { specversion: '1.0', id: randomUUID(), source: '/meter', type: 'usage', subject: account.id, data };
  return api.post('/v1/events').type('application/cloudevents+json').send(JSON.stringify(event));
}

/** Runs requests that must leave no event on the account. */
export async function expectNothingWritten(ledger: Ledger, account: TestAccount, requests: () => PromiseLike<unknown>) {
  const count = () => ledger.sql('SELECT count(*) FROM events WHERE account_id = $1', [account.id]);
  const before = await count();
  await requests();
  expect(await count()).toEqual(before);
}

export function atOnce<T>(count: number, send: (index: number) => PromiseLike<T>): Promise<T[]> {
  return Promise.all(Array.from({ length: count }, (_, index) => send(index)));
}

/** How many answers had each status. */
export function tally(answers: { status: number }[]): Record<number, number> {
  const counts: Record<number, number> = {};
  for (const { status } of answers) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

/** Every row of a list, calling `between` after each page. */
export async function readAllPages(ledger: Ledger, path: string, query: object, between?: () => Promise<unknown>) {
  const rows: any[] = [];
  let cursor: string | null | undefined;
  while (cursor !== null) {
    const page: Response = await ledger.api
      .get(path)
      .query({ ...query, cursor })
      .expect(200);
    rows.push(...page.body.data);
    cursor = page.body.next_cursor;
    await between?.();
  }
  return rows;
}
