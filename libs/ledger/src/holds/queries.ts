import { Database } from '@app/database';
import { type HoldStatus, listHolds, readHolds, type StoredHold } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isUuid } from '../ids';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { notFound } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import { type HoldView, holdView } from './view';

/** Newest first. */
export class ListHolds extends Query<Page<HoldView>> {
  constructor(
    readonly accountId: string,
    readonly filter: PageRequest & { readonly status?: HoldStatus },
  ) {
    super();
  }
}

const BY_VERSION = new Keyset<[number]>('holds', [part.count]);

@QueryHandler(ListHolds)
export class ListHoldsHandler implements IQueryHandler<ListHolds> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, filter }: ListHolds): Promise<Page<HoldView>> {
    const range = { status: filter.status, before: BY_VERSION.read(filter)?.[0], limit: filter.limit + 1 };
    await this.wallets.get(accountId);
    const holds = await listHolds(this.database.reads, accountId, range);
    return BY_VERSION.page(holds, filter, ({ version }) => [version], view);
  }
}

export class GetHold extends Query<HoldView> {
  constructor(
    readonly accountId: string,
    readonly holdId: string,
  ) {
    super();
  }
}

@QueryHandler(GetHold)
export class GetHoldHandler implements IQueryHandler<GetHold> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, holdId }: GetHold): Promise<HoldView> {
    await this.wallets.get(accountId);
    const [hold] = await readHolds(this.database.reads, isUuid(holdId) ? [{ account_id: accountId, id: holdId }] : []);
    if (!hold) throw notFound(`hold ${JSON.stringify(holdId)} in this account`);
    return view(hold);
  }
}

function view(hold: StoredHold): HoldView {
  return holdView(hold.account_id, hold, hold.status);
}
