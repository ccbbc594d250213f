import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Ledger, startLedger } from '../support';

const LOG = join(__dirname, '../../../shared/data/nasa-ipsc-1993.csv');
const present = existsSync(LOG);
if (!present)
  process.stderr.write('Skipping the import of the NASA usage log: ../shared/data/nasa-ipsc-1993.csv is absent.\n');

(present ? describe : describe.skip)('the NASA iPSC/860 usage log of 1993', () => {
  let ledger: Ledger;
  let firstRun: unknown;

  async function importLog() {
    const { code, stdout, stderr } = await ledger.cli([
      'import',
      LOG,
      '--create-accounts',
      '--opening-balance',
      '200000000',
      '--json',
    ]);
    return { code, stderr, ...JSON.parse(stdout || '{}') };
  }
  const get = async (path: string) => (await ledger.api.get(path).expect(200)).body;

  beforeAll(async () => {
    ledger = await startLedger({ sandbox: true });
    await ledger.setClock('1994-01-01T12:00:00Z');
    firstRun = await importLog();
  });
  afterAll(() => ledger.stop());

  it('goes in whole, and adds nothing the second time', async () => {
    const stderr =
      'consume: 18,239 rows, 474,238,015 credits\nfrom 1993-10-01T07:00:03.000Z to 1994-01-01T07:02:19.000Z\n';
    expect(firstRun).toEqual({ code: 0, stderr, applied: 18_239, replayed: 0, refused: 0 });
    expect(await importLog()).toEqual({ code: 0, stderr, applied: 0, replayed: 18_239, refused: 0 });
  });

  it.each([
    ['all', 69, 18_239, 474_238_015, 171_530_396, 2625],
    ['monthly', 48, 6111, 122_227_716, 51_314_266, 801],
    ['weekly', 12, 227, 11_745_983, 5_619_854, 46],
    ['daily', 3, 9, 942_265, 914_042, 4],
  ])(
    'gives the %s rollup that the file alone gives',
    async (period, accounts, events, credits, topCredits, topEvents) => {
      const { total_count, rows } = await get(`/api/admins/credits/rollup?period=${period}`);
      const sum = (field: string) => rows.reduce((total: number, row: any) => total + row[field], 0);
      expect([total_count, sum('event_count'), sum('total_credits_deducted_cents')]).toEqual([
        accounts,
        events,
        credits,
      ]);
      const { id } = await get('/v1/accounts/user-4');
      expect(rows[0]).toMatchObject({
        account_id: id,
        total_credits_deducted_cents: topCredits,
        event_count: topEvents,
      });
    },
  );

  it('leaves the largest user its balance and its history', async () => {
    const { id } = await get('/v1/accounts/user-4');
    expect(await get(`/api/accounts/${id}/credits`)).toMatchObject({ remaining_credits: 28_469_604 });
    expect(await get(`/v1/credits/history?account_id=${id}`)).toMatchObject({ total: 2626 });
  });
});
