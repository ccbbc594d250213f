import { createHash } from 'node:crypto';
import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVENT_TYPES, MonthlyRevenue, rebuild, verifyFile } from '@app/audit';
import { EVENT_SCHEMA } from '@app/domain';
import { CHANGE_TYPES } from '@app/journal';
import { createDatabase, type Ledger, startLedger } from '../support';
import { ADA, ACME, BOB, CLEO, DEV, EVE, FINN, LAB, STUDIO } from './support/every-event';
import { verifyChangesIndependently, verifyIndependently } from './support/independent-verifier';
import {
  asLines,
  FROZEN_FILE,
  frozenChanges,
  frozenEvents,
  openPool,
  storeEvents,
  verifyLines,
} from './support/journal';

// Ledgers in use hold events like these for ever. Never edit or remake the file: a new type or schema adds a new one.
const CHECKPOINT = { position: 38, digest: '6e00e7d79bebf8ad56939764aa4f5a5d756c03885897c5591460532ed591b19c' };
const LATER = { position: 82, digest: '910e6cdaa3675087c93f6567e96b3ba62cbbf61444367cce4078ec512583ed8b' };
const LATER_CHANGES = { number: 6, hash: '9fd94c0a7f04306f2d73635848cd47c0efa3ec73b58b8a676ab0626a865d8550' };
const THIRD = { position: 37, digest: '3a6b2233711c8899ef2dd7ba38798ebf2f4cec4d991c0361ff095aaa37670894' };
const THIRD_CHANGES = { number: 6, hash: '49129aa3ad8b23cdbee15320b92eff8286748082503df956978d6326fb50a724' };

const MANUAL = readFileSync(join(__dirname, '../../docs/journal-format.md'), 'utf8');
const ALL_EVENTS = Array.from({ length: EVENT_SCHEMA }, (_, n) => frozenEvents(n + 1)).flat();
const ALL_FROZEN = [...ALL_EVENTS, ...frozenChanges(2), ...frozenChanges(3)];

describe('the frozen export', () => {
  it('verifies, by this release and by a verifier written from the manual', async () => {
    await expect(verifyFile(createReadStream(FROZEN_FILE), { checkpoint: CHECKPOINT })).resolves.toMatchObject({
      checkpoint: CHECKPOINT,
    });
    expect(verifyIndependently(readFileSync(FROZEN_FILE, 'utf8'))).toEqual({
      checkpoint: CHECKPOINT,
      balances: { [ADA]: 1400, [BOB]: 17, [ACME]: 580 },
    });
  });

  it('verifies in schema 2 too, with its change log', async () => {
    await verifyLines(frozenEvents(2), frozenChanges(), { ...LATER, changes: LATER_CHANGES });
    expect(verifyIndependently(asLines(frozenEvents(2)))).toEqual({
      checkpoint: LATER,
      balances: { [ADA]: 1470, [BOB]: 17, [ACME]: 580, [CLEO]: 1300, [DEV]: 0, [STUDIO]: 20 },
    });
    expect(verifyChangesIndependently(frozenChanges())).toEqual(LATER_CHANGES);
  });

  it('verifies in schema 3, and earns a subscription only as it is used or runs out', async () => {
    const events = frozenEvents(3);
    await verifyLines(events, frozenChanges(3), { ...THIRD, changes: THIRD_CHANGES });
    expect(verifyIndependently(asLines(events))).toEqual({
      checkpoint: THIRD,
      balances: { [EVE]: 35, [FINN]: 600, [LAB]: 200 },
    });
    expect(verifyChangesIndependently(frozenChanges(3))).toEqual(THIRD_CHANGES);

    const revenue = new MonthlyRevenue();
    for (const event of events) revenue.add(event);
    expect(revenue.asCsv().trim().split('\n')).toEqual([
      'key,currency,opening,paid,earned,expired,reversed,adjusted,closing',
      '2026-04-01,USD,0,4000,1160,0,0,0,2840',
      '2026-05-01,USD,2840,0,0,840,0,0,2000',
    ]);
  });

  it('has every type of event that this release writes', () => {
    const types = ALL_EVENTS.map(({ type }) => type);
    expect(new Set(types)).toEqual(new Set(EVENT_TYPES));
  });
});

