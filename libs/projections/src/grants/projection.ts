import type { BulkInsert, Columns } from '@app/database';
import { type Grant, GRANT_FIELDS, grantChangedBy, type GrantTerms } from '@app/domain';
import type { Owned } from '../owned';
import type { Change, Projection } from '../projection';
import { columnsOf, upsert } from '../upsert';

type GrantRow = Owned<Grant & { live: boolean }>;

export const TERM_COLUMNS: Columns<GrantTerms> = {
  id: 'uuid',
  version: 'bigint',
  category: 'text',
  amount: 'bigint',
  priority: 'bigint',
  expires_at: 'timestamptz',
  created_at: 'timestamptz',
  paid: 'jsonb',
  ...columnsOf(GRANT_FIELDS),
};

const intoGrants = upsert<GrantRow>({
  table: 'grants',
  columns: {
    account_id: 'uuid',
    ...TERM_COLUMNS,
    remaining: 'bigint',
    held: 'bigint',
    scheduled: 'boolean',
    live: 'boolean',
  },
  key: ['account_id', 'id'],
  replace: ['remaining', 'held', 'scheduled', 'live', 'expires_at', 'only_for'],
});

export class GrantsProjection implements Projection {
  private readonly rows = new Map<string, GrantRow>();

  apply({ event, after: account, grants }: Change): void {
    const changed = grantChangedBy(event);
    if (changed) this.set(account.id, changed, account.grants.get(changed.id));
    for (const { before, after } of grants) this.set(account.id, (after ?? before) as Grant, after);
  }

  inserts(): BulkInsert[] {
    return [intoGrants([...this.rows.values()])];
  }

  private set(account_id: string, terms: GrantTerms, live: Grant | undefined): void {
    const { remaining = 0, held = 0, scheduled = false } = live ?? {};
    this.rows.set(terms.id, Object.assign({}, terms, { account_id, remaining, held, scheduled, live: remaining > 0 }));
  }
}
