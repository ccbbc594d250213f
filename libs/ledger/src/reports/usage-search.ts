import { type ConsumeEntry, type Day, dayOf, entryOf, type Instant } from '@app/domain';
import { searchConsumptions } from '@app/journal';
import { type DetailedGroup, partOf, readDetailedUsage, type TimeRange, type UsageFilter } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { CurrentWallets } from '../wallets/current-wallets';
import { type GroupRequest, groupsWanted, pageOfGroups } from './group-paging';
import { Snapshots } from './snapshots';
import { locate, readUsageDays, totalsOf, type UsageDay, type UsageTotals } from './usage-days';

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
      const days = await readUsageDays(sql, accountId, filter);
      const spans = daysAhead(days, before?.[0], limit).map((day) => partOf(day, filter));
      const events = await searchConsumptions(sql, accountId, { ...filter, spans, before, limit });
      const entries = BY_OCCURRENCE.fullPage(
        events,
        page,
        ({ id, data }) => [data.occurred_at, id],
        (event) => entryOf(event) as ConsumeEntry,
      );
      return { ...entries, totals: totalsOf(days) };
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

    return this.snapshots.ofAccount(accountId, async (sql) => ({
      ...pageOfGroups(await readDetailedUsage(sql, accountId, filter, wanted), page),
      totals: totalsOf(await readUsageDays(sql, accountId, filter)),
    }));
  }
}

/** An unknown member matches nothing, just as a stranger does, so the answer does not tell which accounts exist. */
async function filterOf(directory: AccountDirectory, { member, ...rest }: UsageSearch): Promise<UsageFilter> {
  if (member === undefined) return rest;
  return { ...rest, memberId: (await directory.find(member))?.id ?? null };
}

/** The cursor's own day may have no match left, so the days after it must be able to fill the page alone. */
function daysAhead(days: readonly UsageDay[], cursor: Instant | undefined, limit: number): Day[] {
  if (cursor === undefined) return locate(days, 0, limit).days;
  const own = days.filter(({ day }) => day === dayOf(cursor)).map(({ day }) => day);
  const older = days.filter(({ day }) => day < dayOf(cursor));
  return [...own, ...locate(older, 0, limit).days];
}
