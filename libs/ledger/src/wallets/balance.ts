import { Database } from '@app/database';
import {
  allotmentsAt,
  available,
  type Cost,
  costOf,
  type Credits,
  type Cycle,
  type Instant,
  invalid,
  usedToday,
} from '@app/domain';
import { readMark } from '@app/journal';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Refused } from '../refused';
import { CurrentWallets } from './current-wallets';

export interface Balance {
  readonly account_id: string;
  readonly balance: Credits;
  readonly held: Credits;
  readonly scheduled: Credits;
  readonly restricted: Credits;
  readonly available: Credits;
  readonly daily: CycleView | null;
  readonly weekly: CycleView | null;
  readonly fraction: Cost;
  readonly used_today: bigint;
  readonly period: { readonly start: Instant; readonly end: Instant; readonly used: bigint };
}

interface CycleView {
  readonly credits: Credits;
  readonly left: Credits;
  readonly resets_at: Instant;
}

function cycleView(cycle: Cycle | undefined): CycleView | null {
  return cycle && cycle.size + cycle.left > 0
    ? { credits: cycle.most, left: cycle.left, resets_at: cycle.ends_at }
    : null;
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
    const { balance, held, scheduled, restricted, period } = wallet;
    const { daily, weekly } = allotmentsAt(wallet.allotments ?? {}, now);
    const { start, end, used } = period;
    return {
      account_id: accountId,
      balance,
      held,
      scheduled,
      restricted,
      available: available(wallet),
      daily: cycleView(daily),
      weekly: cycleView(weekly),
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
