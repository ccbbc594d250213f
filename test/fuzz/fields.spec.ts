import { type Ledger, type Receiver, startLedger, startReceiver } from '../support';
import { createDice } from '../support/dice';
import { type Books, watchBooks } from './books';
import { createFuzzer } from './fuzzer';
import { nameOf, type Operation, readOperations } from './operations';
import { requestWith } from './requests';
import { SCALE, SEED } from './settings';
import { populate, restock } from './world';

const TRIES = 40;
const SPOILT_COPIES = 2 * SCALE;

let ledger: Ledger;
let receiver: Receiver;
let books: Books;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
  receiver = await startReceiver();
  books = await watchBooks(ledger);
});
afterAll(async () => {
  await books.close();
  await ledger.stop();
  await receiver.close();
});

/** Cursors have a test of their own, and the clock must stand still. */
function fieldsOf({ path, parameters, requestBody }: Operation): string[] {
  if (path === '/v1/sandbox/clock') return [];
  const inQuery = parameters.filter(({ name, in: place }) => place === 'query' && name !== 'cursor');
  const [body, ...otherBodies] = Object.values(requestBody?.content ?? {});
  const inBody = otherBodies.length === 0 ? Object.keys(body?.schema.properties ?? {}) : [];
  return [...inQuery.map(({ name }) => name), ...inBody];
}

it(`every field of the document is accepted, and no bad value in it fails the server (seed ${SEED})`, async () => {
  const dice = createDice(SEED);
  const world = await populate(ledger, receiver, '2026-05-31T12:00:00.000Z');
  const { attempt, findings } = createFuzzer(ledger, books);
  await books.changed();

  /** A bad value proves most in a request that is otherwise known to get through. */
  async function findAccepted(operation: Operation, field: string) {
    for (let left = TRIES; left > 0; left--) {
      const request = requestWith(dice, world, operation, ledger.adminKey, field);
      const { status } = await attempt(request.call);
      if (status < 300) return request;
      if (status === 400 || left % 3 > 0) continue;
      await restock(ledger, world);
      await books.changed();
    }
    return undefined;
  }

  const neverAccepted: string[] = [];
  for (const operation of await readOperations(ledger)) {
    for (const field of fieldsOf(operation)) {
      const request = await findAccepted(operation, field);
      if (!request) neverAccepted.push(`${field} in ${nameOf(operation)}`);
      else for (let left = SPOILT_COPIES; left > 0; left--) await attempt(request.spoilt());
    }
  }

  expect({ findings, neverAccepted }).toEqual({ findings: [], neverAccepted: [] });
  expect(await ledger.cli(['verify'])).toMatchObject({ code: 0 });
});
