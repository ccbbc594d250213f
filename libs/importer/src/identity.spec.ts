import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { faultOf, itemsOf } from './testing/files';

// What release 8b92f70 sent for these files. A row that is sent with another key is charged again, and one that is
// sent with another body is refused. Never regenerate it.
const SENT: { name: string; file: string; options: object; items: object[] }[] = JSON.parse(
  readFileSync(join(__dirname, 'testing/first-release.json'), 'utf8'),
);

// That release guessed at these files. Now they stop, and the flag that confirms its guess gives the same rows.
const CONFIRMED_BY: Record<string, [flag: string, options: object]> = {
  'a column of dates that it passed over': ['--keep Date', { keep: ['Date'] }],
  'a column of types that it passed over': ['--keep kind', { keep: ['kind'] }],
  'a comma that it took for a thousands separator': ['--decimal point', { decimal: 'point' }],
};

it.each(SENT)('sends the keys and bodies of the first release for a file with $name', async (sent) => {
  const [flag, options] = CONFIRMED_BY[sent.name] ?? [];
  if (flag) expect(await faultOf(sent.file, sent.options)).toContain(flag);
  expect(await itemsOf(sent.file, { ...sent.options, ...options })).toEqual(sent.items);
});

it('knows a row by what the file says, whatever the flags make of it', async () => {
  const file = 'account,amount,occurred_at\na,5,2026-01-01\n';
  for (const options of [{ scale: '100' }, { scale: '0.1' }, { history: true }, { overdraw: true }]) {
    expect(await itemsOf(file, options)).toMatchObject([
      { idempotency_key: 'import:c2nA_3rrvWmNvqj2ByDSgzj69_vOmQDC:1' },
    ]);
  }
});
