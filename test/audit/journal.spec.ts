import { Client } from 'pg';
import { eventually, type Ledger, onEveryNode, startLedger } from '../support';
import { ADA, BOB, writeEveryEventType } from './support/every-event';
import { verifyIndependently } from './support/independent-verifier';
import { asLines, readWholeJournal } from './support/journal';
import { consumeMany, openFunded } from './support/traffic';

let ledger: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await writeEveryEventType(ledger);
});
afterAll(() => ledger.stop());

const page = async (query: object) => (await ledger.api.get('/v1/journal').query(query).expect(200)).body.data;
const checkpoint = async (wait = true) =>
  (await ledger.api.get('/v1/journal/checkpoint').query({ wait }).expect(200)).body;
const consume = (account: string, via = ledger) =>
  via.api.post(`/v1/accounts/${account}/consumptions`).send({ amount: 1 }).expect(201);

async function connect(url = ledger.databaseUrl): Promise<Client> {
  const client = new Client(url);
  await client.connect();
  return client;
}

async function expectSoundJournal() {
  const events = await readWholeJournal(ledger);
  expect(await checkpoint()).toMatchObject(verifyIndependently(asLines(events)).checkpoint);
  expect(await ledger.sql('SELECT count(*)::int FROM events')).toEqual([{ count: events.length }]);
}

describe('the journal', () => {
  it('satisfies a verifier written from the manual, up to its checkpoint', expectSoundJournal);

  it('shows an entry under its own id and type, with its delta and postings', async () => {
    const { body: entry } = await consume('ada');
    expect((await readWholeJournal(ledger)).at(-1)).toEqual({
      position: expect.any(Number),
      account_id: ADA,
      version: expect.any(Number),
      id: entry.id,
      type: 'consume',
      recorded_at: entry.recorded_at,
      data: expect.objectContaining({ delta: -1, postings: entry.postings }),
      previous_hash: expect.stringMatching(/^[\da-f]{64}$/),
      hash: expect.stringMatching(/^[\da-f]{64}$/),
    });
  });

  it('pages by position, for the ledger or for one account', async () => {
    const events = await readWholeJournal(ledger);
    expect(await page({})).toEqual(events);
    expect(await page({ after: 5, limit: 7 })).toEqual(events.slice(5, 12));
    expect(await page({ after: 5, until: 8 })).toEqual(events.slice(5, 8));
    expect(await page({ after: 2, until: 8, limit: 4, order: 'desc' })).toEqual(events.slice(4, 8).reverse());
    expect(await page({ after: events.length })).toEqual([]);
    expect(await page({ after: Number.MAX_SAFE_INTEGER })).toEqual([]);
    expect(await page({ account: 'bob', after: 3, limit: 4 })).toEqual(
      events.filter((event) => event.account_id === BOB).slice(1, 5),
    );
    await ledger.api.get('/v1/journal?account=nobody').expect(404);
  });

  it('holds no name or email, so that they can be erased', async () => {
    expect(asLines(await readWholeJournal(ledger))).not.toContain('Ada');
  });

  it.each(['after=-1', 'after=1.5', 'after=x', 'after=99999999999999999999', 'limit=0', 'limit=1001', 'until='])(
    'refuses %s',
    async (query) => {
      expect((await ledger.api.get(`/v1/journal?${query}`).expect(400)).body.code).toBe('validation_failed');
    },
  );

  it.each(['/v1/journal', '/v1/journal/checkpoint'])('opens %s to the scope audit alone', async (path) => {
    const withScopes = async (...scopes: string[]) =>
      ledger.as((await ledger.api.post('/v1/keys').send({ name: 'test', scopes })).body.secret);
    await (await withScopes('audit')).get(path).expect(200);
    await (await withScopes('credits:read', 'credits:issue')).get(path).expect(403);
  });
});

