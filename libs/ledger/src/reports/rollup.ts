import { type DayRange, readRollup, readTopSpenders, type RollupRow, type Spender } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { readToday, Snapshots } from './snapshots';
import { firstDayOf, type WindowPage } from './window';

export class GetRollup extends Query<Page<RollupRow>> {
  constructor(readonly filter: DayRange & PageRequest) {
    super();
  }
}

const BY_CONSUMED = new Keyset<[string, string]>('rollup', [part.digits, part.uuid]);

@QueryHandler(GetRollup)
export class GetRollupHandler implements IQueryHandler<GetRollup> {
  constructor(private readonly snapshots: Snapshots) {}

  async execute({ filter }: GetRollup): Promise<Page<RollupRow>> {
    const page = { after: BY_CONSUMED.read(filter), limit: filter.limit + 1 };
    const rows = await this.snapshots.recent(async (sql) => readRollup(sql, filter, await readToday(sql), page));
    return BY_CONSUMED.page(
      rows,
      filter,
      (row) => [row.consumed.toString(), row.account_id],
      (row) => row,
    );
  }
}

export interface TopSpenders {
  /** Of all pages. */
  readonly total: number;
  readonly spenders: Spender[];
}

export class GetTopSpenders extends Query<TopSpenders> {
  constructor(readonly page: WindowPage) {
    super();
  }
}

@QueryHandler(GetTopSpenders)
export class GetTopSpendersHandler implements IQueryHandler<GetTopSpenders> {
  constructor(private readonly snapshots: Snapshots) {}

  execute({ page }: GetTopSpenders): Promise<TopSpenders> {
    return this.snapshots.recent(async (sql) => {
      const today = await readToday(sql);
      return readTopSpenders(sql, firstDayOf(page, today), today, page);
    });
  }
}
