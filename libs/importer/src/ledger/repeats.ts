import type { Entry } from '@app/client';
import { COUNT_FIELDS } from '@app/domain';
import Big from 'big.js';
import { isDerivedKey } from '../identity';
import type { Plan, PlannedRow } from '../plan';
import { COST_PLACES } from '../rows/size';
import type { AccountRows } from '../timeline';
import type { Inquiry } from './inquiry';
import { MomentIndex } from './moment-index';
import { RowSet } from './row-set';
import { severalAtOnce } from './several';

/**
 * Finds the rows that would be added though an imported entry has their account, time, type and amount, and no row of
 * the file replays that entry. One entry accounts for one row.
 */
export async function findRepeats(
  plan: Plan,
  inquiry: Inquiry,
  known: RowSet,
  onProgress: (accounts: number) => void,
): Promise<RowSet> {
  const repeats = new RowSet(plan.rowCount);
  let done = 0;
  await severalAtOnce(plan.byAccount(), async (rows) => {
    await inquiry.read(rows.account, () =>
      compare(plan, { ...rows, indexes: rows.indexes.filter((index) => !known.has(index)) }, inquiry, repeats),
    );
    onProgress(++done);
  });
  return repeats;
}

async function compare(
  plan: Plan,
  { account, indexes, from, to }: AccountRows,
  { ledger }: Inquiry,
  repeats: RowSet,
): Promise<void> {
  const [byKey, byLook] = [new MomentIndex(), new MomentIndex()];
  const span = { from: new Date(from).toISOString(), to: new Date(to).toISOString() };
  for await (const entry of ledger.entries.list(account, { ...span, order: 'asc', limit: 1000 })) {
    if (!mayBeImported(entry)) continue;
    byKey.add(Date.parse(entry.occurred_at), entry.idempotency_key ?? '');
    byLook.add(Date.parse(entry.occurred_at), lookOf(entry));
  }
  if (byKey.length === 0) return;

  const replayed = new Uint8Array(byKey.length);
  byKey.seal();
  const added = indexes.filter((index) => {
    const { item, mayRepeat } = plan.row(index);
    const entry =
      item.occurred_at === undefined ? undefined : byKey.take(Date.parse(item.occurred_at), item.idempotency_key);
    if (entry !== undefined) replayed[entry] = 1;
    return entry === undefined && mayRepeat;
  });

  byLook.seal((entry) => replayed[entry] === 0);
  for (const index of added) {
    const row = plan.row(index);
    const moment = Date.parse(row.item.occurred_at ?? '');
    if (looksOf(row).some((look) => byLook.take(moment, look) !== undefined)) repeats.add(index);
  }
}

/** A row with an id leaves no mark of the importer. All that shows is a key, and a time that the ledger did not give it. */
function mayBeImported({ idempotency_key: key, occurred_at, recorded_at }: Entry): boolean {
  return key !== null && (isDerivedKey(key) || occurred_at !== recorded_at);
}

function lookOf(entry: Entry): string {
  if (entry.type !== 'consume')
    return `${entry.type} ${entry.type === 'adjustment' ? entry.delta : Math.abs(entry.delta)}`;
  if (entry.settled_amount != null) return `settled ${entry.settled_amount}`;
  return entry.price != null ? countsOf(entry) : `consume ${entry.cost ?? Math.abs(entry.delta)}`;
}

/** A consumption may have gone in as a charge or, rounded, as history. */
function looksOf({ item, exact }: PlannedRow): string[] {
  if (item.price !== undefined) return [countsOf(item)];
  const size = exact ?? item.cost ?? item.amount ?? item.delta;
  if (size === undefined) return [];
  if (item.type !== 'consume') return [`${item.type} ${size}`];
  const rounded = (places: number): string => new Big(size).round(places, Big.roundHalfUp).toFixed();
  return [`consume ${rounded(COST_PLACES)}`, `settled ${rounded(0)}`];
}

type Count = keyof typeof COUNT_FIELDS;

/** A priced row has no amount yet, so what it counts stands for one. */
function countsOf(counts: Partial<Record<Count, number | null>> & { quantities?: object | null }): string {
  const own = (Object.keys(COUNT_FIELDS) as Count[]).map((field) => counts[field] ?? 0);
  return `priced ${JSON.stringify([own, Object.entries(counts.quantities ?? {}).sort()])}`;
}
