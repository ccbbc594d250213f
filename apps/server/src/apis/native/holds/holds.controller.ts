import type { ApiKey } from '@app/keys';
import {
  type AccountIdentity,
  CaptureHold,
  GetHold,
  ListHolds,
  type Page,
  PlaceHold,
  Refused,
  ReleaseHold,
} from '@app/ledger';
import { Controller, Get, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, PathAccount } from '../../../plumbing/auth/caller';
import { ApiError } from '../../../plumbing/errors/api-error';
import { EmptyBody, PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Entry } from '../entries/entries.answers';
import { SPEND_REFUSALS } from '../entries/entries.requests';
import { Addressed, type Envelope, markReplay, REPLAY_HEADER } from '../envelope';
import { CaptureRequest, Hold, HoldRequest, HoldsQuery } from './holds.schemas';

const AS_A_CONSUMPTION = [...SPEND_REFUSALS, 'idempotency_key_reused'] as const;

const STATUS_HEADER = {
  'Hold-Status': {
    description: "With a replay, whose body is the first answer's: the status now.",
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
    refusals: [...AS_A_CONSUMPTION],
  })
  async place(@Addressed() { sender, reply, ...target }: Envelope, @ValidBody() body: HoldRequest): Promise<Hold> {
    const { hold, replayed } = await this.commands.execute(new PlaceHold(sender, { ...target, body }));
    markReplay(reply, replayed);
    if (replayed) reply.header('hold-status', await this.statusOf(target.accountId, hold.id));
    return hold;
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
    @Addressed() { sender, reply, ...target }: Envelope,
    @PathId('hold') holdId: string,
    @ValidBody() body: CaptureRequest,
  ): Promise<Entry> {
    const { entry, replayed } = await this.closing(
      target.accountId,
      holdId,
      this.commands.execute(new CaptureHold(sender, { ...target, holdId, body })),
    );
    markReplay(reply, replayed);
    return entry;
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
    @Addressed() { sender, reply, ...target }: Envelope,
    @PathId('hold') holdId: string,
    @EmptyBody() _body: object,
  ): Promise<Hold> {
    const { hold, replayed } = await this.closing(
      target.accountId,
      holdId,
      this.commands.execute(new ReleaseHold(sender, { ...target, holdId })),
    );
    markReplay(reply, replayed);
    return hold;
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
  get(@Caller() key: ApiKey, @PathAccount() account: AccountIdentity, @PathId('hold') id: string): Promise<Hold> {
    return this.queries.execute(new GetHold(account.id, id, key.member_id ?? undefined));
  }

  /** Tells a caller who finds the hold closed whether its work was billed, as its key may be unable to read. */
  private async closing<T>(accountId: string, holdId: string, command: Promise<T>): Promise<T> {
    try {
      return await command;
    } catch (error) {
      if (!(error instanceof Refused) || error.refusal.code !== 'hold_closed') throw error;
      throw new ApiError('hold_closed', error.message, { hold_status: await this.statusOf(accountId, holdId) });
    }
  }

  private async statusOf(accountId: string, holdId: string): Promise<string> {
    return (await this.queries.execute(new GetHold(accountId, holdId))).status;
  }
}
