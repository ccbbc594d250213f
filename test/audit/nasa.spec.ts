import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { startLedger } from '../support';
import { verifyIndependently } from './support/independent-verifier';

const LOG = join(__dirname, '../../../shared/data/nasa-ipsc-1993.csv');
const present = existsSync(LOG);
if (!present)
  process.stderr.write('The audit of the NASA log is skipped: ../shared/data/nasa-ipsc-1993.csv is absent.\n');

const [ACCOUNTS, JOBS, SPENT, OPENING] = [69, 18_239, 474_238_015, 200_000_000];

(present ? it : it.skip)('verifies the imported NASA log, both online and from its export', async () => {
  const ledger = await startLedger({ sandbox: true });
  try {
    await ledger.setClock('1994-01-01T12:00:00Z');
    expect(await ledger.cli(['import', LOG, '--create-accounts', '--opening-balance', String(OPENING)])).toMatchObject({
      code: 0,
    });

    const { stdout: journal } = await ledger.cli(['export']);
    const { checkpoint, balances } = verifyIndependently(journal);
    expect(checkpoint.position).toBe(2 * ACCOUNTS + JOBS);
    expect(Object.values(balances).reduce((sum, balance) => sum + balance)).toBe(ACCOUNTS * OPENING - SPENT);

    const kept = ['--checkpoint', `${checkpoint.position}:${checkpoint.digest}`];
    const verified = { code: 0, stderr: '', stdout: expect.stringContaining('Verified 18,377 events of 69 accounts.') };
    expect(await ledger.cli(['verify', ...kept])).toEqual(verified);
    expect(await ledger.cli(['verify', '-', ...kept], { stdin: journal })).toEqual(verified);
  } finally {
    await ledger.stop();
  }
});
