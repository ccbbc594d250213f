import { type AnswerTo, asSeenBy, type Command, entryOf, holdPlacedBy } from '@app/domain';
import type { ApiKey } from '@app/keys';
import {
  type AccountIdentity,
  type Address,
  commandOf,
  type FoundHold,
  GetHold,
  holdView,
  ListHolds,
  type Page,
  Refused,
  Submit,
} from '@app/ledger';
import { Controller, Get, Patch, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, PathAccount, senderOf } from '../../../plumbing/auth/caller';
import { ApiError } from '../../../plumbing/errors/api-error';
import { EmptyBody, PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Entry } from '../entries/entries.answers';
import { SPEND_REFUSALS } from '../entries/entries.requests';
import { Addressed, type Envelope, markReplay, REPLAY_HEADER } from '../envelope';
import { CaptureRequest, Hold, HoldPatch, HoldRequest, HoldsQuery } from './holds.schemas';

const AS_A_CONSUMPTION = [...SPEND_REFUSALS, 'idempotency_key_reused'] as const;

const STATUS_HEADER = {
  'Hold-Status': {
    description: "With a replay, whose body is the first answer's: the status now.",
    schema: { type: 'string' },
  },
  'Hold-Lapsed': {
    description: 'With a replay: `true` if the ledger has captured the hold itself.',
    schema: { type: 'string' },
  },
};

@ApiTags('Holds')
@Controller('v1/accounts/:account/holds')
export class HoldsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Endpoint({
    id: 'placeHold',
    summary: 'Reserve credits for work whose price is not yet known',
    access: 'credits:consume',
    memberKeys: true,
    status: 201,
    answer: Hold,
    answerHeaders: { ...REPLAY_HEADER, ...STATUS_HEADER },
    refusals: [...AS_A_CONSUMPTION, 'too_many'],
  })
  async place(@Addressed() envelope: Envelope, @ValidBody() body: HoldRequest): Promise<Hold> {
    const { answer, replayed } = await this.commands.execute(new Submit(envelope, commandOf('hold', body)));
    markReplay(envelope.reply, replayed);
    if (replayed) {
      const { hold, lapsed } = await this.find(answer.account_id, answer.id);
      envelope.reply.headers({ 'hold-status': hold.status, ...(lapsed && { 'hold-lapsed': 'true' }) });
    }
    // From the event, not from the hold as it is today, so that a replay gives the first answer again.
    return holdView(answer.account_id, holdPlacedBy(answer), 'open');
  }

  @Patch(':id')
  @Endpoint({
    id: 'changeHold',
    summary: 'Say what work has cost so far, or hold more, or for longer',
    description: 'A rise is checked as a new hold would be. A bound key changes only the holds that it placed.',
    access: 'credits:consume',
    memberKeys: true,
    answer: Hold,
    refusals: ['hold_closed', ...SPEND_REFUSALS],
  })
  async change(
    @Caller() key: ApiKey,
    @PathAccount() { id: accountId }: AccountIdentity,
    @PathId('hold') hold_id: string,
    @ValidBody() body: HoldPatch,
  ): Promise<Hold> {
    const command = commandOf('change_hold', body, { hold_id, so_far: body.so_far && undefined });
    const { data } = await this.onOpenHold({ sender: senderOf(key), accountId }, command);
    return holdView(accountId, data.hold, 'open');
  }

  @Post(':id/capture')
  @Endpoint({
    id: 'captureHold',
    summary: 'Charge for held work',
    description: 'If a price above the hold cannot be covered, the hold stays open. A bound key captures only its own.',
    access: 'credits:consume',
    memberKeys: true,
    status: 201,
    answer: Entry,
    answerHeaders: REPLAY_HEADER,
    refusals: ['hold_closed', ...AS_A_CONSUMPTION],
  })
  async capture(
    @Addressed() envelope: Envelope,
    @PathId('hold') hold_id: string,
    @ValidBody() body: CaptureRequest,
  ): Promise<Entry> {
    const entry = await this.onOpenHold(envelope, commandOf('capture', body, { hold_id }));
    return asSeenBy(envelope.sender.bound, entryOf(entry));
  }

  @Post(':id/release')
  @Endpoint({
    id: 'releaseHold',
    summary: 'Free held credits',
    description: 'A bound key releases only the holds that it placed.',
    access: 'credits:consume',
    memberKeys: true,
    answer: Hold,
    answerHeaders: REPLAY_HEADER,
    refusals: ['hold_closed', 'idempotency_key_reused'],
  })
  async release(
    @Addressed() envelope: Envelope,
    @PathId('hold') hold_id: string,
    @EmptyBody() _body: object,
  ): Promise<Hold> {
    const { account_id, data } = await this.onOpenHold(envelope, { type: 'release', hold_id });
    return holdView(account_id, data.hold, 'released');
  }

  @Get()
  @Endpoint({
    id: 'listHolds',
    summary: 'List holds, newest first',
    description: "A member's key gets only that member's.",
    access: 'credits:read',
    memberKeys: true,
    answer: pageOf(Hold),
  })
  list(
    @Caller() key: ApiKey,
    @PathAccount() account: AccountIdentity,
    @ValidQuery() query: HoldsQuery,
  ): Promise<Page<Hold>> {
    return this.queries.execute(new ListHolds(account.id, query, key.member_id ?? undefined));
  }

  @Get(':id')
  @Endpoint({ id: 'getHold', summary: 'Read a hold', access: 'credits:read', memberKeys: true, answer: Hold })
  async get(@Caller() key: ApiKey, @PathAccount() account: AccountIdentity, @PathId('hold') id: string): Promise<Hold> {
    return (await this.queries.execute(new GetHold(account.id, id, key.member_id ?? undefined))).hold;
  }

  /** Tells a caller who finds the hold closed whether its work was billed, as its key may be unable to read. */
  private async onOpenHold<C extends Command & { hold_id: string }>(
    envelope: Address & Partial<Envelope>,
    command: C,
  ): Promise<AnswerTo<C>> {
    try {
      const { answer, replayed } = await this.commands.execute(new Submit(envelope, command));
      if (envelope.reply) markReplay(envelope.reply, replayed);
      return answer;
    } catch (error) {
      if (!(error instanceof Refused) || error.refusal.code !== 'hold_closed') throw error;
      const { hold, lapsed } = await this.find(envelope.accountId, command.hold_id);
      throw new ApiError('hold_closed', error.message, { hold_status: hold.status, lapsed });
    }
  }

  private find(accountId: string, holdId: string): Promise<FoundHold> {
    return this.queries.execute(new GetHold(accountId, holdId));
  }
}
