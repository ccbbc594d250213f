import { Database } from '@app/database';
import { lockChanges, recordChange } from '@app/journal';
import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { MoreThan, Raw } from 'typeorm';
import { readNow } from '../clock/clock';
import { nextVersion } from '../next-version';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { PlanRecord } from './plan-record';

export type Plan = Omit<PlanRecord, 'id' | 'changed_at'>;
export type PlanInput = Partial<Omit<Plan, 'code' | 'version'>>;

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
      monthly_credits: input.monthly_credits ?? 0,
      daily_credits: input.daily_credits ?? 0,
      weekly_credits: input.weekly_credits ?? 0,
      only_for: input.only_for ?? null,
      is_pro: input.is_pro ?? false,
      rollover_limit: input.rollover_limit ?? 0,
    };
    return this.database.writes.change(PlanRecord, async (plans, tx) => {
      // A version's number is its place among the plan's rows, so they must commit in the order of their ids.
      await lockChanges(tx);
      const version = nextVersion(`plan ${JSON.stringify(code)}`, await plans.countBy({ code }), expectedVersion);
      const now = await readNow(tx);
      await plans.insert({ ...plan, id: ((await plans.maximum('id')) ?? 0) + 1, changed_at: now });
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
    const [after = ''] = BY_CODE.read(page) ?? [];
    const latest = Raw((id) => `${id} IN (SELECT max(id) FROM plan_versions GROUP BY code)`);
    const plans = await this.database.reads.read(PlanRecord, (plans) =>
      plans.find({ where: { id: latest, code: MoreThan(after) }, order: { code: 'ASC' }, take: page.limit + 1 }),
    );
    return BY_CODE.page(
      plans,
      page,
      ({ code }) => [code],
      ({ id, changed_at, ...plan }) => plan,
    );
  }
}
