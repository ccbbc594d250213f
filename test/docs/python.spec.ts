// Runs the two blocks of docs/python.md: the module, and the script that uses it.
import { execFile, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { createKey, openAccount } from '../api/calls';
import { type LossyLink, startLossyLink } from '../client/lossy-link';
import { CHECKOUT, type Ledger, scratchDir, startLedger } from '../support';

const page = readFileSync(join(CHECKOUT, 'docs/python.md'), 'utf8');
const [library, script] = Array.from(page.matchAll(/^```python\n(.*?)^```$/gms), (block) => block[1]!);
const withPython = spawnSync('python3', ['--version']).status === 0 ? describe : describe.skip;

withPython('a reader of python.md (needs python3)', () => {
  let ledger: Ledger;
  let link: LossyLink;
  let python: (code: string) => Promise<string>;

  beforeAll(async () => {
    ledger = await startLedger({ sandbox: true });
    await ledger.setClock('2026-01-01T00:00:00Z');
    link = await startLossyLink(ledger.url);
    const cwd = scratchDir();
    writeFileSync(join(cwd, 'ledger.py'), library!);
    const { secret } = await createKey(ledger, ['credits:consume']);
    const env = { ...process.env, LEDGER_URL: link.url, LEDGER_API_KEY: secret, no_proxy: '*', PYTHONUTF8: '1' };
    python = async (code) => (await promisify(execFile)('python3', ['-c', code], { cwd, env })).stdout.trim();
  });
  afterEach(() => link.mend());
  afterAll(() => Promise.all([link.close(), ledger.stop()]));

  it('is refused with no credits, and then charged once through lost messages and a second run', async () => {
    const acme = await openAccount(ledger, { external_id: 'acme' });
    expect(await python(script!)).toBe('refused: insufficient_credits');

    await acme.book('topups', { amount: 100 });
    let requests = 0;
    link.fate = () => (['lose request', 'lose answer', 'pass'] as const)[requests++ % 3]!;
    expect([await python(script!), requests]).toEqual(['charged 42 and left 58', 6]);
    link.mend();
    expect(await python(script!)).toBe('charged 42 and left 58');
    expect(await acme.read('balance')).toMatchObject({ balance: 58, held: 0 });
  });

  it('pays nothing for a job that raises, and once for one that outlasts its hold', async () => {
    const account = await openAccount(ledger, { external_id: 'é/1', credits: 100 });
    link.fate = async (request) => {
      if (request.endsWith('/capture')) await ledger.setClock('2026-01-01T02:00:00Z');
      return 'pass' as const;
    };
    const printed = await python(`
from ledger import Refused, metered
for job in (lambda: 1 / 0, lambda: {"amount": 7}, lambda: {"amount": 7}, lambda: {"amount": 8}):
    try:
        print(metered("é/1", "job", {"amount": 90}, job)["balance_after"])
    except (ZeroDivisionError, Refused) as error:
        print(getattr(error, "code", "raised"))`);
    expect(printed.split('\n')).toEqual(['raised', '93', '93', 'idempotency_key_reused']);
    expect(await account.read('balance')).toMatchObject({ balance: 93, held: 0 });
    expect((await account.read('holds')).data.map(({ status }: any) => status).sort()).toEqual([
      'expired',
      'released',
      'released',
      'released',
    ]);
  });
});
