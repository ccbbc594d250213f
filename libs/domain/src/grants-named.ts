import type { Account } from './account';
import type { LedgerEvent, Return } from './events';
import type { Draw } from './grants';

const drawn = (draws: readonly Draw[] = []): string[] => draws.map((draw) => draw.grant_id);
const returnedTo = (returns: readonly Return[]): string[] => returns.map(({ grant }) => grant.id);

/** The ids of the grants that an event may change, some perhaps twice. A grant that it opens has the event's id. */
export function grantsNamedBy(event: LedgerEvent, before: Account | undefined): string[] {
  switch (event.type) {
    case 'topup':
      return [event.id];
    case 'consume': {
      const { hold_id, draws } = event.data;
      if (!hold_id) return drawn(draws);
      return [...drawn(draws), ...drawn(before?.holds.find((hold) => hold.id === hold_id)?.pins)];
    }
    case 'refund':
      return [event.id, ...returnedTo(event.data.returns)];
    case 'adjustment':
      return [event.id, ...drawn(event.data.draws)];
    case 'expiry':
    case 'debt_repaid':
      return drawn(event.data.draws);
    case 'draws_undone':
      return [event.data.grant_id, ...returnedTo(event.data.returns)];
    case 'period_ended':
      return [event.id, ...drawn(event.data.carried)];
    case 'period_restarted':
      return [event.id, ...(before?.grants ?? []).filter(({ category }) => category === 'plan').map(({ id }) => id)];
    case 'grant_changed':
      return [event.data.grant.id];
    case 'hold_placed':
      return drawn(event.data.pins);
    case 'hold_released':
    case 'hold_expired':
      return drawn(event.data.hold.pins);
    default:
      return [];
  }
}
