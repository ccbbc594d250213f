import { Database } from '@app/database';
import { available, type Credits, type Instant } from '@app/domain';
import { readEntries } from '@app/journal';
import { areLinked, isPro } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { CurrentWallets } from '../wallets/current-wallets';

/** An account's period as a meter shows it. */
export interface Standing {
  /** What is available, at least 0. */
  readonly remaining: Credits;
  /** The period's use, and what is held. */
  readonly committed: bigint;
  /** By its own plan, or that of an organization it belongs to. */
  readonly is_pro: boolean;
  /** When its latest entry was recorded. Null while it has none but its first plan top-up. */
  readonly changed_at: Instant | null;
}

export class GetStanding extends Query<Standing> {
  constructor(readonly accountId: string) {
    super();
  }
}

@QueryHandler(GetStanding)
export class GetStandingHandler implements IQueryHandler<GetStanding> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId }: GetStanding): Promise<Standing> {
    const { reads } = this.database;
    const { wallet } = await this.wallets.get(accountId);
    const [last] = await readEntries(reads, accountId, { order: 'desc', beyond: wallet.sequence + 1, limit: 1 });
    const isUntouched = !last || (last.type === 'topup' && last.data.category === 'plan' && last.data.sequence === 1);
    return {
      remaining: Math.max(available(wallet), 0),
      committed: wallet.period.used + BigInt(wallet.held),
      is_pro: await isPro(reads, accountId),
      changed_at: isUntouched ? null : last.recorded_at,
    };
  }
}

/** Whether an organization links two accounts: as itself and a member, or as fellow members. */
export class AreLinked extends Query<boolean> {
  constructor(
    readonly accountId: string,
    readonly otherId: string,
  ) {
    super();
  }
}

@QueryHandler(AreLinked)
export class AreLinkedHandler implements IQueryHandler<AreLinked> {
  constructor(private readonly database: Database) {}

  execute({ accountId, otherId }: AreLinked): Promise<boolean> {
    return areLinked(this.database.reads, accountId, otherId);
  }
}
