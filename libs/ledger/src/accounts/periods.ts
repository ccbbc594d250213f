import { Database } from '@app/database';
import { type Instant, plusMonths } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requirePlan } from '../plans/versions';
import { accepted } from '../refused';
import { submission } from '../write/origin';
import type { Sender } from '../write/submission';
import { Writer } from '../write/writer';

export interface StartedPeriod {
  readonly period: { readonly start: Instant; readonly end: Instant; readonly plan: string | null };
  readonly replayed: boolean;
}

/** Each one gives a whole allotment, so it never goes without an idempotency key. */
export class StartPeriod extends Command<StartedPeriod> {
  constructor(
    readonly sender: Sender,
    readonly request: { readonly accountId: string; readonly idempotency: string; readonly plan?: string | null },
  ) {
    super();
  }
}

@CommandHandler(StartPeriod)
export class StartPeriodHandler implements ICommandHandler<StartPeriod> {
  constructor(
    private readonly database: Database,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, request: { accountId, idempotency, plan } }: StartPeriod): Promise<StartedPeriod> {
    await requirePlan(this.database.reads, plan);
    const command = { type: 'restart_period', plan } as const;
    const { answer, replayed } = accepted(
      await this.writer.submit(accountId, submission(command, sender, idempotency)),
    );
    if (answer?.type !== 'period_restarted') throw new Error('The command was not answered by a period');
    const start = answer.recorded_at;
    return { period: { start, end: plusMonths(start, 1), plan: answer.data.plan }, replayed };
  }
}
