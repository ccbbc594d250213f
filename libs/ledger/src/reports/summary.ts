import { type Instant, plus } from '@app/domain';
import { readAgentNames, readUsage, readUsageBreakdown, type UsageBreakdown } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { CurrentWallets } from '../wallets/current-wallets';
import { Snapshots } from './snapshots';

const TOP_AGENTS = 10;

export interface AgentUsage {
  readonly agent_id: string;
  readonly name: string | null;
  readonly consumed: bigint;
  readonly event_count: number;
}

export interface PeriodSummary extends UsageBreakdown {
  readonly period: { readonly start: Instant; readonly end: Instant };
  /** The ten largest. */
  readonly agents: AgentUsage[];
}

/** The consumptions that occurred in the account's current period. */
export class GetPeriodSummary extends Query<PeriodSummary> {
  constructor(readonly accountId: string) {
    super();
  }
}

@QueryHandler(GetPeriodSummary)
export class GetPeriodSummaryHandler implements IQueryHandler<GetPeriodSummary> {
  constructor(
    private readonly snapshots: Snapshots,
    private readonly wallets: CurrentWallets,
  ) {}

  async execute({ accountId }: GetPeriodSummary): Promise<PeriodSummary> {
    const { start, end } = (await this.wallets.get(accountId)).wallet.period;
    const range = { from: start, to: plus(end, -1) };

    return this.snapshots.ofAccount(accountId, async (sql) => {
      const breakdown = await readUsageBreakdown(sql, accountId, range);
      // One of the groups may be that of no agent.
      const groups = await readUsage(sql, accountId, range, { by: 'agent', limit: TOP_AGENTS + 1 });
      const top = groups.flatMap(({ key, ...sums }) => (key === null ? [] : [{ agent_id: key, ...sums }]));
      const names = await readAgentNames(
        sql,
        accountId,
        top.map(({ agent_id }) => agent_id),
      );
      const agents = top.slice(0, TOP_AGENTS).map((agent) => ({ ...agent, name: names.get(agent.agent_id) ?? null }));
      return { ...breakdown, period: { start, end }, agents };
    });
  }
}
