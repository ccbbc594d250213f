import { Database } from '@app/database';
import {
  type ACCOUNT_FIELDS,
  type AccountStatus,
  type Alerts,
  type AutoReplenish,
  checkCreditsLeft,
  type CommandOfType,
  DEFAULT_REPLENISHING,
  DEFAULT_TERMS,
  type Shown,
  type TermChanges,
} from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { v7 as uuidv7 } from 'uuid';
import { requirePlan } from '../plans/versions';
import { accepted, Refused } from '../refused';
import type { Sender } from '../write/submission';
import { Writer } from '../write/writer';
import { AccountDirectory } from './directory';
import { type AccountView, readAccount } from './queries';

export interface AccountInput extends Partial<Shown<typeof ACCOUNT_FIELDS>> {
  readonly auto_replenish?: (Pick<AutoReplenish, 'threshold' | 'amount'> & Partial<AutoReplenish>) | null;
  readonly alerts?: Partial<Alerts> | null;
}

type Fixed = 'id' | 'external_id' | 'kind' | 'period_anchor' | 'plan_credits_left';

/** A field left out keeps its value, and null resets it. */
export interface AccountChanges extends Omit<AccountInput, Fixed>, Pick<CommandOfType<'change_terms'>, 'effective'> {
  readonly status?: AccountStatus;
}

export class CreateAccount extends Command<AccountView> {
  constructor(
    readonly sender: Sender,
    readonly input: AccountInput,
  ) {
    super();
  }
}

@CommandHandler(CreateAccount)
export class CreateAccountHandler implements ICommandHandler<CreateAccount> {
  constructor(
    private readonly database: Database,
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, input }: CreateAccount): Promise<AccountView> {
    const plan = await requirePlan(this.database.reads, input.plan);
    const plan_credits_left = input.plan_credits_left ?? undefined;
    const refusal = plan_credits_left === undefined ? undefined : checkCreditsLeft(plan_credits_left, plan);
    if (refusal) throw new Refused(refusal);

    const id = input.id?.toLowerCase() ?? uuidv7();
    const fixed = { external_id: input.external_id ?? null, kind: input.kind ?? 'user' };
    const profile = { name: input.name ?? null, email: input.email ?? null };

    const { account } = accepted(
      await this.writer.submit(id, {
        command: {
          type: 'open_account',
          ...fixed,
          period_anchor: input.period_anchor ?? undefined,
          terms: termsOf(input),
          plan_credits_left,
        },
        origin: { actor: sender.actor },
        profile,
      }),
    );
    this.directory.remember({ id, ...fixed });
    const { period_anchor, terms, recorded_at } = account;
    return { id, ...fixed, period_anchor, ...profile, ...terms, created_at: recorded_at };
  }
}

export class UpdateAccount extends Command<AccountView> {
  constructor(
    readonly sender: Sender,
    readonly accountId: string,
    readonly changes: AccountChanges,
  ) {
    super();
  }
}

@CommandHandler(UpdateAccount)
export class UpdateAccountHandler implements ICommandHandler<UpdateAccount> {
  constructor(
    private readonly database: Database,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, accountId, changes }: UpdateAccount): Promise<AccountView> {
    await requirePlan(this.database.reads, changes.plan);
    accepted(
      await this.writer.submit(accountId, {
        command: { type: 'change_terms', terms: termsOf(changes), effective: changes.effective },
        origin: { actor: sender.actor },
        profile: { name: changes.name, email: changes.email },
      }),
    );
    return readAccount(this.database.reads, accountId);
  }
}

function termsOf(changes: AccountChanges): { [Term in keyof Required<TermChanges>]: TermChanges[Term] } {
  const {
    status,
    plan,
    overdraft_limit,
    daily_limit,
    low_balance_threshold,
    auto_replenish,
    alerts,
    discount_percent,
  } = changes;
  return {
    status,
    plan,
    overdraft_limit: overdraft_limit === null ? DEFAULT_TERMS.overdraft_limit : overdraft_limit,
    daily_limit,
    low_balance_threshold,
    auto_replenish: auto_replenish && { ...DEFAULT_REPLENISHING, ...auto_replenish },
    alerts: alerts && { used_percents: null, days_before_expiry: null, ...alerts },
    discount_percent,
  };
}
