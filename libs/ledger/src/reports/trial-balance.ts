import { type Instant, invalid } from '@app/domain';
import { type LedgerAccountTotals, readLedgerAccounts } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Sweeper } from '../background/sweeper';
import { Clock } from '../clock/clock';
import { Refused } from '../refused';
import { Snapshots } from './snapshots';

export interface TrialBalance {
  readonly ledger_accounts: LedgerAccountTotals[];
  readonly total_debits: bigint;
  readonly total_credits: bigint;
}

export class GetTrialBalance extends Query<TrialBalance> {
  constructor(readonly asOf?: Instant) {
    super();
  }
}

@QueryHandler(GetTrialBalance)
export class GetTrialBalanceHandler implements IQueryHandler<GetTrialBalance> {
  constructor(
    private readonly clock: Clock,
    private readonly snapshots: Snapshots,
    private readonly sweeper: Sweeper,
  ) {}

  async execute({ asOf }: GetTrialBalance): Promise<TrialBalance> {
    const ledger_accounts = await (asOf ? this.asOf(asOf) : this.snapshots.recent((sql) => readLedgerAccounts(sql)));
    return {
      ledger_accounts,
      total_debits: ledger_accounts.reduce((total, { debits }) => total + debits, 0n),
      total_credits: ledger_accounts.reduce((total, { credits }) => total + credits, 0n),
    };
  }

  /** From the primary, because a standby may still lack the expiries and refills that were written a moment ago. */
  private async asOf(instant: Instant): Promise<LedgerAccountTotals[]> {
    const now = await this.clock.now();
    if (instant > now) throw new Refused(invalid('as_of', `may not be after now (${now})`));
    await this.sweeper.finish(instant);
    return this.snapshots.current((sql) => readLedgerAccounts(sql, instant));
  }
}
