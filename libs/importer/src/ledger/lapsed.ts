import { Faults } from '../faults';
import type { Inquiry } from './inquiry';
import { severalAtOnce } from './several';

export const LAPSED = 'whether a top-up has expired without having gone in';

type Marks = Partial<Record<'idempotency_key' | 'category' | 'stripe_invoice_id' | 'payment_id', string | null>>;

export interface TopUpRow {
  index: number;
  place: string;
  item: Marks & { account: string; expires_at?: string | null };
}

/** Names each top-up that the ledger would refuse as expired, since the rows after it would then spend other credits. */
export async function findLapsed(
  inquiry: Inquiry,
  topUps: Iterable<TopUpRow>,
  rowAt: (index: number) => TopUpRow,
  remedy: string,
): Promise<string[]> {
  const { ledger } = inquiry;
  const now = Date.parse((await ledger.request('GET', '/v1/clock')).now);
  const lapsed = new Map<string, number[]>();
  for (const { index, item } of topUps) {
    if (item.expires_at == null || Date.parse(item.expires_at) > now) continue;
    if (!lapsed.has(item.account)) lapsed.set(item.account, []);
    lapsed.get(item.account)?.push(index);
  }

  const missing: number[] = [];
  await severalAtOnce(lapsed, async ([account, indexes]) => {
    const known = new Set<string>();
    const wasRead = await inquiry.read(account, async () => {
      for await (const entry of ledger.entries.list(account, { type: 'topup', limit: 1000 })) {
        for (const name of namesOf(entry)) known.add(name);
      }
    });
    if (!wasRead) return;
    for (const index of indexes) if (!namesOf(rowAt(index).item).some((name) => known.has(name))) missing.push(index);
  });
  inquiry.warnOfUnread(LAPSED);

  const faults = new Faults();
  for (const index of missing.sort((a, b) => a - b)) {
    const { place, item } = rowAt(index);
    faults.add(place, `the top-up is not in yet, and its expires_at ${item.expires_at} has passed. ${remedy}`);
  }
  return faults.lines();
}

/** Each of these makes a second top-up a replay of the first. */
function namesOf({ idempotency_key, category = 'purchased', stripe_invoice_id, payment_id }: Marks): string[] {
  return [
    idempotency_key && `key ${idempotency_key}`,
    stripe_invoice_id && `invoice ${category} ${stripe_invoice_id}`,
    payment_id && `payment ${category} ${payment_id}`,
  ].flatMap((name) => name ?? []);
}
