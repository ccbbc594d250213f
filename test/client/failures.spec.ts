import { CaptureError, ConnectionError, isUnfinishedBatch, LedgerClient } from '@app/client';
import { createKey, openAccount, type TestAccount } from '../api/calls';
import { eventually, type Ledger, startLedger } from '../support';
import { type LossyLink, startLossyLink } from './lossy-link';

let ledger: Ledger;
let link: LossyLink;
let admin: LedgerClient;
/** With a key that can charge, and cannot read. */
let service: LedgerClient;
let account: TestAccount;
let now = Date.UTC(2026, 0, 1);

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true, env: { LEDGER_WEBHOOK_ALLOW_PRIVATE: 'true' } });
  await ledger.setClock(new Date(now));
  link = await startLossyLink(ledger.url);
  const clientOf = (apiKey: string) => new LedgerClient({ url: link.url, apiKey, retries: 1, maxRetryAfterMs: 0 });
  admin = clientOf(ledger.adminKey);
  service = clientOf((await createKey(ledger, ['credits:consume'])).secret);
});
beforeEach(async () => {
  link.mend();
  account = await openAccount(ledger, { credits: 100, kind: 'organization' });
});
afterAll(async () => {
  await link.close();
  await ledger.stop();
});

const failure = (call: Promise<unknown>): Promise<any> =>
  call.then(
    () => Promise.reject(new Error('The call did not fail')),
    (error) => error,
  );
const outlastHolds = () => ledger.setClock(new Date((now += 2 * 3_600_000)));
const holds = async () => (await account.read('holds')).data.map(({ status }: any) => status).reverse();
const expectBooks = async (balance: number, held = 0) =>
  expect(await account.read('balance')).toMatchObject({ balance, held });

/** A signal that is aborted once the ledger has been sent such a request. */
function abortedAt(matching: RegExp, fate: 'pass' | 'lose answer'): AbortSignal {
  const controller = new AbortController();
  link.fate = (request) => {
    if (!matching.test(request) || controller.signal.aborted) return 'pass';
    controller.abort();
    return fate;
  };
  return controller.signal;
}

describe('a batch with no keys of its own', () => {
  const item = (amount: number, { id } = account) => ({ type: 'consume', account: id, amount }) as const;

  it('is charged once when every answer is lost and the items of the error are sent again', async () => {
    link.script(/batch/, 'lose answer');
    const error = await failure(service.batch([item(10), item(20)]));
    expect([error instanceof ConnectionError, isUnfinishedBatch(error)]).toEqual([true, true]);
    expect(error.results).toEqual([undefined, undefined]);

    link.mend();
    expect(await service.batch(error.items)).toMatchObject([{ replayed: true }, { replayed: true }]);
    await expectBooks(70);
  });

  it('keeps the results so far, and gives the key of an item that stays unavailable', async () => {
    const damaged = await openAccount(ledger, { credits: 100 });
    await ledger.sql('UPDATE wallets SET balance = 1 WHERE account_id = $1', [damaged.id]);
    const unavailable = { status: 503, idempotency_key: expect.stringMatching(/^\w{32}$/) };
    link.script(/batch/, 'pass', 'lose request');
    const { items, results } = await failure(service.batch([item(10), item(20, damaged)]));
    expect(results).toMatchObject([{ status: 201 }, unavailable]);
    expect(results[1].idempotency_key).toBe(items[1].idempotency_key);

    link.mend();
    const once = new LedgerClient({ url: link.url, apiKey: ledger.adminKey, retries: 0 });
    expect(await once.batch([item(10), item(20, damaged)])).toMatchObject([{ status: 201 }, unavailable]);
  });

  it("carries its own items when it is aborted, and leaves the signal's reason alone", async () => {
    const signal = abortedAt(/batch/, 'lose answer');
    const errors = await Promise.all([10, 20].map((amount) => failure(service.batch([item(amount)], { signal }))));
    expect(errors.map(({ name, items }) => [name, items[0].amount])).toEqual([
      ['AbortError', 10],
      ['AbortError', 20],
    ]);
    expect([errors[0] instanceof signal.reason.constructor, isUnfinishedBatch(signal.reason)]).toEqual([true, false]);
    await service.batch(errors.flatMap(({ items }) => items));
    await expectBooks(70);
  });
});