describe('a past balance', () => {
  it.each([
    ['before the account was opened', '2026-01-10T08:59:59.999Z', 0],
    ['with every command of that instant', '2026-01-10T09:00:00.000Z', 1000],
    ['by when entries were recorded, not when they occurred', '2026-01-11T08:59:59.999Z', 1000],
    ['just before a refill', '2026-02-10T08:59:59.999Z', 990],
    ['at a refill that was only recorded ten days later', '2026-02-10T09:00:00.000Z', 1470],
  ])('is right %s', async (_, as_of, balance) => {
    const { body } = await ledger.api.get('/v1/accounts/ada/balance').query({ as_of }).expect(200);
    expect(body).toEqual({ account_id: ADA, balance, as_of });
  });

  it('is refused for the future', () =>
    ledger.api.get('/v1/accounts/ada/balance?as_of=2026-02-20T09:00:00.001Z').expect(400));

  it('agrees with the trial balance at each of those instants', async () => {
    const events = await readWholeJournal(ledger);
    for (const as_of of [
      '2026-01-10T09:00:00.000Z',
      '2026-02-10T08:59:59.999Z',
      '2026-02-10T09:00:00.000Z',
      '2026-02-20T09:00:00.000Z',
    ]) {
      const owed = events
        .filter(({ data, recorded_at }) => (data.due_at ?? recorded_at) <= as_of)
        .reduce((sum, { data }) => sum + (data.delta ?? 0), 0);
      const { body } = await ledger.api.get('/v1/reports/trial-balance').query({ as_of }).expect(200);
      const wallets = body.ledger_accounts.find(({ name }: any) => name === 'wallets');
      expect([wallets.credits - wallets.debits, body.total_debits]).toEqual([owed, body.total_credits]);
    }
  });
});

describe('the sealer', () => {
  it('gives a reader both a slow transaction and a later, faster one', async () => {
    const [slow] = await Promise.all([openFunded(ledger, 'slow'), openFunded(ledger, 'fast')]);
    const { position } = await checkpoint();

    // The slow write has done everything but commit for as long as these connections hold the gate.
    const gates = await Promise.all(onEveryNode(ledger.databaseUrl).map(connect));
    for (const statement of [
      'SET citus.enable_unsafe_triggers = on',
      `CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql SET lock_timeout = 0
         AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END'`,
      `CREATE CONSTRAINT TRIGGER stall AFTER INSERT ON events DEFERRABLE INITIALLY DEFERRED
         FOR EACH ROW WHEN (NEW.account_id = '${slow}') EXECUTE FUNCTION stall()`,
    ]) {
      await gates[0].query(statement);
    }
    await Promise.all(gates.map((gate) => gate.query('SELECT pg_advisory_lock(1)')));
    const stalled = `SELECT FROM pg_locks WHERE locktype = 'advisory' AND objid = 1 AND NOT granted`;
    const slowWrite = consume('slow').then(({ body }) => body.id);
    let first: any[];
    try {
      await eventually(async () => {
        const found = await Promise.all(gates.map((gate) => gate.query(stalled)));
        expect(found.flatMap(({ rows }) => rows)).toHaveLength(1);
      });
      const { body: fast } = await consume('fast');
      first = await readWholeJournal(ledger, position);
      expect(first.map(({ id }) => id)).toEqual([fast.id]);
    } finally {
      await Promise.all(gates.map((gate) => gate.end()));
    }
    const slowId = await slowWrite;
    expect(await readWholeJournal(ledger, first[0].position)).toMatchObject([{ id: slowId, position: position + 2 }]);
    await ledger.sql('DROP FUNCTION stall CASCADE');
  });

  it('is not held up by a long transaction elsewhere', async () => {
    const other = await connect();
    try {
      await other.query('BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT pg_current_xact_id()');
      for (const table of ['events', 'unsealed']) await other.query(`SELECT count(*) FROM ${table}`);
      const { position } = await checkpoint();
      const { body: entry } = await consume('ada');
      await eventually(async () => expect(await page({ after: position })).toMatchObject([{ id: entry.id }]));
    } finally {
      await other.end();
    }
  });

  it('is waited for by a checkpoint that must cover every write, and only by that', async () => {
    const before = await checkpoint();
    const hung = await connect();
    await hung.query('BEGIN; SELECT FROM checkpoint FOR UPDATE');
    await consume('ada');
    const waiting = checkpoint();
    expect(await checkpoint(false)).toEqual(before);
    await hung.end();
    expect((await waiting).position).toBe(before.position + 1);
  });

  it('numbers each event once when two replicas write, and goes on when one is killed', async () => {
    const replica = await ledger.replica();
    await openFunded(ledger, 'shared');
    const rounds = async (via: Ledger) => {
      for (let round = 0; round < 10; round++)
        await Promise.all([consumeMany(via, 'shared', 20), consume('fast', via)]);
    };
    await Promise.all([rounds(ledger), rounds(replica)]);
    await consume('shared', replica);
    await replica.stop('SIGKILL');
    await expectSoundJournal();
  });
});
