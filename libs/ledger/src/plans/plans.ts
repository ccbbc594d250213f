import { Database } from '@app/database';
import type { Credits } from '@app/domain';
import { lockChanges, recordChange } from '@app/journal';
import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { readNow } from '../clock/clock';
import { nextVersion } from '../next-version';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { readPlanVersions } from './versions';

export interface Plan {
  readonly code: string;
  readonly version: number;
  readonly name: string | null;
  readonly monthly_credits: Credits;
  readonly is_pro: boolean;
  readonly rollover_limit: Credits;
}

export interface PlanInput {
  readonly monthly_credits: Credits;
  readonly name?: string | null;
  readonly is_pro?: boolean | null;
  readonly rollover_limit?: Credits | null;
}

export class PutPlan extends Command<Plan> {
  constructor(
    readonly code: string,
    readonly input: PlanInput,
    readonly actor: string,
    readonly expectedVersion?: number,
  ) {
    super();
  }
}

@CommandHandler(PutPlan)
export class PutPlanHandler implements ICommandHandler<PutPlan> {
  constructor(private readonly database: Database) {}

  execute({ code, input, actor, expectedVersion }: PutPlan): Promise<Plan> {
    const plan = {
      code,
      name: input.name ?? null,
      monthly_credits: input.monthly_credits,
      is_pro: input.is_pro ?? false,
      rollover_limit: input.rollover_limit ?? 0,
    };
    return this.database.writes.transaction(async (tx) => {
      // A version's number is its place among the plan's rows, so they must commit in the order of their ids.
      await lockChanges(tx);
      const latest = (await readPlanVersions(tx, [code])).get(code)?.length ?? 0;
      const version = nextVersion(`plan ${JSON.stringify(code)}`, latest, expectedVersion);
      const now = await readNow(tx);
      await tx.query(
        `INSERT INTO plan_versions (id, code, name, monthly_credits, is_pro, rollover_limit, changed_at)
         SELECT coalesce(max(id), 0) + 1, $1, $2, $3, $4, $5, $6 FROM plan_versions`,
        [code, plan.name, plan.monthly_credits, plan.is_pro, plan.rollover_limit, now],
      );
      await recordChange(tx, 'plan_set', actor, { ...plan, version }, now);
      return { ...plan, version };
    });
  }
}

export class ListPlans extends Query<Page<Plan>> {
  constructor(readonly page: PageRequest) {
    super();
  }
}

const BY_CODE = new Keyset<[string]>('plans', [part.text]);

@QueryHandler(ListPlans)
export class ListPlansHandler implements IQueryHandler<ListPlans> {
  constructor(private readonly database: Database) {}

  async execute({ page }: ListPlans): Promise<Page<Plan>> {
    const plans = await this.database.reads.query<Plan>(
      `SELECT code, name, monthly_credits, is_pro, rollover_limit,
         (SELECT count(*) FROM plan_versions WHERE code = plans.code) AS version FROM plans
       WHERE $1::text IS NULL OR code > $1 ORDER BY code LIMIT $2`,
      [BY_CODE.read(page)?.[0], page.limit + 1],
    );
    return BY_CODE.page(
      plans,
      page,
      ({ code }) => [code],
      (plan) => plan,
    );
  }
}
