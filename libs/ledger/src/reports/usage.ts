import type { Sql } from '@app/database';
import { type Cost, costOf, type Exact, invalid } from '@app/domain';
import {
  type Grouping,
  hasMoreRowsThan,
  isFilled,
  type LabelGrouping,
  labelOf,
  readLabelKeys,
  readUsageReport,
  type ReportFilter,
  type ReportGroup,
  USAGE_FILL,
  type UsageGroup,
} from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { Refused, stillUpgrading } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import { type GroupRequest, groupsWanted, pageOfGroups } from './group-paging';
import { Snapshots } from './snapshots';

/** No index can rank sums over a range of days. So this is what bounds a page of a label with a value for every call. */
const MAX_LABEL_ROWS = 1_000_000;

/** The figures are null while an upgrade has yet to fill them. */
export interface UsageRow extends UsageGroup {
  readonly cost: Cost | null;
  readonly input_tokens: bigint | null;
  readonly cached_input_tokens: bigint | null;
  readonly output_tokens: bigint | null;
  readonly base_cost: Cost | null;
  readonly margin: Cost | null;
}

/** Of one account, or without one of all. */
export class GetUsage extends Query<Page<UsageRow>> {
  constructor(
    readonly filter: ReportFilter,
    readonly request: GroupRequest<Grouping | LabelGrouping>,
    readonly showsMargin: boolean,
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

  async execute({ filter, request, showsMargin }: GetUsage): Promise<Page<UsageRow>> {
    const wanted = groupsWanted(request);
    if (filter.accountId) await this.wallets.get(filter.accountId);
    return this.snapshots.ofAccountOrAll(filter.accountId, async (sql) => {
      const isWhole = await isFilled(sql, USAGE_FILL.name, filter.accountId);
      if (!isWhole && request.order === 'cost') throw stillUpgrading('Ranking by cost');
      await checkLabelSize(sql, filter, labelOf(request.by));
      const { data, next_cursor } = pageOfGroups(await readUsageReport(sql, filter, wanted), request);
      return { data: data.map((group) => (isWhole ? rowOf(group, showsMargin) : unfilled(group))), next_cursor };
    });
  }
}

async function checkLabelSize(sql: Sql, filter: ReportFilter, label: string | undefined): Promise<void> {
  if (label === undefined || !(await hasMoreRowsThan(sql, filter, label, MAX_LABEL_ROWS))) return;
  const advice = `ask for fewer days, for one account, or for one value with label=${label}:<value>`;
  throw new Refused(invalid('group_by', `names a label with too many values to rank in this range: ${advice}`));
}

function rowOf({ marked_up, ...group }: ReportGroup, showsMargin: boolean): UsageRow {
  const ifMarkedUp = (sum: Exact): Cost | null => (showsMargin && marked_up > 0n ? signed(sum) : null);
  return {
    ...group,
    cost: costOf(group.cost),
    base_cost: ifMarkedUp(group.base_cost),
    margin: ifMarkedUp(group.margin),
  };
}

function unfilled({ key, consumed, event_count }: UsageGroup): UsageRow {
  const tokens = { input_tokens: null, cached_input_tokens: null, output_tokens: null };
  return { key, consumed, event_count, cost: null, ...tokens, base_cost: null, margin: null };
}

/** A discount can take a margin below 0. */
function signed(value: Exact): Cost {
  return value < 0n ? `-${costOf(-value)}` : costOf(value);
}

/** The keys of the labels in use: in one account, or without one in any. */
export class ListLabels extends Query<Page<{ key: string }>> {
  constructor(
    readonly accountId: string | undefined,
    readonly page: PageRequest,
  ) {
    super();
  }
}

const BY_KEY = new Keyset<[string]>('labels', [part.text]);

@QueryHandler(ListLabels)
export class ListLabelsHandler implements IQueryHandler<ListLabels> {
  constructor(private readonly snapshots: Snapshots) {}

  async execute({ accountId, page }: ListLabels): Promise<Page<{ key: string }>> {
    const wanted = { after: BY_KEY.read(page)?.[0], limit: page.limit + 1 };
    const labels = await this.snapshots.ofAccountOrAll(accountId, (sql) => readLabelKeys(sql, accountId, wanted));
    return BY_KEY.page(
      labels,
      page,
      ({ key }) => [key],
      (label) => label,
    );
  }
}
