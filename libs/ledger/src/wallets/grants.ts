import { Database } from '@app/database';
import {
  type Account,
  type Grant,
  GRANT_FIELDS,
  type GrantTerms,
  type Money,
  picked,
  type Shown,
  worthOf,
} from '@app/domain';
import { type BurnPlace, listAllGrants, listGrants } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { CurrentWallets } from './current-wallets';

export interface GrantView
  extends Omit<Grant, 'version' | 'paid' | keyof typeof GRANT_FIELDS>, Shown<typeof GRANT_FIELDS> {
  readonly paid: Money | null;
  /** What is left of it is worth this much, in the minor units of `paid`. */
  readonly value: number | null;
}

const NOT_GIVEN = Object.fromEntries(Object.keys(GRANT_FIELDS).map((name) => [name, null])) as Shown<
  typeof GRANT_FIELDS
>;

function grantView(grant: Grant): GrantView {
  const { version, paid = null, ...shown } = grant;
  return { ...shown, ...NOT_GIVEN, ...picked(grant, GRANT_FIELDS), paid, value: worthOf(grant) };
}

/** A grant that has run dry is no longer part of its account. */
export function grantIn({ grants }: Account, terms: GrantTerms): GrantView {
  return grantView(grants.get(terms.id) ?? { ...terms, remaining: 0, held: 0, scheduled: false });
}

/** Those with credits left, in burn order, or else `all`, newest first. */
export class ListGrants extends Query<Page<GrantView>> {
  constructor(
    readonly accountId: string,
    readonly page: PageRequest & { readonly status?: 'live' | 'all' },
  ) {
    super();
  }
}

const IN_BURN_ORDER = new Keyset<BurnPlace>('grants', [part.count, part.orNull(part.instant), part.text, part.count]);

const BY_VERSION = new Keyset<[number]>('all grants', [part.count]);

@QueryHandler(ListGrants)
export class ListGrantsHandler implements IQueryHandler<ListGrants> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, page }: ListGrants): Promise<Page<GrantView>> {
    await this.wallets.get(accountId);
    if (page.status === 'all') {
      const grants = await listAllGrants(this.database.reads, accountId, BY_VERSION.read(page)?.[0], page.limit + 1);
      return BY_VERSION.page(grants, page, ({ version }) => [version], grantView);
    }
    return IN_BURN_ORDER.page(
      await listGrants(this.database.reads, accountId, IN_BURN_ORDER.read(page), page.limit + 1),
      page,
      ({ priority, expires_at, category, version }) => [priority, expires_at, category, version],
      grantView,
    );
  }
}
