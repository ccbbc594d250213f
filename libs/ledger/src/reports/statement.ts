import type { Credits, EntryType } from '@app/domain';
import { readMark } from '@app/journal';
import { type DayRange, firstInstant, lastInstant, readMovements } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { CurrentWallets } from '../wallets/current-wallets';
import { Snapshots } from './snapshots';

export interface Statement {
  readonly account_id: string;
  readonly opening: Credits;
  readonly totals: Readonly<Record<EntryType, bigint>>;
  readonly closing: Credits;
}

/** What took effect on these days. It reads two entries and the days' sums, however many entries lie between. */
export class GetStatement extends Query<Statement> {
  constructor(
    readonly accountId: string,
    readonly days: Required<DayRange>,
  ) {
    super();
  }
}

@QueryHandler(GetStatement)
export class GetStatementHandler implements IQueryHandler<GetStatement> {
  constructor(
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, days }: GetStatement): Promise<Statement> {
    await this.wallets.get(accountId);
    const [{ balance: opening }, { balance: closing }, { topup, refund, adjustment, expiry }] =
      await this.snapshots.ofAccount(accountId, (sql) =>
        Promise.all([
          readMark(sql, accountId, 'before', firstInstant(days.from)),
          readMark(sql, accountId, 'by', lastInstant(days.to)),
          readMovements(sql, accountId, days),
        ]),
      );
    const consume = BigInt(closing) - BigInt(opening) - topup - refund - adjustment - expiry;
    return { account_id: accountId, opening, totals: { topup, consume, refund, adjustment, expiry }, closing };
  }
}
