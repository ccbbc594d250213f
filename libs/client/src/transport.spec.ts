import { inspect } from 'node:util';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { ConnectionError, LedgerClient, LedgerError, type ClientOptions } from './index';
import { parseJson } from './json';
import { retryAfterMs } from './retry';

type Step = (response: ServerResponse, body: any) => void;

let script: Step[];
let seen: { request: IncomingMessage; body: any; at: number }[];

const server = createServer(async (request, response) => {
  const body = JSON.parse((await text(request)) || 'null');
  seen.push({ request, body, at: performance.now() });
  (script.length > 1 ? script.shift() : script[0])?.(response, body);
});
const answer =
  (status: number, body: unknown = {}, headers = {}): Step =>
  (response) =>
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
const drop: Step = (response) => response.destroy();
const hang: Step = () => undefined;
const keysSeen = () => seen.map(({ request }) => request.headers['idempotency-key']);

function ledgerThat(steps: Step[], options: Partial<ClientOptions> = {}) {
  [script, seen] = [steps, []];
  return new LedgerClient({
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    apiKey: 'sk_test',
    ...options,
  });
}

beforeAll(() => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve)));
afterAll(() => {
  server.closeAllConnections();
  return new Promise((resolve) => server.close(resolve));
});

it('retries a command with the key it made, and makes another for the next', async () => {
  const ledger = ledgerThat([drop, answer(503), answer(201, { id: 'e' })]);
  expect(await ledger.consume('a', { amount: 1 })).toEqual({ id: 'e' });
  await ledger.consume('a', { amount: 1 });
  const [key, , , next] = keysSeen();
  expect(keysSeen()).toEqual([expect.stringMatching(/^[0-9a-f]{32}$/), key, key, next]);
  expect(next).not.toBe(key);
});

it('gives up after its retries, with the key to go on with', async () => {
  const error = await ledgerThat([drop], { retries: 1 })
    .consume('a', { amount: 1 })
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConnectionError);
  expect(keysSeen()).toEqual([error.idempotencyKey, error.idempotencyKey]);
});

it('goes on past its retries for the time that it is given, and no longer', async () => {
  const patient = { retries: 0, retryForMs: 60_000 };
  expect(await ledgerThat([drop, answer(503), answer(201)], patient).consume('a', { amount: 1 })).toEqual({});
  expect(keysSeen()).toEqual(Array(3).fill(keysSeen()[0]));

  const items = [503, 201].map((status) => answer(200, { results: [{ status }] }));
  const batch = ledgerThat(items, patient).batch([{ type: 'consume', account: 'a', amount: 1 }]);
  expect(await batch).toEqual([{ status: 201 }]);

  const started = performance.now();
  await expect(ledgerThat([answer(503)], { retries: 0, retryForMs: 150 }).balance('a')).rejects.toThrow(LedgerError);
  expect(performance.now() - started).toBeGreaterThanOrEqual(150);
});

it('stops waiting for an answer that does not come', async () => {
  await expect(ledgerThat([hang], { timeoutMs: 50, retries: 0 }).balance('a')).rejects.toThrow('no answer in 50 ms');
});

it.each([
  ['a lost connection', drop],
  ['a 503', answer(503)],
])('does not repeat a request for a key that has no idempotency key after %s', async (_, step) => {
  const body = { name: 'n', scopes: ['audit' as const] };
  await expect(ledgerThat([step]).request('POST', '/v1/keys', { body })).rejects.toThrow();
  expect(seen).toHaveLength(1);
});

it('does not retry a refusal', async () => {
  await expect(ledgerThat([answer(409)]).consume('a', { amount: 1 })).rejects.toMatchObject({ status: 409 });
  expect(seen).toHaveLength(1);
});

it('waits as long as Retry-After asks, and then retries any call that was rate-limited', async () => {
  await ledgerThat([answer(429, {}, { 'retry-after': '1' }), answer(201)]).accounts.create({});
  expect(seen[1]!.at - seen[0]!.at).toBeGreaterThanOrEqual(1000);
  expect(retryAfterMs(new Date(Date.now() + 60_000).toUTCString())).toBeGreaterThan(30_000);
});

it('throws a Retry-After that is too long to wait for', async () => {
  const ledger = ledgerThat([answer(503, {}, { 'retry-after': '3600' })]);
  await expect(ledger.balance('a')).rejects.toMatchObject({ status: 503, retryAfterMs: 3_600_000 });
});

it('stops at once when its signal is aborted', async () => {
  const controller = new AbortController();
  const ledger = ledgerThat([() => controller.abort(new Error('enough'))]);
  await expect(ledger.balance('a', { signal: controller.signal })).rejects.toThrow('enough');
  expect(seen).toHaveLength(1);
});

it('takes neither a redirect nor a web page for success', async () => {
  await expect(ledgerThat([answer(302, {}, { location: '/elsewhere' })]).balance('a')).rejects.toMatchObject({
    status: 302,
  });
  const page = answer(200, 'Sign in', { 'content-type': 'text/html' });
  await expect(ledgerThat([page]).consume('a', { amount: 1 })).rejects.toBeInstanceOf(LedgerError);
});

it('sends again only the items of a batch that were answered 503, in their order and with their keys', async () => {
  const results =
    (stuck?: string): Step =>
    (response, body) =>
      answer(200, {
        results: body.items.map((item: any) => ({ status: item.account === stuck ? 503 : 201, id: item.amount })),
      })(response, body);
  const ledger = ledgerThat([results('b'), results()]);
  const outcome = await ledger.batch(['b', 'a', 'b'].map((account, amount) => ({ type: 'consume', account, amount })));
  expect(outcome).toEqual([0, 1, 2].map((id) => ({ status: 201, id })));
  expect(seen[1]?.body.items).toEqual([seen[0]?.body.items[0], seen[0]?.body.items[2]]);
});

it('sends nothing that the ledger would misread', async () => {
  const ledger = ledgerThat([answer(201)]);
  await expect(ledger.refund('a', { entry_id: 'e', amount: NaN })).rejects.toThrow('amount is NaN');
  await expect(ledger.accounts.get('..')).rejects.toThrow('cannot be ".."');
  await expect(ledger.accounts.create({}, { idempotencyKey: 'k' })).rejects.toThrow('takes no idempotency key');
  expect(seen).toEqual([]);
});

it('does not repeat a malformed API key', () => {
  expect(() => ledgerThat([], { apiKey: 'sk_secret\n' })).toThrow(/^apiKey must be an API key, such as sk_…$/);
});

it('reads integers past 2^53 as bigints, and leaves all else alone', () => {
  const json = String.raw`{"big":[9007199254740993,-18000000000000001],"safe":9007199254740991,"text":"\"9007199254740993\\","real":0.1234567890123456}`;
  expect(parseJson(json)).toEqual({
    big: [9007199254740993n, -18000000000000001n],
    safe: 9007199254740991,
    text: '"9007199254740993\\',
    real: 0.1234567890123456,
  });
});

it.each(['9007199254740993', '[9007199254740993]', '[1,9007199254740993]', '{"a": \n-9007199254740993}'])(
  'keeps every digit wherever the number stands: %j',
  (text) => expect(inspect(parseJson(text))).toContain('9007199254740993n'),
);
