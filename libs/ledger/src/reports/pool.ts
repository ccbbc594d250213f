import { Database, type Sql } from '@app/database';
import { type AutoReplenish, available, type Credits, type Instant } from '@app/domain';
import { listMembers } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { AccountDirectory, type AccountIdentity } from '../accounts/directory';
import { type MemberView, memberView } from '../members/view';
import { notFound } from '../refused';
import { type CurrentWallet, CurrentWallets } from '../wallets/current-wallets';
import { Snapshots } from './snapshots';

const MEMBERS_A_READ = 1000;

export interface PoolBalance {
  readonly available: Credits;
  /** The sum of the capped members' allowances: at most what is available, and at least 0. */
  readonly allocated: Credits;
  readonly auto_replenish: AutoReplenish | null;
  readonly updated_at: Instant;
}

export class GetPoolBalance extends Query<PoolBalance> {
  constructor(readonly accountId: string) {
    super();
  }
}

@QueryHandler(GetPoolBalance)
export class GetPoolBalanceHandler implements IQueryHandler<GetPoolBalance> {
  constructor(
    private readonly database: Database,
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId }: GetPoolBalance): Promise<PoolBalance> {
    const current = await this.wallets.get(accountId);
    const { wallet } = current;
    return {
      available: available(wallet),
      allocated: wallet.kind === 'organization' ? await this.allocated(current) : 0,
      auto_replenish: wallet.terms.auto_replenish,
      updated_at: wallet.recorded_at,
    };
  }

  private async allocated(current: CurrentWallet): Promise<Credits> {
    const { wallet } = current;
    const most = Math.max(available(wallet), 0);
    let sum = 0n;
    let after: string | undefined;
    const addNext = async (sql: Sql): Promise<void> => {
      const members = await listMembers(sql, wallet.id, { after, limit: MEMBERS_A_READ });
      for (const member of members) sum += memberView(current, member, member.held).allowance ?? 0n;
      after = members[MEMBERS_A_READ - 1]?.member_id;
    };
    await addNext(this.database.reads);
    // The rest of a large pool takes turns with the reports, so that it leaves connections for other accounts.
    while (after !== undefined && sum < most) await this.snapshots.ofAccount(wallet.id, addNext);
    return sum < most ? Number(sum) : most;
  }
}

export interface MemberBalance extends MemberView {
  readonly identity: AccountIdentity;
  /** The lesser of the member's allowance and what the pool has available, at least 0. */
  readonly spendable: Credits;
  readonly updated_at: Instant;
}

/** `member` is a UUID or an external id. A stranger and an unknown account are not found in the same words. */
export class GetMemberBalance extends Query<MemberBalance> {
  constructor(
    readonly accountId: string,
    readonly member: string,
  ) {
    super();
  }
}

@QueryHandler(GetMemberBalance)
export class GetMemberBalanceHandler implements IQueryHandler<GetMemberBalance> {
  constructor(
    private readonly database: Database,
    private readonly directory: AccountDirectory,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId, member: name }: GetMemberBalance): Promise<MemberBalance> {
    const current = await this.wallets.get(accountId);
    const { wallet } = current;
    const identity = await this.directory.find(name);
    const [member] = identity ? await listMembers(this.database.reads, accountId, { only: identity.id }) : [];
    if (!identity || !member) throw notFound(`member ${JSON.stringify(name)}`);

    const view = memberView(current, member, member.held);
    const inPool = Math.max(available(wallet), 0);
    const spendable = view.allowance !== null && view.allowance < inPool ? Number(view.allowance) : inPool;
    return { ...view, identity, spendable, updated_at: member.updated_at };
  }
}
