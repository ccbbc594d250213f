import { dayOf, mondayOf, monthOf } from '../naive/calendar';
import type { Entry } from '../naive/state';

type KeyOf = (entry: Entry) => string | null;

export const BY_DATE: Record<string, KeyOf> = {
  day: (entry) => dayOf(entry.occurredAt),
  week: (entry) => mondayOf(entry.occurredAt),
  month: (entry) => monthOf(entry.occurredAt),
};

/** The entries under each key, in the order of the keys. */
export function groups(entries: Entry[], keyOf: KeyOf): [string | null, Entry[]][] {
  const keys = entries.map(keyOf);
  return [...new Set(keys)].sort().map((key) => [key, entries.filter((_, i) => keys[i] === key)]);
}

/** A comparator for rows that are ranked by a figure, and then by account. */
export function byRank(figure: string) {
  return (a: any, b: any) => Number(b[figure] - a[figure]) || (a.account_id < b.account_id ? -1 : 1);
}
