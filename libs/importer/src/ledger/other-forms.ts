import Big from 'big.js';
import { withEntryIdInMetadata } from '../identity';
import type { PlannedRow } from '../plan';
import { COST_PLACES } from '../rows/size';

type Item = PlannedRow['item'];

/** How the same row may have gone in: with other flags, or by a release that read it otherwise. */
export function otherForms({ item, exact, unmerged }: Pick<PlannedRow, 'item' | 'exact' | 'unmerged'>): Item[] {
  const { account, idempotency_key } = item;
  const earlier = unmerged ? [{ ...unmerged, account, idempotency_key }] : [];
  return [...earlier, ...[item, ...earlier].flatMap((form) => formsOf(form, exact))];
}

function formsOf(item: Item, exact: string | undefined): Item[] {
  if (item.type === 'adjustment' && item.entry_id !== undefined) return [withEntryIdInMetadata(item)];
  if (item.type !== 'consume') return [];
  const { settled, overdraw, ...plain } = item;
  if (!settled) {
    // Any other row that is in as history has not been charged, and must not pass for it.
    const asHistory = item.amount === 0 ? [{ ...plain, settled: true }] : [];
    return [overdraw ? plain : { ...plain, overdraw: true }, ...asHistory];
  }
  const cost = new Big(exact ?? item.amount ?? 0).round(COST_PLACES, Big.roundHalfUp).toFixed();
  const charges = [...(exact === undefined ? [plain] : []), { ...plain, amount: undefined, cost }];
  return charges.flatMap((charge) => [charge, { ...charge, overdraw: true }]);
}
