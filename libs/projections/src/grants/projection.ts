import type { BulkInsert } from '@app/database';
import type { Account, Draw, Grant } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { upsert } from '../upsert';

type GrantRow = Owned<Grant & { live: boolean }>;

const intoGrants = upsert<GrantRow>({
  table: 'grants',
  columns: {
    account_id: 'uuid',
    id: 'uuid',
    version: 'bigint',
    amount: 'bigint',
    remaining: 'bigint',
    held: 'bigint',
    expires_at: 'timestamptz',
    created_at: 'timestamptz',
    priority: 'bigint',
    live: 'boolean',
    category: 'text',
  },
  key: ['account_id', 'id'],
  replace: ['remaining', 'held', 'live'],
});

export class GrantsProjection implements Projection {
  private readonly rows = new Map<string, GrantRow>();

  apply(change: Change): void {
    const { before, after } = change;
    for (const id of grantsNamedBy(change)) {
      const live = find(after, id);
      const grant = live ?? find(before, id);
      if (grant) this.rows.set(id, grantRow(after.id, live ?? { ...grant, remaining: 0, held: 0 }));
    }
  }

  inserts(): BulkInsert[] {
    return [intoGrants([...this.rows.values()])];
  }
}

/** A grant that an event opens has the event's id. */
function grantsNamedBy({ event, before }: Change): string[] {
  const ids = (draws: readonly Draw[] = []): string[] => draws.map((draw) => draw.grant_id);
  switch (event.type) {
    case 'topup':
      return [event.id];
    case 'consume': {
      const { hold_id, draws } = event.data;
      return hold_id ? [...ids(draws), ...ids(before?.holds.find((hold) => hold.id === hold_id)?.pins)] : ids(draws);
    }
    case 'refund':
      return [event.id, ...event.data.returns.map(({ grant }) => grant.id)];
    case 'adjustment':
      return [event.id, ...ids(event.data.draws)];
    case 'expiry':
    case 'debt_repaid':
      return ids(event.data.draws);
    case 'period_ended':
      return [event.id, ...ids(event.data.carried)];
    case 'hold_placed':
      return ids(event.data.pins);
    case 'hold_released':
    case 'hold_expired':
      return ids(event.data.hold.pins);
    default:
      return [];
  }
}

function find(account: Account | undefined, id: string): Grant | undefined {
  return account?.grants.find((grant) => grant.id === id);
}

function grantRow(account_id: string, grant: Grant): GrantRow {
  const { id, version, amount, remaining, held, expires_at, created_at, priority, category } = grant;
  return {
    account_id,
    id,
    version,
    amount,
    remaining,
    held,
    expires_at,
    created_at,
    priority,
    live: remaining > 0,
    category,
  };
}
