import { Database } from '@app/database';
import { burnOrder, type Grant, type GrantCategory, type Instant, type Money, worthOf } from '@app/domain';
import { readLiveGrants } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { CurrentWallets } from './current-wallets';

export interface GrantView extends Omit<Grant, 'version' | 'paid'> {
  readonly paid: Money | null;
  /** What is left of it is worth this much, in the minor units of `paid`. */
  readonly value: number | null;
}

export function grantView(grant: Grant): GrantView {
  const { version, paid = null, ...shown } = grant;
  return { ...shown, paid, value: worthOf(grant) };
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

type Place = [priority: number, expires_at: Instant | null, category: string, version: number];
const IN_BURN_ORDER = new Keyset<Place>('grants', [part.count, part.orNull(part.instant), part.text, part.count]);

@QueryHandler(ListGrants)
export class ListGrantsHandler implements IQueryHandler<ListGrants> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, page }: ListGrants): Promise<Page<GrantView>> {
    const after = IN_BURN_ORDER.read(page);
    await this.wallets.get(accountId);
    const grants = (await readLiveGrants(this.database.reads, [accountId])).get(accountId) ?? [];
    return IN_BURN_ORDER.page(
      after ? grants.filter((grant) => comesAfter(grant, after)) : grants,
      page,
      ({ priority, expires_at, category, version }) => [priority, expires_at, category, version],
      grantView,
    );
  }
}

function comesAfter(grant: Grant, [priority, expires_at, category, version]: Place): boolean {
  return burnOrder(grant, { ...grant, priority, expires_at, category: category as GrantCategory, version }) > 0;
}
