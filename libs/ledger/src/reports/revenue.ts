import { dayOf } from '@app/domain';
import { type DayRange, lastInstant, readRevenueByAccount, readRevenueByTime, type RevenueRow } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Sweeper } from '../background/sweeper';
import { Clock } from '../clock/clock';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { Snapshots } from './snapshots';

export const REVENUE_GROUPINGS = ['month', 'day', 'account'] as const;
export type RevenueGrouping = (typeof REVENUE_GROUPINGS)[number];

const FIRST_DAY = '0001-01-01';

export class GetRevenue extends Query<Page<RevenueRow>> {
  constructor(
    readonly by: RevenueGrouping,
    readonly request: DayRange & PageRequest & { readonly currency?: string },
  ) {
    super();
  }
}

@QueryHandler(GetRevenue)
export class GetRevenueHandler implements IQueryHandler<GetRevenue> {
  constructor(
    private readonly clock: Clock,
    private readonly snapshots: Snapshots,
    private readonly sweeper: Sweeper,
  ) {}

  async execute({ by, request }: GetRevenue): Promise<Page<RevenueRow>> {
    const keyset = new Keyset<[string, string]>(`revenue by ${by}`, [
      by === 'account' ? part.uuid : part.day,
      part.text,
    ]);
    const after = keyset.read(request);

    const now = await this.clock.now();
    const end = request.to && lastInstant(request.to) < now ? lastInstant(request.to) : now;
    const { from = FIRST_DAY, currency, limit } = request;
    const page = { from, to: dayOf(end), currency, after, limit: limit + 1 };
    if (page.from > page.to) return { data: [], next_cursor: null };

    // An expiry is dated when it was due, so one that was written later would change a month that has been booked.
    // For the same reason this reads the primary.
    await this.sweeper.finish(end);
    const rows = await this.snapshots.current<RevenueRow[]>((sql) =>
      by === 'account' ? readRevenueByAccount(sql, page) : readRevenueByTime(sql, by, page),
    );
    return keyset.page(
      rows,
      request,
      ({ key, currency }) => [key, currency],
      (row) => row,
    );
  }
}
