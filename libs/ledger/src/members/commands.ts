import { type CommandOfType, type Credits, type Instant, invalid, isRefusal } from '@app/domain';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { accepted, notFound, Refused } from '../refused';
import { submission } from '../write/origin';
import type { Sender } from '../write/submission';
import { Writer } from '../write/writer';
import { type MemberView, memberView } from './view';

type Allocate = CommandOfType<'allocate'>;

export interface AllocationInput {
  /** Null lifts the cap; left out, it keeps its value. */
  readonly monthly_limit?: Credits | null;
  readonly rollover_enabled?: boolean | null;
  readonly daily_limit?: Credits | null;
  readonly effective?: Allocate['effective'] | null;
}

interface MemberRequest {
  readonly accountId: string;
  /** A UUID or an external id. */
  readonly member: string;
}

export interface Allocated {
  readonly member: MemberView;
  readonly updated_at: Instant;
}

/** Without `mayJoin`, anyone who is not already a member is refused as `not_a_member`, known or not. */
export class PutMember extends Command<Allocated> {
  constructor(
    readonly sender: Sender,
    readonly request: MemberRequest & { readonly mayJoin: boolean; readonly body: AllocationInput },
  ) {
    super();
  }
}

@CommandHandler(PutMember)
export class PutMemberHandler implements ICommandHandler<PutMember> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, request }: PutMember): Promise<Allocated> {
    const { accountId, mayJoin, body } = request;
    if (mayJoin) await this.checkKinds(request);

    const command: Allocate = {
      type: 'allocate',
      member_id: await this.directory.idOf(request.member),
      may_join: mayJoin,
      monthly_limit: body.monthly_limit,
      rollover_enabled: body.rollover_enabled ?? undefined,
      daily_limit: body.daily_limit,
      effective: body.effective ?? 'now',
    };
    const { account, member } = accepted(await this.writer.submit(accountId, submission(command, sender)));
    if (!member) throw new Error('The allocation left no member');
    return {
      member: memberView({ wallet: account, now: member.updated_at }, member, account.holds.heldBy(member.member_id)),
      updated_at: member.updated_at,
    };
  }

  private async checkKinds({ accountId, member }: MemberRequest): Promise<void> {
    if ((await this.directory.get(accountId)).kind !== 'organization') {
      throw new Refused(invalid('account', 'must be an organization to have members'));
    }
    if ((await this.directory.get(member)).kind !== 'user') {
      throw new Refused(invalid('member', 'must be a user, not an organization'));
    }
  }
}

export class RemoveMember extends Command<void> {
  constructor(
    readonly sender: Sender,
    readonly request: MemberRequest,
  ) {
    super();
  }
}

@CommandHandler(RemoveMember)
export class RemoveMemberHandler implements ICommandHandler<RemoveMember> {
  constructor(
    private readonly directory: AccountDirectory,
    private readonly writer: Writer,
  ) {}

  async execute({ sender, request: { accountId, member } }: RemoveMember): Promise<void> {
    const member_id = await this.directory.idOf(member);
    const outcome = await this.writer.submit(accountId, submission({ type: 'remove_member', member_id }, sender));
    if (isRefusal(outcome) && outcome.code === 'not_a_member') throw notFound(`member ${JSON.stringify(member)}`);
    accepted(outcome);
  }
}
