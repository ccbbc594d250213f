import { Database } from '@app/database';
import type { AccountKind, Credits, Instant, Terms } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { v7 as uuidv7 } from 'uuid';
import { requirePlan } from '../plans/versions';
import { accepted } from '../refused';
import type { Sender } from '../write/origin';
import type { Profile } from '../write/submission';
import { Writer } from '../write/writer';
import { AccountDirectory } from './directory';
import { type AccountView, readAccount } from './queries';

const DEFAULT_REPLENISHMENTS = 10;

/** A field left out keeps its value, and null resets it. */
export interface AccountChanges extends Profile {
  readonly plan?: string | null;
  readonly overdraft_limit?: Credits | null;
  readonly low_balance_threshold?: Credits | null;
  readonly auto_replenish?: { threshold: Credits; amount: Credits; max_per_period?: number | null } | null;
}

export interface AccountInput extends AccountChanges {
  readonly id?: string | null;
  readonly external_id?: string | null;
  readonly kind?: AccountKind | null;
  readonly period_anchor?: Instant | null;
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
    await requirePlan(this.database.reads, input.plan);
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
        command: { type: 'change_terms', terms: termsOf(changes) },
        origin: { actor: sender.actor },
        profile: { name: changes.name, email: changes.email },
      }),
    );
    return readAccount(this.database.reads, accountId);
  }
}

function termsOf({ plan, overdraft_limit, low_balance_threshold, auto_replenish }: AccountChanges): Partial<Terms> {
  return {
    plan,
    overdraft_limit: overdraft_limit === null ? 0 : overdraft_limit,
    low_balance_threshold,
    auto_replenish: auto_replenish && {
      threshold: auto_replenish.threshold,
      amount: auto_replenish.amount,
      max_per_period: auto_replenish.max_per_period ?? DEFAULT_REPLENISHMENTS,
    },
  };
}
