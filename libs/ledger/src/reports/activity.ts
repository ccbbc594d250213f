import { type AdjustmentEntry, type ConsumeEntry, dayOf, entryOf } from '@app/domain';
import { readAdjustments, searchConsumptions } from '@app/journal';
import { firstInstant, locateUsage, partOf } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { CurrentWallets } from '../wallets/current-wallets';
import { Snapshots } from './snapshots';
import { firstDayOf, type WindowPage } from './window';

/** Both lists are newest `occurred_at` first. */
export interface Activity {
  /** The consumptions of all pages. */
  readonly total: number;
  readonly consumptions: ConsumeEntry[];
  readonly adjustments: AdjustmentEntry[];
}

/** What lies behind an account's row among the top spenders. The page is of its consumptions. */
export class GetActivity extends Query<Activity> {
  constructor(
    readonly accountId: string,
    readonly page: WindowPage,
    readonly maxAdjustments: number,
  ) {
    super();
  }
}

@QueryHandler(GetActivity)
export class GetActivityHandler implements IQueryHandler<GetActivity> {
  constructor(
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, page, maxAdjustments }: GetActivity): Promise<Activity> {
    const { now } = await this.wallets.get(accountId);
    const firstDay = firstDayOf(page, dayOf(now));
    const from = firstDay && firstInstant(firstDay);

    return this.snapshots.ofAccount(accountId, async (sql) => {
      const { totals, days, offset } = await locateUsage(sql, accountId, { from }, page);
      const spans = days.map((day) => partOf(day, {}));
      const consumptions = await searchConsumptions(sql, accountId, { spans, offset, limit: page.limit });
      const adjustments = await readAdjustments(sql, accountId, { from, limit: maxAdjustments });
      return {
        total: totals.event_count,
        consumptions: consumptions.map(entryOf) as ConsumeEntry[],
        adjustments: adjustments.map(entryOf) as AdjustmentEntry[],
      };
    });
  }
}
