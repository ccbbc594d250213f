import type { Sql } from '@app/database';
import {
  type Credits,
  type Draw,
  type EntryEvent,
  type EventOf,
  type GrantTerms,
  hasEnded,
  type Instant,
  type LedgerEvent,
  refundableDraws,
  refundableOf,
  reversibleOf,
  SYSTEM,
  total,
} from '@app/domain';
import { readConsumptions, readEvents, readPurchases } from '@app/journal';
import { readGrantTerms } from '@app/projections';
import type { CurrentWallet } from '../wallets/current-wallets';

export const EXPIRY_CAUSES = [
  'requested',
  'grant_ended',
  'returned_late',
  'period_ended',
  'week_ended',
  'day_ended',
  'account_closed',
] as const;
export type ExpiryCause = (typeof EXPIRY_CAUSES)[number];

/** What an entry cannot say of itself. Each part is there only for the entries that it applies to. */
export interface Explanation {
  /** A refund's consumption, or a reversal's top-up. */
  readonly undoes?: { readonly sequence: number; readonly delta: Credits; readonly occurred_at: Instant };
  /** How much of a consumption was refunded, or of a top-up reversed, and how much still can be. */
  readonly undone?: Credits;
  readonly left?: Credits;
  /** The part of a consumption's `left` that came from grants which have ended. */
  readonly ended?: Credits;
  readonly cause?: ExpiryCause;
  /** Of an expiry's credits, unless they came from several grants. */
  readonly category?: GrantTerms['category'];
}

/** Reads what some entries of one account refer to, and returns how to explain each. */
export async function explainer(
  sql: Sql,
  { wallet, now }: CurrentWallet,
  events: readonly EntryEvent[],
): Promise<(event: EntryEvent) => Explanation> {
  const keys = (ids: string[]): { account_id: string; id: string }[] =>
    [...new Set(ids)].map((id) => ({ account_id: wallet.id, id }));
  const named = (own: EntryEvent['type'], undoing: EntryEvent['type']): string[] =>
    events.flatMap((event) => (event.type === own ? event.id : (event.type === undoing && undoneBy(event)) || []));
  const expiries = events.filter((event) => event.type === 'expiry');

  const consumptions = await readConsumptions(sql, keys(named('consume', 'refund')));
  const purchases = await readPurchases(sql, keys(named('topup', 'adjustment')));
  const preceding = await readEvents(
    sql,
    expiries.map(({ account_id, version }) => ({ account_id, version: version - 1 })),
  );
  const drawn = [...consumptions.flatMap(refundableDraws), ...expiries.flatMap(({ data }) => data.draws.slice(0, 1))];
  const terms = await readGrantTerms(sql, keys(drawn.map(({ grant_id }) => grant_id)));
  const grants = new Map(terms.map((grant) => [grant.id, grant]));

  function isEnded({ grant_id }: Draw): boolean {
    const grant = grants.get(grant_id);
    return grant !== undefined && hasEnded(wallet, grant, now);
  }

  return (event) => {
    if (event.type === 'expiry') {
      const { draws } = event.data;
      const grant = draws[0] && grants.get(draws[0].grant_id);
      const before = preceding.find(({ version }) => version === event.version - 1);
      return { cause: causeOf(event, grant, before), category: draws.length === 1 ? grant?.category : undefined };
    }

    const id = undoneBy(event) ?? event.id;
    const consumption = consumptions.find((found) => found.event.id === id);
    const purchase = purchases.find((found) => found.event.id === id);
    const original = (consumption ?? purchase)?.event.data;
    if (original && id !== event.id) {
      return { undoes: { sequence: original.sequence, delta: original.delta, occurred_at: original.occurred_at } };
    }
    if (consumption) {
      const ended = total(refundableDraws(consumption).filter(isEnded));
      return { undone: consumption.refunded, left: refundableOf(consumption), ended };
    }
    return purchase ? { undone: purchase.reversed, left: reversibleOf(purchase) } : {};
  };
}

function undoneBy(event: EntryEvent): string | undefined {
  return event.type === 'refund' || event.type === 'adjustment' ? event.data.entry_id : undefined;
}

/** The ledger names the grant when one ends by itself. It names none at the end of a period, a week or a day, or
 * for a closed account. */
function causeOf({ data }: EventOf<'expiry'>, grant?: GrantTerms, before?: LedgerEvent): ExpiryCause {
  if (data.actor !== SYSTEM) return 'requested';
  if (data.grant_id !== undefined) return data.due_at === grant?.expires_at ? 'grant_ended' : 'returned_late';
  if (before?.type === 'day_ended' || before?.type === 'week_ended') return before.type;
  return data.due_at !== undefined || before?.type === 'period_restarted' ? 'period_ended' : 'account_closed';
}
