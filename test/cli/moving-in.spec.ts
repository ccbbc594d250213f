import { createKey, openAccount } from '../api/calls';
import { type CliOptions, type Ledger, runCli, startLedger } from '../support';

let ledger: Ledger;
beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-04-20T12:00:00Z');
  await ledger.api.put('/v1/plans/free').send({ monthly_credits: 333 }).expect(200);
});
afterAll(() => ledger.stop());

async function run(command: string, rows: string[], options?: CliOptions) {
  const [name, ...flags] = command.split(' ');
  const result = await ledger.cli([name!, '-', ...flags, '--json'], { stdin: `${rows.join('\n')}\n`, ...options });
  return { ...result, ...(result.stdout && JSON.parse(result.stdout)) };
}

const get = async (path: string) => (await ledger.api.get(path).expect(200)).body;

/** A new account with 1,000 credits, and ways to import into it. */
async function customer() {
  const account = await openAccount(ledger, { credits: 1000 });
  const send = (rows: string[], flags = '', options?: CliOptions) =>
    run(`import --account ${account.name} ${flags}`.trim(), rows, options);
  return {
    ...account,
    send,
    change: async () => (await account.balance()) - 1000,
    /** The import must stop with nothing written. Gives what it said. */
    async stop(rows: string[], flags?: string): Promise<string> {
      const before = await account.history();
      const { code, stderr } = await send(rows, flags);
      expect({ code, entries: await account.history() }).toEqual({ code: 2, entries: before });
      return stderr;
    },
  };
}

describe('an import stops rather than guess, and the flag that it names settles', () => {
  it('types under another name', async () => {
    const { stop, send, change } = await customer();
    const file = ['created_at,kind,amount', '2026-01-01,topup,500', '2026-01-02,consume,120', '2026-01-03,refund,20'];
    expect(await stop(file)).toContain('--map type=kind');
    expect((await send(file, '--map type=kind')).stderr.split('\n')).toEqual([
      'consume: 1 row, 120 credits',
      'refund: 1 row, 20 credits',
      'topup: 1 row, 500 credits',
      'from 2026-01-01T00:00:00.000Z to 2026-01-03T00:00:00.000Z',
      '',
    ]);
    expect(await change()).toBe(400);
  });

  it('other words for types', async () => {
    const { stop, send, change } = await customer();
    const file = ['type,amount', 'credit,500', 'debit,120'];
    const advice = await stop(file);
    expect(advice).toMatch(/--type-map credit=topup\n.*--type-map debit=consume/);
    expect(advice).not.toContain('--keep');
    await send(file, '--type-map credit=topup --type-map debit=consume');
    expect(await change()).toBe(380);
  });

  it('dates under another name', async () => {
    const { stop, send, change } = await customer();
    const file = ['Date,amount', '2026-01-01,5', '2026-01-02,6'];
    expect(await stop(file)).toContain('--map occurred_at=Date');
    await send(file, '--map occurred_at=Date');
    expect(await change()).toBe(-11);
  });

  it('exports that overlap', async () => {
    const { stop, send, change } = await customer();
    const header = 'timestamp,amount,note';
    await send([header, '2026-01-01 09:00,1,a', '2026-01-02 09:00,10,b', '2026-01-03 09:00,100,c']);
    // The second row of January 2 is new, since the first stands for the one entry that is in.
    const later = [header, '2026-01-02 09:00,10,B', '2026-01-02 09:00,10,B2', '2026-01-03 09:00,100,C'];
    expect(await stop(later)).toMatch(/line 2: .*\n.*line 4: .*\n.*2 rows .*--repeats skip.*--repeats add/);
    expect(await send(later, '--repeats skip')).toMatchObject({ code: 0, applied: 1, skipped: 2 });
    expect(await send(later, '--repeats skip')).toMatchObject({ code: 0, applied: 0, replayed: 1, skipped: 2 });
    expect(await change()).toBe(-121);
    expect(await send(later, '--repeats add')).toMatchObject({ code: 0, applied: 2, replayed: 1 });
  });

  it('costs in dollars', async () => {
    const { stop, send, read } = await customer();
    const file = ['Cost', '0.04', '$103.00', '0.00375'];
    expect(await stop(file, '--map amount=Cost')).toMatch(/"0.04" .*--scale.*\n.*"\$103.00" .*--scale/);
    expect((await send(file, '--map amount=Cost --scale 100 --overdraw')).stderr).toContain('10,304.375 credits');
    expect(await read('balance')).toMatchObject({ balance: 1000 - 10_304, fraction: '0.375' });
  });

  it('a top-up that has expired', async () => {
    const { stop, send, change } = await customer();
    const file = ['occurred_at,type,amount,expires_at', '2026-01-01,topup,500,2026-02-01', '2026-01-02,consume,120,'];
    expect(await stop(file, '--dry-run')).toMatch(/line 2: .*--history/);
    expect(await stop(file)).toMatch(/line 2: .*--history/);
    expect(await send(file, '--history')).toMatchObject({ code: 0, applied: 1, skipped: 1 });
    expect(await change()).toBe(0);
  });

  it('a comma among semicolons', async () => {
    const { stop, send, entries } = await customer();
    const file = ['occurred_at;amount', '25.03.2026;1,250'];
    expect(await stop(file)).toContain('--decimal comma');
    await send(file, '--decimal comma --scale 100');
    expect((await entries())[1]).toMatchObject({ delta: -125, occurred_at: '2026-03-25T00:00:00.000Z' });
  });
});

