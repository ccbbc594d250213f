import type { BulkInsert } from '@app/database';
import { type Account, type Grant, grantsNamedBy, type GrantTerms } from '@app/domain';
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
    paid: 'jsonb',
  },
  key: ['account_id', 'id'],
  replace: ['remaining', 'held', 'live', 'expires_at'],
});

export class GrantsProjection implements Projection {
  private readonly rows = new Map<string, GrantRow>();

  apply({ event, before, after }: Change): void {
    for (const id of grantsNamedBy(event, before)) {
      const live = find(after, id);
      const terms = live ?? (event.type === 'grant_changed' ? event.data.grant : find(before, id));
      if (terms) this.rows.set(id, grantRow(after.id, terms, live));
    }
  }

  inserts(): BulkInsert[] {
    return [intoGrants([...this.rows.values()])];
  }
}

function find(account: Account | undefined, id: string): Grant | undefined {
  return account?.grants.find((grant) => grant.id === id);
}

function grantRow(account_id: string, terms: GrantTerms, live: Grant | undefined): GrantRow {
  const { id, version, amount, expires_at, created_at, priority, category, paid } = terms;
  return {
    account_id,
    id,
    version,
    amount,
    remaining: live?.remaining ?? 0,
    held: live?.held ?? 0,
    expires_at,
    created_at,
    priority,
    live: live !== undefined,
    category,
    paid,
  };
}