it('gives the key that it made for a command that is aborted under way', async () => {
  const signal = abortedAt(/consumptions/, 'lose answer');
  const { name, idempotencyKey } = await failure(service.consume(account.id, { amount: 10 }, { signal }));
  await eventually(() => expectBooks(90));
  await service.consume(account.id, { amount: 10 }, { idempotencyKey });
  expect([name, await account.balance()]).toEqual(['AbortError', 90]);
});

describe('a creation whose answer is lost', () => {
  beforeEach(() => link.script(/^(POST|PUT)/, 'lose answer', 'pass'));
  const liveKeys = async (name: string) => (await admin.keys.list().all()).filter((key) => key.name === name);

  it('leaves one live key, and gives its secret', async () => {
    const { secret, ...key } = await admin.keys.create({ name: 'lost', scopes: ['audit'] });
    await ledger.as(secret).get('/v1/keys/current').expect(200, key);
    expect(await liveKeys('lost')).toEqual([key]);
  });

  it("gives the key without its secret under the caller's own idempotency key", async () => {
    const key = await admin.keys.create({ name: 'named', scopes: ['audit'] }, { idempotencyKey: 'mine' });
    expect(await liveKeys('named')).toEqual([key]);
  });

  it('leaves one webhook, and gives its secret', async () => {
    const { id, secret } = await admin.webhooks.create({ url: link.url, events: ['account.replenished'] });
    expect(await ledger.sql('DELETE FROM webhooks RETURNING id, secret')).toEqual([{ id, secret }]);
  });

  it("adds one version of a plan, and says that the conflict may be the call's own", async () => {
    const conflict = await failure(admin.plans.put('lost', { monthly_credits: 1 }, { ifVersion: 0 }));
    expect(conflict).toMatchObject({ code: 'version_conflict', outcomeUnknown: true });
    expect(await admin.plans.list().all()).toMatchObject([{ code: 'lost', version: 1 }]);
  });
});

describe('a deletion whose answer is lost', () => {
  beforeEach(() => link.script(/^DELETE/, 'lose answer', 'pass'));

  it('returns, with the key revoked', async () => {
    const { id, api } = await createKey(ledger, ['audit']);
    await admin.keys.revoke(id);
    await api.get('/v1/keys/current').expect(401);
    expect(await failure(admin.keys.revoke(id))).toMatchObject({ status: 404, outcomeUnknown: false });
  });

  it('returns, with the member removed', async () => {
    const { id: member } = await openAccount(ledger);
    await ledger.api.put(`${account.path}/members/${member}`).expect(200);
    await admin.request('DELETE', '/v1/accounts/{account}/members/{member}', { path: { account: account.id, member } });
    expect((await account.read('members')).data).toEqual([]);
  });
});

