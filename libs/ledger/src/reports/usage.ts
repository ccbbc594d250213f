import {
  type DayRange,
  firstInstant,
  lastInstant,
  readLedgerUsage,
  readUsage,
  type UsageGroup,
} from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '../paging';
import { CurrentWallets } from '../wallets/current-wallets';
import { type GroupRequest, groupsWanted, pageOfGroups } from './group-paging';
import { Snapshots } from './snapshots';

/** Of one account, or without one of all. */
export class GetUsage extends Query<Page<UsageGroup>> {
  constructor(
    readonly accountId: string | undefined,
    readonly request: DayRange & GroupRequest,
  ) {
    super();
  }
}

@QueryHandler(GetUsage)
export class GetUsageHandler implements IQueryHandler<GetUsage> {
  constructor(
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, request }: GetUsage): Promise<Page<UsageGroup>> {
    const wanted = groupsWanted(request);
    if (accountId === undefined) {
      return pageOfGroups(await this.snapshots.recent((sql) => readLedgerUsage(sql, request, wanted)), request);
    }
    await this.wallets.get(accountId);
    const range = { from: request.from && firstInstant(request.from), to: request.to && lastInstant(request.to) };
    return pageOfGroups(
      await this.snapshots.ofAccount(accountId, (sql) => readUsage(sql, accountId, range, wanted)),
      request,
    );
  }
}