it('warns of what it could not ask the ledger, and goes on', async () => {
  const { send } = await customer();
  const file = ['timestamp,amount', '2026-01-01 09:00,1'];
  const warned = { code: 0, stderr: expect.stringContaining('could not check whether rows repeat') };
  const { secret } = await createKey(ledger, ['credits:consume']);
  expect(await runCli(['import', '-', '--account', 'a', '--dry-run'], { stdin: file.join('\n') })).toMatchObject(
    warned,
  );
  expect(await send(file, '', { env: { LEDGER_API_KEY: secret } })).toMatchObject({ ...warned, applied: 1 });
});

it('charges rows at a price, unless the price would leave them all free', async () => {
  const { stop, send, change } = await customer();
  await ledger.api
    .put('/v1/prices/smart')
    .send({ rates: { input_tokens: { credits: 3, per: 1000 } } })
    .expect(200);
  const file = ['model,Prompt', 'Smart,2500', 'Smart,1500'];
  expect(await stop(file, '--price smart')).toContain('--map input_tokens=COLUMN');
  await send(file, '--price smart --map input_tokens=Prompt');
  expect(await change()).toBe(-12);
});

it("moves a customer in partway through a month, with a year's history and a capped member", async () => {
  const accounts = [
    'external_id,kind,plan,plan_credits_left,organization,monthly_limit',
    'mia,,,,studio,500',
    'studio,organization,free,233,,',
  ];
  const year = Array.from(
    { length: 12 },
    (_, at) => `${new Date(Date.UTC(2026, 3 - at, 10)).toISOString()},studio,mia,100`,
  );
  expect(await run('import-accounts', accounts)).toMatchObject({ code: 0, applied: 2 });
  expect(await run('import --history', ['occurred_at,account,member,amount', ...year])).toMatchObject({
    code: 0,
    applied: 12,
  });

  expect(await get('/v1/accounts/studio/balance')).toMatchObject({ balance: 233, period: { used: 100 } });
  expect((await get('/v1/accounts/studio/members')).data).toMatchObject([{ used: 100, allowance: 400 }]);
  const { data: months } = await get('/v1/reports/usage?group_by=month&account=studio');
  expect(months.map(({ consumed }: any) => consumed)).toEqual(Array(12).fill(100));
});

it('finishes a file of accounts that is partly in, and undoes nothing that was changed since', async () => {
  const header = 'external_id,kind,balance,organization,monthly_limit,plan';
  const rows = ['firm,organization,700,,,', 'ned,,5,firm,10,', 'ola,,,firm,20,', 'pat,,9,firm,30,'];
  await ledger.api.post('/v1/accounts').send({ external_id: 'pat' }).expect(201);
  expect(await run('import-accounts', [header, ...rows, 'quin,,,,,gold'])).toMatchObject({
    code: 1,
    applied: 4,
    refused: 1,
    stderr: expect.stringMatching(/line 6: .*plan/),
  });
  await ledger.api.delete('/v1/accounts/firm/members/ned').expect(204);
  await ledger.api.put('/v1/accounts/firm/members/ola').send({ monthly_limit: 25 }).expect(200);

  expect(await run('import-accounts', [header, ...rows])).toMatchObject({ code: 0, applied: 0, replayed: 4 });
  const { data: members } = await get('/v1/accounts/firm/members');
  expect(members.map(({ monthly_limit }: any) => monthly_limit).sort()).toEqual([25, 30]);
  const balances = await Promise.all(['firm', 'ned', 'ola', 'pat'].map((name) => get(`/v1/accounts/${name}/balance`)));
  expect(balances.map(({ balance }) => balance)).toEqual([700, 5, 0, 9]);
});

// It moves the clock, so it comes last.
it("names each account of a ledger's export that will not come out as it was", async () => {
  const [plain, ended, held, owing, planned] = await Promise.all([
    openAccount(ledger, { credits: 50 }),
    openAccount(ledger),
    openAccount(ledger, { credits: 50 }),
    openAccount(ledger, { overdraft_limit: 10 }),
    openAccount(ledger, { plan: 'free' }),
  ]);
  await ended.book('topups', { amount: 5, expires_at: '2026-04-21T00:00:00Z' });
  await held.book(`holds/${(await held.book('holds', { amount: 5 })).id}/capture`, {});
  await owing.book('consumptions', { amount: 5 });
  await ledger.setClock('2026-04-22T00:00:00Z');
  await ended.balance();

  const { stdout: stdin } = await ledger.cli(['export', '--format', 'csv']);
  const { code, stderr } = await runCli(['import', '-', '--dry-run'], { stdin });
  const warningOf = ({ id }: { id: string }) => stderr.split('\n').find((line) => line.includes(id));
  expect(code).toBe(0);
  expect([plain, ended, held, owing, planned].map(warningOf)).toEqual([
    undefined,
    ...['grant that has ended', 'holds', 'debt', 'plan'].map((cause) => expect.stringMatching(`will differ.*${cause}`)),
  ]);
});
