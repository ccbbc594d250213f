import { Database } from '@app/database';
import { type Account, type Grant, type GrantTerms, type Money, worthOf } from '@app/domain';
import { type BurnPlace, listGrants } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { CurrentWallets } from './current-wallets';

export interface GrantView extends Omit<Grant, 'version' | 'paid'> {
  readonly paid: Money | null;
  /** What is left of it is worth this much, in the minor units of `paid`. */
  readonly value: number | null;
}

function grantView(grant: Grant): GrantView {
  const { version, paid = null, ...shown } = grant;
  return { ...shown, paid, value: worthOf(grant) };
}

/** A grant that has run dry is no longer part of its account. */
export function grantIn({ grants }: Account, terms: GrantTerms): GrantView {
  return grantView(grants.get(terms.id) ?? { ...terms, remaining: 0, held: 0 });
}

/** Those with credits left, in burn order. */
export class ListGrants extends Query<Page<GrantView>> {
  constructor(
    readonly accountId: string,
    readonly page: PageRequest,
  ) {
    super();
  }
}

const IN_BURN_ORDER = new Keyset<BurnPlace>('grants', [part.count, part.orNull(part.instant), part.text, part.count]);

@QueryHandler(ListGrants)
export class ListGrantsHandler implements IQueryHandler<ListGrants> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, page }: ListGrants): Promise<Page<GrantView>> {
    const after = IN_BURN_ORDER.read(page);
    await this.wallets.get(accountId);
    return IN_BURN_ORDER.page(
      await listGrants(this.database.reads, accountId, after, page.limit + 1),
      page,
      ({ priority, expires_at, category, version }) => [priority, expires_at, category, version],
      grantView,
    );
  }
}
