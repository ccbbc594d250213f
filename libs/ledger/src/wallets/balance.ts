import { Database } from '@app/database';
import { available, type Cost, costOf, type Credits, type Instant, invalid, usedToday } from '@app/domain';
import { readMark } from '@app/journal';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Refused } from '../refused';
import { CurrentWallets } from './current-wallets';

export interface Balance {
  readonly account_id: string;
  readonly balance: Credits;
  readonly held: Credits;
  readonly available: Credits;
  readonly fraction: Cost;
  readonly used_today: bigint;
  readonly period: { readonly start: Instant; readonly end: Instant; readonly used: bigint };
}

export class GetBalance extends Query<Balance> {
  constructor(readonly accountId: string) {
    super();
  }
}

@QueryHandler(GetBalance)
export class GetBalanceHandler implements IQueryHandler<GetBalance> {
  constructor(private readonly wallets: CurrentWallets) {}

  async execute({ accountId }: GetBalance): Promise<Balance> {
    const { wallet, now } = await this.wallets.get(accountId);
    const { balance, held, period } = wallet;
    const { start, end, used } = period;
    return {
      account_id: accountId,
      balance,
      held,
      available: available(wallet),
      fraction: costOf(wallet.fraction),
      used_today: usedToday(wallet, now),
      period: { start, end, used },
    };
  }
}

export interface PastBalance {
  readonly account_id: string;
  readonly balance: Credits;
  readonly as_of: Instant;
}

export class GetBalanceAsOf extends Query<PastBalance> {
  constructor(
    readonly accountId: string,
    readonly asOf: Instant,
  ) {
    super();
  }
}

@QueryHandler(GetBalanceAsOf)
export class GetBalanceAsOfHandler implements IQueryHandler<GetBalanceAsOf> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, asOf }: GetBalanceAsOf): Promise<PastBalance> {
    const { now } = await this.wallets.get(accountId);
    if (asOf > now) throw new Refused(invalid('as_of', `may not be after now (${now})`));
    const { balance } = await readMark(this.database.reads, accountId, 'by', asOf);
    return { account_id: accountId, balance, as_of: asOf };
  }
}
