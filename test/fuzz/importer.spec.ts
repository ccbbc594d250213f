import { LedgerClient } from '@app/client';
import { applyPlan, ImportError, planImport } from '@app/importer';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Ledger, scratchDir, startLedger } from '../support';
import { createDice, type Dice } from '../support/dice';
import { SCALE, SEED } from './settings';
import { anyValue, mutateBytes } from './values';

const FILES = 200 * SCALE;
const INSERTS = [
  ',',
  ';',
  '\t',
  '"',
  '""',
  '\n',
  '\r',
  '\r\n',
  '\0',
  '\ufeff',
  '{',
  '}',
  '[',
  ']',
  ':',
  '\\',
  '-',
  '.',
  '0',
  'e9',
  '/',
  ' ',
  '😀',
];
const COLUMNS = [
  'id',
  'account',
  'type',
  'amount',
  'delta',
  'occurred_at',
  'expires_at',
  'priority',
  'reason',
  'model',
  'member',
  'entry_id',
  'input_tokens',
  'metadata',
  'team',
  '__proto__',
  '',
];

let ledger: Ledger;

beforeAll(async () => {
  ledger = await startLedger({ sandbox: true });
  await ledger.setClock('2026-06-01T00:00:00Z');
});
afterAll(() => ledger.stop());

function rowsOf(dice: Dice, file: number): Record<string, unknown>[] {
  const time = dice.pick([
    (day: number) => `2026-05-${day}T08:00:00Z`,
    (day: number) => `${day}/05/2026 8:00`,
    (day: number) => 1_777_000_000 + day,
  ]);
  const rows = ['topup', 'consume', 'consume'].map((type, index): Record<string, unknown> => ({
    id: `${file}-${index}`,
    account: dice.pick(['ada', 'grace']),
    type,
    amount: dice.pick([5, 1200, '1,200']),
    occurred_at: time(20 + index),
    team: 'Zürich, "north"',
  }));
  if (dice.chance(60))
    Object.defineProperty(dice.pick(rows), dice.pick(COLUMNS), { value: anyValue(dice), enumerable: true });
  return rows;
}

function delimited(rows: Record<string, unknown>[], delimiter: string): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cell = (value: unknown) => {
    const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
    return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const cells = rows.map((row) => columns.map((column) => (Object.hasOwn(row, column) ? row[column] : '')));
  return [columns, ...cells].map((line) => `${line.map(cell).join(delimiter)}\n`).join('');
}

function fileOf(dice: Dice, file: number): Buffer {
  const rows = rowsOf(dice, file);
  const text = dice.pick([
    () => delimited(rows, dice.pick([',', ';', '\t'])),
    () => rows.map((row) => JSON.stringify(row)).join('\n'),
    () => JSON.stringify(dice.pick([rows, { items: rows }]), null, dice.pick([0, 2])),
  ])();
  let bytes: Buffer = dice.weighted(
    [6, Buffer.from(text)],
    [1, Buffer.from(`\ufeff${text}`, 'utf16le')],
    [1, Buffer.from(text, 'latin1')],
  );
  for (let left = dice.int(0, 2); left > 0; left--) bytes = mutateBytes(dice, bytes, INSERTS);
  return bytes;
}

it(`a damaged file is turned away with a cause before anything is sent, or else is understood whole (seed ${SEED})`, async () => {
  const dice = createDice(SEED);
  const client = new LedgerClient({ url: ledger.url, apiKey: ledger.adminKey, retries: 0 });
  const path = join(scratchDir(), 'file');
  const findings: string[] = [];
  const counts = { turnedAway: 0, applied: 0 };

  for (let file = 0; file < FILES; file++) {
    const bytes = fileOf(dice, file);
    const note = (finding: unknown) =>
      findings.push(`${finding} in ${JSON.stringify(bytes.toString().slice(0, 1000))}`);
    writeFileSync(path, bytes);
    const plan = await planImport(path).catch((error: Error) => {
      if (error instanceof ImportError && !/[^\P{Cc}\n]/u.test(error.message)) counts.turnedAway++;
      else note(error.stack);
    });
    if (!plan) continue;

    const refusals: string[] = [];
    const outcome = await applyPlan(plan, client, { createAccounts: true, onRefusal: (line) => refusals.push(line) });
    plan.close();
    counts.applied += outcome.applied;
    if (outcome.applied + outcome.replayed + outcome.refused !== plan.rowCount) note(outcome.interruption);
    // Only the ledger knows its clock. Any other bad value should have stopped the file while it was being checked.
    const missed = refusals.filter(
      (line) => /internal_error|validation_failed/.test(line) && !/(occurred|expires)_at/.test(line),
    );
    missed.forEach(note);
  }

  expect(findings).toEqual([]);
  expect(Math.min(counts.turnedAway, counts.applied)).toBeGreaterThan(FILES / 5);
  const [{ entries }] = await ledger.sql('SELECT count(sequence)::int AS entries FROM events');
  expect(entries).toBe(counts.applied);
});
