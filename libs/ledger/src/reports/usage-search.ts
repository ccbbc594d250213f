import { type ConsumeEntry, type Day, dayOf, entryOf, type Instant } from '@app/domain';
import { searchConsumptions } from '@app/journal';
import {
  type DetailedGroup,
  locateUsage,
  partOf,
  readDetailedUsage,
  readUsageTotals,
  type TimeRange,
  type UsageFilter,
  type UsageTotals,
} from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { Keyset, type Page, PAGE_BYTES, type PageRequest, part } from '../paging';
import { CurrentWallets } from '../wallets/current-wallets';
import { type GroupRequest, groupsWanted, pageOfGroups } from './group-paging';
import { Snapshots } from './snapshots';

export interface UsageSearch extends TimeRange {
  /** A UUID or an external id. */
  readonly member?: string;
  readonly agentId?: string;
}

/** A page, with the totals of all pages. */
export type Found<Row> = Page<Row> & { readonly totals: UsageTotals };

/** An account's consumptions, newest `occurred_at` first. */
export class FindConsumptions extends Query<Found<ConsumeEntry>> {
  constructor(
    readonly accountId: string,
    readonly search: UsageSearch,
    readonly page: PageRequest,
  ) {
    super();
  }
}

const BY_OCCURRENCE = new Keyset<[Instant, string]>('consumptions', [part.instant, part.uuid]);

@QueryHandler(FindConsumptions)
export class FindConsumptionsHandler implements IQueryHandler<FindConsumptions> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, search, page }: FindConsumptions): Promise<Found<ConsumeEntry>> {
    const before = BY_OCCURRENCE.read(page);
    await this.wallets.get(accountId);
    const filter = await filterOf(this.directory, search);
    const limit = page.limit + 1;

    return this.snapshots.ofAccount(accountId, async (sql) => {
      // The cursor's own day may have no match left, so the days before it must be able to fill the page alone.
      const own = before && dayOf(before[0]);
      const { totals, days } = await locateUsage(sql, accountId, filter, { before: own, offset: 0, limit });
      if (own && isWithin(own, totals)) days.push(own);
      const spans = days.map((day) => partOf(day, filter));
      const events = await searchConsumptions(sql, accountId, { ...filter, spans, before, limit });
      const entries = BY_OCCURRENCE.fullPage(
        events,
        page,
        ({ id, data }) => [data.occurred_at, id],
        (event) => entryOf(event) as ConsumeEntry,
      );
      return { ...entries, totals };
    });
  }
}

/** An account's consumptions in groups, each with its models and its number of members. */
export class GroupConsumptions extends Query<Found<DetailedGroup>> {
  constructor(
    readonly accountId: string,
    readonly search: UsageSearch,
    readonly page: GroupRequest,
  ) {
    super();
  }
}

@QueryHandler(GroupConsumptions)
export class GroupConsumptionsHandler implements IQueryHandler<GroupConsumptions> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, search, page }: GroupConsumptions): Promise<Found<DetailedGroup>> {
    const wanted = groupsWanted(page);
    await this.wallets.get(accountId);
    const filter = await filterOf(this.directory, search);

    return this.snapshots.ofAccount(accountId, async (sql) => {
      const { groups, overflowed } = await readDetailedUsage(sql, accountId, filter, wanted, PAGE_BYTES);
      const limit = overflowed ? groups.length - 1 : page.limit;
      return { ...pageOfGroups(groups, { ...page, limit }), totals: await readUsageTotals(sql, accountId, filter) };
    });
  }
}

/** An unknown member matches nothing, just as a stranger does, so the answer does not tell which accounts exist. */
async function filterOf(directory: AccountDirectory, { member, ...rest }: UsageSearch): Promise<UsageFilter> {
  if (member === undefined) return rest;
  return { ...rest, memberId: (await directory.find(member))?.id ?? null };
}

function isWithin(day: Day, { first_day, last_day }: UsageTotals): boolean {
  return first_day !== null && last_day !== null && day >= first_day && day <= last_day;
}
