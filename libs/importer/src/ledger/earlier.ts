import { ConnectionError, isLedgerError, type Entry, type LedgerClient } from '@app/client';
import { withoutOccurrence } from '../identity';
import { printable, quoted } from '../import-error';
import type { Plan } from '../plan';
import { counted, grouped } from '../wording';
import { fitsInPath, type Inquiry } from './inquiry';
import { MomentIndex } from './moment-index';
import { RowSet } from './row-set';
import { severalAtOnce } from './several';

export const EARLIER = 'whether an earlier import took in a total, or a merged cell for an empty one';

/**
 * Looks for what an earlier release made of this file. It warns of each total that went in, and gives the rows that
 * went in without their merged cells, which must not go in again.
 */
export async function findEarlier(plan: Plan, inquiry: Inquiry): Promise<RowSet> {
  const known = new RowSet(plan.rowCount);
  await severalAtOnce(plan.earlier.accounts(), async (account) => {
    await inquiry.read(account, () => compare(plan, account, inquiry, known));
  });
  inquiry.warnOfUnread(EARLIER);
  const [first] = known;
  if (first !== undefined) {
    inquiry.warn(
      `Warning: ${counted(known.count, 'row')} with merged cells went in before, the first on ${plan.row(first).place}, and are not added again. ` +
        'An earlier release took those cells for empty, so check the type and the time of these entries.',
    );
  }
  return known;
}

async function compare(plan: Plan, account: string, { ledger, warn }: Inquiry, known: RowSet): Promise<void> {
  const totals = new Map<string, string>();
  let hasMerged = false;
  for (const { row, merged } of plan.earlier.of(account)) {
    if (merged) hasMerged = true;
    else totals.set(plan.keyStem(row), row.place);
  }

  const keys = new MomentIndex();
  const charged = new Map<string, { place: string; entry: Entry }>();
  const corrected = new Map<string, number>();
  // A row with no time was dated when it went in, which is after every time in its file.
  for await (const entry of ledger.entries.list(account, { from: plan.from, order: 'asc', limit: 1000 })) {
    const key = withoutOccurrence(entry.idempotency_key ?? '');
    const place = totals.get(key);
    if (place !== undefined) charged.set(entry.id, { place, entry });
    if (hasMerged) keys.add(0, key);
    const original = entry.entry_id ?? '';
    if (charged.has(original)) corrected.set(original, (corrected.get(original) ?? 0) + entry.delta);
  }
  for (const { place, entry } of charged.values()) {
    const isCorrected = entry.settled_amount == null && entry.delta + (corrected.get(entry.id) ?? 0) === 0;
    if (!isCorrected) warn(`Warning: ${place} is a total, and an earlier import ${whatWentIn(account, entry)}`);
  }

  keys.seal();
  for (const { row, merged } of keys.length > 0 ? plan.earlier.of(account) : []) {
    if (!merged) continue;
    // Without its date, a row of March's file has the key of a like row of April's. The row above tells the files apart.
    const anchor = merged.anchor < 0 ? undefined : plan.row(merged.anchor).item;
    if (anchor?.account === account && !keys.has(0, withoutOccurrence(anchor.idempotency_key))) continue;
    if (keys.take(0, plan.keyStem(row)) !== undefined) known.add(merged.index);
  }
}

/** Whether the ledger has the key of every row. One that cannot be asked is taken not to. */
export async function isAllIn(plan: Plan, ledger: LedgerClient | undefined): Promise<boolean> {
  if (!ledger) return false;
  try {
    for (const { account, indexes } of plan.byAccount()) {
      if (!fitsInPath(account)) return false;
      const keys = new MomentIndex();
      for await (const entry of ledger.entries.list(account, { from: plan.from, limit: 1000 })) {
        keys.add(0, entry.idempotency_key ?? '');
      }
      keys.seal();
      if (!indexes.every((index) => keys.has(0, plan.row(index).item.idempotency_key))) return false;
    }
    return true;
  } catch (error) {
    if (isLedgerError(error) || error instanceof ConnectionError) return false;
    throw error;
  }
}

export function whatWentIn(account: string, entry: Entry): string {
  const { id, type, delta, settled_amount: settled, account_id } = entry;
  const to = `${quoted(account)}, as the entry ${id}`;
  if (settled != null) {
    return `booked it as ${grouped(settled)} credits of history for ${to}. It moved no credits, so there is nothing to refund, but usage reports count it.`;
  }
  const credits = `${grouped(Math.abs(delta))} credits`;
  const post = (route: string, body: object): string =>
    printable(`POST /v1/accounts/${account_id}/${route} with ${JSON.stringify(body)}`);
  if (type === 'consume') return `charged its ${credits} to ${to}. To refund it, ${post('refunds', { entry_id: id })}`;
  const body = { ...(type === 'topup' ? { entry_id: id } : { delta: -delta }), reason: 'a total was imported' };
  return `booked its ${credits} to ${to}. To reverse it, ${post('adjustments', body)}`;
}