describe('withHold', () => {
  const done = () => ({ result: 'done', amount: 30 });
  const run = (job: (hold: any, signal?: AbortSignal) => any = done, options = {}, terms = {}) =>
    service.withHold(account.id, { amount: 80, ...terms }, job, options);
  const late = async () => {
    await outlastHolds();
    return done();
  };

  it('bills a job that outlasts its hold, to its member', async () => {
    const { id: member } = await openAccount(ledger);
    await ledger.api.put(`${account.path}/members/${member}`).expect(200);
    expect(await run(late, {}, { member })).toMatchObject({ result: 'done', entry: { delta: -30, member_id: member } });
    await expectBooks(70);
  });

  it.each([
    ['capture', 'lose answer', done],
    ['capture', 'lose request', done],
    ['consumptions', 'lose answer', late],
    ['consumptions', 'lose request', late],
  ] as const)('says that it does not know, and bills once from the error (%s: %s)', async (route, fate, job) => {
    link.script(new RegExp(route), fate);
    const error = await failure(run(job));
    expect(error).toBeInstanceOf(CaptureError);
    expect(error).toMatchObject({ billed: 'unknown', result: 'done', message: expect.stringContaining('unknown') });

    link.mend();
    await outlastHolds();
    const stored = JSON.parse(JSON.stringify(error.charge));
    const entry = await service.bill(stored);
    expect(await service.bill(stored)).toEqual(entry);
    await expectBooks(70);
  });

  it('does not take a refusal of its key to mean that a lost capture failed', async () => {
    const { id, secret } = await createKey(ledger, ['credits:consume']);
    let captures = 0;
    link.fate = async (request) => {
      if (!request.endsWith('capture')) return 'pass';
      if (++captures === 1) return 'lose answer';
      await ledger.api.delete(`/v1/keys/${id}`).expect(204);
      return 'pass';
    };
    const error = await failure(
      new LedgerClient({ url: link.url, apiKey: secret }).withHold(account.id, { amount: 80 }, done),
    );
    expect(error).toMatchObject({ billed: 'unknown', cause: { status: 401 } });
    await expectBooks(70);
  });

  it.each([{ amount: 12.5 }, { amount: NaN }, { amount: -1 }, { amount: 1, colour: 'red' }])(
    'leaves no hold behind when the job returns %p, and bills it once that is put right',
    async (usage) => {
      const error = await failure(run(() => ({ result: 'done', ...usage })));
      expect(error).toMatchObject({ name: 'CaptureError', billed: 'no', result: 'done' });
      await expectBooks(100);
      await service.bill({ ...error.charge, usage: { amount: 13 } });
      await expectBooks(87);
    },
  );

  it('bills work that is done whatever the balance, if the job says overdraw', async () => {
    await run(() => ({ result: 'done', amount: 130, overdraw: true }));
    await expectBooks(-30);
    await account.book('topups', { amount: 40 });
    await run(async () => ({ ...(await late()), overdraw: true }), {}, { amount: 10 });
    await expectBooks(-20);
  });

  it('does not bill again a hold that was captured by hand', async () => {
    const error = await failure(
      run(async ({ id }) => (await service.holds.capture(account.id, id, { amount: 5 })) && done()),
    );
    expect(error).toMatchObject({ billed: 'yes', cause: { problem: { hold_status: 'captured' } } });
    await expectBooks(95);
  });

  it('gives a job that outlasts its hold what its capture would have inherited', async () => {
    const terms = { model: 'Smart', agent_id: 'planner', labels: { feature: 'chat' } };
    const { entry } = await run(async () => ({ ...(await late()), agent_id: 'writer', model: null }), {}, terms);
    expect(entry).toMatchObject({ ...terms, agent_id: 'writer', hold_id: null });
  });

  describe('whose hold the ledger has captured for its so_far', () => {
    const terms = { so_far: { cost: '20.25' }, model: 'Smart' };
    const lateFor = (usage: object) => async () => (await outlastHolds(), { result: 'done', ...usage });

    it.each([
      [{ amount: 30 }, '9.75', 70],
      [{ cost: '20.250000000001' }, '0.000000000001', 80],
      [{ amount: 5 }, '0', 80],
    ])('bills the rest of %j, once, with a key that can neither read nor refund', async (usage, cost, balance) => {
      const keyed = { idempotencyKey: 'job-41' };
      const { entry } = await run(lateFor(usage), keyed, terms);
      expect(entry).toMatchObject({ cost, model: 'Smart' });
      expect((await run(() => ({ result: 'done', ...usage }), keyed, terms)).entry).toEqual(entry);
      await expectBooks(balance);
    });

    it.each(['quotes', 'consumptions', 'refunds'])(
      'refunds what was too much once, if %s lose their answer',
      async (route) => {
        link.script(new RegExp(route), 'lose answer');
        const error = await failure(admin.withHold(account.id, { amount: 80, ...terms }, lateFor({ amount: 5 })));
        expect(error.billed).toBe('unknown');
        link.mend();
        expect(await admin.bill(error.charge)).toEqual(await admin.bill(error.charge));
        expect(await account.history()).toEqual(['topup 100', 'consume -20', 'consume 0', 'refund 15']);
      },
    );

    it('neither charges nor refunds again after the price has changed', async () => {
      const price = (credits: number) => admin.prices.put('changing', { rates: { calls: { credits } } });
      await price(30);
      link.script(/consumptions/, 'lose answer');
      const { charge } = await failure(run(lateFor({ price: 'changing' }), {}, terms));
      link.mend();
      for (const credits of [5, 50]) {
        await price(credits);
        expect(await failure(admin.bill(charge))).toMatchObject({ billed: 'yes' });
      }
      await expectBooks(70);
    });

    it('takes that hold up when the job is run again under its key, and does not call it billed', async () => {
      const keyed = { idempotencyKey: 'job-41' };
      link.script(/capture/, 'lose request');
      await failure(run(done, keyed, terms));
      await outlastHolds();
      expect(await failure(run(done, keyed, terms))).toMatchObject({ billed: 'unknown' });
      link.mend();
      await run(done, keyed, terms);
      expect(await holds()).toEqual(['captured']);
      await expectBooks(70);
    });
  });

  describe('with a price', () => {
    const terms = { amount: undefined, price: 'model', input_tokens: 10, output_tokens: 100 };
    const counted = () => ({ result: 'done', input_tokens: 10, output_tokens: 5 });
    beforeAll(async () => {
      const rates = { input_tokens: { credits: 1, per: 8 }, output_tokens: { credits: 1, per: 2 } };
      await admin.prices.put('model', { rates });
      await admin.prices.put('flat', { rates: { calls: { credits: 7 } } });
    });

    it('holds the estimate, and bills the counts that the job returns', async () => {
      const { entry } = await run(async () => (await expectBooks(100, 52), counted()), {}, terms);
      expect(entry).toMatchObject({ price: 'model', cost: '3.75', delta: -3, output_tokens: 5 });
      await expectBooks(97);
    });

    it('bills the counts once when the job outlasts its hold and the answer is lost', async () => {
      link.script(/consumptions/, 'lose answer');
      const { charge } = await failure(run(async () => (await outlastHolds(), counted()), {}, terms));
      link.mend();
      expect(await service.bill(JSON.parse(JSON.stringify(charge)))).toMatchObject({ price: 'model', cost: '3.75' });
      await expectBooks(97);
    });

    it.each([
      [{ amount: 9 }, terms, 91],
      [{ cost: '2.5' }, terms, 98],
      [{ price: 'flat' }, terms, 93],
      [{ price: 'flat' }, {}, 93],
      [{}, { amount: undefined, price: 'flat' }, 93],
    ])('bills %j under the terms %j', async (usage, given, balance) => {
      await run(() => ({ result: 'done', ...usage }), {}, given);
      await expectBooks(balance);
    });

    it.each([
      [{ result: 'done' }, terms],
      [{ result: 'done', output_tokens: undefined }, terms],
      [undefined, terms],
      [counted(), {}],
    ])('takes %j for a mistake under the terms %j, and leaves no hold', async (outcome, given) => {
      await expect(run(() => outcome, {}, given)).rejects.toThrow('The job must return');
      await expectBooks(100);
    });
  });

  describe('under a key', () => {
    const keyed = { idempotencyKey: 'job-41' };

    it('bills once however often the job is run, one after another or at once', async () => {
      const runs = [...(await Promise.all([run(done, keyed), run(done, keyed)])), await run(done, keyed)];
      expect(runs).toEqual(Array(3).fill(runs[0]));
      expect(runs[0]!.entry.idempotency_key).toBe('job-41');
      expect(await failure(run(() => ({ ...done(), amount: 31 }), keyed))).toMatchObject({ billed: 'yes' });
      await expectBooks(70);
    });

    it('bills once when the first run outlasted its hold', async () => {
      const first = await run(late, keyed, { amount: 50 });
      expect(await run(done, keyed, { amount: 50 })).toEqual(first);
      await expectBooks(70);
    });

    it('holds the credits anew after a run that threw', async () => {
      await failure(run(() => Promise.reject(new Error('no luck')), keyed));
      await run(async () => (await expectBooks(100, 80), done()), keyed);
      expect(await holds()).toEqual(['released', 'captured']);
    });

    it('takes up a hold whose answer was lost', async () => {
      link.script(/holds$/, 'lose answer');
      const job = jest.fn(done);
      const { idempotencyKey } = await failure(run(job));
      expect(job).not.toHaveBeenCalled();
      link.mend();
      await run(job, { idempotencyKey });
      expect(await holds()).toEqual(['captured']);
    });

    it.each(['', 'k'.repeat(241)])(
      'refuses a key that it could not bill under, before the job',
      async (idempotencyKey) => {
        await expect(run(done, { idempotencyKey })).rejects.toThrow('1 to 240 characters');
        expect(await holds()).toEqual([]);
      },
    );
  });

  describe('with a signal', () => {
    it('starts no job and leaves no hold when it is aborted while the hold is placed', async () => {
      const job = jest.fn(done);
      const signal = abortedAt(/holds$/, 'pass');
      expect(await failure(run(job, { signal }))).toBe(signal.reason);
      await eventually(async () => expect(await holds()).toEqual(['released']));
      expect(job).not.toHaveBeenCalled();
    });

    it('releases the hold of a job that stops, and bills one that finishes all the same', async () => {
      const abortedIn = (job: (signal: AbortSignal) => unknown) => {
        const controller = new AbortController();
        return run((_, signal) => (controller.abort(), job(signal!)), { signal: controller.signal });
      };
      expect(await failure(abortedIn((signal) => signal.throwIfAborted()))).toMatchObject({ name: 'AbortError' });
      await abortedIn(done);
      expect(await holds()).toEqual(['released', 'captured']);
    });
  });
});
