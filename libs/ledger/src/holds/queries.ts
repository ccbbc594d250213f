import { Database } from '@app/database';
import { refuse, SYSTEM } from '@app/domain';
import { type Capture, type HoldStatus, listHolds, type StoredHold } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isUuid } from '../ids';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { notFound, Refused } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import { type HoldView, holdView } from './view';

/** Newest first. With `memberId`, only that member's. */
export class ListHolds extends Query<Page<HoldView>> {
  constructor(
    readonly accountId: string,
    readonly filter: PageRequest & { readonly status?: HoldStatus },
    readonly memberId?: string,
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

  async execute({ accountId, filter, memberId }: ListHolds): Promise<Page<HoldView>> {
    const range = { status: filter.status, memberId, before: BY_VERSION.read(filter)?.[0], limit: filter.limit + 1 };
    await this.wallets.get(accountId);
    const holds = await listHolds(this.database.reads, accountId, range);
    return BY_VERSION.page(holds, filter, ({ version }) => [version], view);
  }
}

export interface FoundHold {
  readonly hold: HoldView;
  /** If the ledger captured it itself. */
  readonly lapsed?: Omit<Capture, 'actor'>;
}

/** With `memberId`, any hold but that member's is forbidden, whether or not it exists. */
export class GetHold extends Query<FoundHold> {
  constructor(
    readonly accountId: string,
    readonly holdId: string,
    readonly memberId?: string,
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

  async execute({ accountId, holdId, memberId }: GetHold): Promise<FoundHold> {
    await this.wallets.get(accountId);
    const [hold] = isUuid(holdId) ? await listHolds(this.database.reads, accountId, { id: holdId, limit: 1 }) : [];
    if (memberId !== undefined && hold?.member_id !== memberId) {
      throw new Refused(refuse('forbidden', "A member's key reads only that member's holds"));
    }
    if (!hold) throw notFound(`hold ${JSON.stringify(holdId)} in this account`);
    const { capture } = hold;
    return {
      hold: view(hold),
      lapsed: capture?.actor === SYSTEM ? { entry_id: capture.entry_id, cost: capture.cost } : undefined,
    };
  }
}

function view(hold: StoredHold & { capture: Capture | null }): HoldView {
  return holdView(hold.account_id, hold, hold.status, hold.capture?.entry_id);
}
