import type { BulkInsert } from '@app/database';
import { type Account, evolve, evolveMember, LiveGrants, type Member, memberChangedBy, worthMoved } from '@app/domain';
import type { ChainedEvent } from '@app/journal';
import { ConversationsProjection } from './conversations/projection';
import { GrantsProjection } from './grants/projection';
import { HoldsProjection } from './holds/projection';
import {
  LEDGER_LABELS,
  LEDGER_POSTINGS,
  LEDGER_REVENUE,
  LEDGER_USAGE,
  LedgerTotalsProjection,
} from './ledger-totals/projection';
import { MembersProjection } from './members/projection';
import { MovementsProjection } from './movements/projection';
import type { Projection } from './projection';
import { RevenueProjection } from './revenue/projection';
import { RollupProjection } from './rollup/projection';
import { UsageProjection } from './usage/projection';
import { WalletsProjection } from './wallets/projection';

/** The read models with an `account_id`. An account's rows follow from its own events alone. */
export const ACCOUNT_TABLES = [
  'wallets',
  'terms',
  'grants',
  'holds',
  'members',
  'daily_usage',
  'member_usage',
  'label_usage',
  'conversation_entries',
  'member_days',
  'daily_members',
  'daily_refunds',
  'daily_movements',
  'agent_names',
  'rollups',
  'daily_revenue',
] as const;

/** The read models over all accounts. Only their sums over the lanes have a meaning. */
export const LEDGER_TABLES = [LEDGER_USAGE, LEDGER_LABELS, LEDGER_POSTINGS, LEDGER_REVENUE] as const;

export const READ_MODELS = [...ACCOUNT_TABLES, ...LEDGER_TABLES.map(({ table }) => table)];

/** An account partway through its events. `members` need hold only those whom the events name. */
export interface Stream {
  account: Account | undefined;
  hash: string | null;
  readonly members: { get(id: string): Member | undefined; set(id: string, member: Member): void };
}

export function emptyStream(): Stream {
  return { account: undefined, hash: null, members: new Map() };
}

/** What a run of events, of any accounts, does to every read model. A live write and a rebuild both use it. */
export class ReadModelChanges {
  private readonly projections: readonly Projection[];

  /** A replay passes its own `totals`, to add them up over many runs of events. */
  constructor(totals: Projection = new LedgerTotalsProjection()) {
    this.projections = [
      new WalletsProjection(),
      new GrantsProjection(),
      new HoldsProjection(),
      new MembersProjection(),
      new MovementsProjection(),
      new UsageProjection(),
      new ConversationsProjection(),
      new RollupProjection(),
      new RevenueProjection(),
      totals,
    ];
  }

  /** Moves the stream past the event. A caller who has already evolved the account passes the result. */
  apply(stream: Stream, event: ChainedEvent, after: Account = evolve(stream.account, event)): void {
    const memberId = memberChangedBy(event);
    const member = memberId === undefined ? undefined : evolveMember(stream.members.get(memberId), event, after.period);

    const grants = after.grants.since(stream.account?.grants ?? LiveGrants.NONE);
    const change = { event, before: stream.account, after, member, grants, worth: worthMoved(event, grants) };
    for (const projection of this.projections) projection.apply(change);

    stream.account = after;
    stream.hash = event.hash;
    if (member) stream.members.set(member.member_id, member);
  }

  inserts(): BulkInsert[] {
    return this.projections.flatMap((projection) => projection.inserts());
  }
}