describe('the frozen export, replayed into an empty ledger', () => {
  let ledger: Ledger;
  const get = async (path: string) => (await ledger.api.get(`/v1${path}`).expect(200)).body;

  beforeAll(async () => {
    const url = await createDatabase();
    const pool = await openPool(url);
    await pool.query(`INSERT INTO ledger (sandbox, stopped_at) VALUES (true, '2026-02-20T09:00:00Z')`);
    await storeEvents(pool, frozenEvents());
    await rebuild(pool).finally(() => pool.close());
    ledger = await startLedger({ sandbox: true, env: { DATABASE_URL: url } });
  });
  afterAll(() => ledger.stop());

  it('gives the known balances and grants', async () => {
    expect(await get('/accounts/ada/balance')).toMatchObject({
      balance: 1400,
      held: 0,
      period: { start: '2026-02-10T09:00:00.000Z', used: 70 },
    });
    expect(await get('/accounts/bob/balance')).toMatchObject({ balance: 17, available: 17 });
    expect(await get('/accounts/acme/balance')).toMatchObject({ balance: 580, held: 25, available: 555 });
    expect((await get('/accounts/ada/grants')).data).toMatchObject([
      { category: 'plan', amount: 300, remaining: 230 },
      { category: 'plan', amount: 1000, remaining: 1000 },
      { category: 'purchased', amount: 200, remaining: 170 },
    ]);
  });

  it('gives the known holds and members', async () => {
    const holds = (await get('/accounts/acme/holds')).data;
    expect(Object.fromEntries(holds.map(({ status, amount }: any) => [status, amount]))).toEqual({
      captured: 80,
      released: 10,
      expired: 20,
      open: 25,
    });
    expect((await get('/accounts/acme/members')).data).toMatchObject([
      { member_id: ADA, monthly_limit: 250, carried: 240, used: 0, allowance: 490 },
    ]);
  });

  it('gives the known trial balance and usage', async () => {
    const { ledger_accounts } = await get('/reports/trial-balance');
    expect(
      Object.fromEntries(ledger_accounts.map(({ name, debits, credits }: any) => [name, credits - debits])),
    ).toEqual({
      'issued:plan': -2000,
      'issued:promotional': -50,
      'issued:purchased': -600,
      'issued:replenish': -500,
      adjustments: -40,
      refunded: -37,
      consumed: 680,
      expired: 550,
      wallets: 1997,
    });
    expect((await get('/reports/usage?group_by=model')).data).toMatchObject([
      { key: 'large', consumed: 490, event_count: 3 },
      { key: 'small', consumed: 190, event_count: 2 },
      expect.objectContaining({ consumed: 0, event_count: 1 }),
    ]);
  });

  it('still knows a retry of a command from back then', async () => {
    const retry = ledger.api.post('/v1/accounts/ada/topups').set('Idempotency-Key', 'invoice-1');
    await retry.send({ amount: 200, stripe_invoice_id: 'in_1' }).expect(201).expect('Idempotent-Replayed', 'true');
  });
});

describe('the manual', () => {
  const fieldsOf = (value: unknown): string[] =>
    typeof value !== 'object' || value === null
      ? []
      : Object.entries(value).flatMap(([key, inner]) => [
          ...(Array.isArray(value) ? [] : [key]),
          ...(['metadata', 'labels', 'quantities', 'rates'].includes(key) ? [] : fieldsOf(inner)),
        ]);

  it('names every type of event and every field', () => {
    const formats = MANUAL.slice(MANUAL.indexOf('## Formats'));
    const named = new Set(
      formats
        .replace(/```[^]*?```/g, '')
        .match(/`[^`]+`/g)!
        .flatMap((code) => code.match(/\w+/g) ?? []),
    );
    expect(
      [...new Set([...EVENT_TYPES, ...CHANGE_TYPES, ...fieldsOf(ALL_FROZEN)])].filter((name) => !named.has(name)),
    ).toEqual([]);
  });

  it('has a true example of a hash and a digest, and the frozen checkpoint', () => {
    const [, form, hash, digest] = /^(\{"account_id".*)\nhash +(\w+)\ndigest +(\w+)$/m.exec(MANUAL)!;
    expect(createHash('sha256').update(form).digest('hex')).toBe(hash);
    expect(verifyIndependently(JSON.stringify({ ...JSON.parse(form), position: 1, hash })).checkpoint.digest).toBe(
      digest,
    );
    expect(MANUAL).toContain(`${CHECKPOINT.position}:${CHECKPOINT.digest}`);
    expect(MANUAL).toContain([LATER, LATER_CHANGES].flatMap(Object.values).join(':'));
    expect(MANUAL).toContain([THIRD, THIRD_CHANGES].flatMap(Object.values).join(':'));
  });
});
