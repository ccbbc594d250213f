import { asSeenBy, entryOf, type EntryType } from '@app/domain';
import type { ApiKey } from '@app/keys';
import {
  type AccountIdentity,
  entryCommand,
  type EntryInput,
  GetEntry,
  ListEntries,
  type Page,
  Submit,
} from '@app/ledger';
import { Controller, Get, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { requireScope } from '../../../plumbing/auth/access';
import { Caller, PathAccount, senderOf } from '../../../plumbing/auth/caller';
import { PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint, type EndpointOptions } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Addressed, type Envelope, markReplay, REPLAY_HEADER } from '../envelope';
import { Entry } from './entries.answers';
import {
  AdjustmentRequest,
  CONSUMPTION_SCOPES,
  ConsumptionRequest,
  EntriesQuery,
  EntryQuery,
  ExpiryRequest,
  RefundRequest,
  scopeFor,
  SPEND_REFUSALS,
  TopupRequest,
} from './entries.requests';

function Appends(type: EntryType, { refusals = [], ...options }: Omit<EndpointOptions, 'access'>): MethodDecorator {
  return Endpoint({
    ...options,
    access: type === 'consume' ? CONSUMPTION_SCOPES : scopeFor(type),
    memberKeys: type === 'consume',
    status: 201,
    answer: Entry,
    answerHeaders: REPLAY_HEADER,
    refusals: [...refusals, 'idempotency_key_reused'],
  });
}

@ApiTags('Entries')
@Controller('v1/accounts/:account')
export class EntriesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('topups')
  @Appends('topup', {
    id: 'topUp',
    summary: 'Add credits',
    refusals: ['balance_limit', 'invoice_conflict', 'account_closed', 'too_many'],
  })
  topUp(@Addressed() envelope: Envelope, @ValidBody() body: TopupRequest): Promise<Entry> {
    return this.post(envelope, { type: 'topup', body });
  }

  @Post('consumptions')
  @Appends('consume', {
    id: 'consume',
    summary: 'Spend credits',
    description: 'Settled history needs `credits:issue`, and any other consumption `credits:consume`.',
    refusals: [...SPEND_REFUSALS],
  })
  consume(
    @Caller() key: ApiKey,
    @Addressed() envelope: Envelope,
    @ValidBody() body: ConsumptionRequest,
  ): Promise<Entry> {
    requireScope(key, scopeFor('consume', body));
    return this.post(envelope, { type: 'consume', body });
  }

  @Post('refunds')
  @Appends('refund', {
    id: 'refund',
    summary: 'Give credits back',
    refusals: ['refund_exceeds_consumption', 'balance_limit'],
  })
  refund(@Addressed() envelope: Envelope, @ValidBody() body: RefundRequest): Promise<Entry> {
    return this.post(envelope, { type: 'refund', body });
  }

  @Post('adjustments')
  @Appends('adjustment', {
    id: 'adjust',
    summary: 'Correct a balance, or reverse a top-up',
    refusals: ['insufficient_credits', 'reversal_exceeds_topup', 'balance_limit'],
  })
  adjust(@Addressed() envelope: Envelope, @ValidBody() body: AdjustmentRequest): Promise<Entry> {
    return this.post(envelope, { type: 'adjustment', body });
  }

  @Post('expiries')
  @Appends('expiry', { id: 'expire', summary: 'Expire credits now', refusals: ['nothing_to_expire'] })
  expire(@Addressed() envelope: Envelope, @ValidBody() body: ExpiryRequest): Promise<Entry> {
    return this.post(envelope, { type: 'expiry', body });
  }

  @Get('entries')
  @Endpoint({ id: 'listEntries', summary: "List an account's entries", access: 'credits:read', answer: pageOf(Entry) })
  async list(
    @Caller() key: ApiKey,
    @PathAccount() account: AccountIdentity,
    @ValidQuery() query: EntriesQuery,
  ): Promise<Page<Entry>> {
    const { bound } = senderOf(key);
    const page = await this.queries.execute(new ListEntries(account.id, query, bound));
    return { ...page, data: page.data.map((entry) => asSeenBy(bound, entry)) };
  }

  @Get('entries/:id')
  @Endpoint({ id: 'getEntry', summary: 'Read an entry', access: 'credits:read', answer: Entry })
  async get(
    @Caller() key: ApiKey,
    @PathAccount() account: AccountIdentity,
    @PathId('entry') id: string,
    @ValidQuery() { explain }: EntryQuery,
  ): Promise<Entry> {
    return asSeenBy(senderOf(key).bound, await this.queries.execute(new GetEntry(account.id, id, explain)));
  }

  private async post(envelope: Envelope, input: EntryInput): Promise<Entry> {
    const { answer, replayed } = await this.commands.execute(new Submit(envelope, entryCommand(input)));
    markReplay(envelope.reply, replayed);
    return asSeenBy(envelope.sender.bound, entryOf(answer));
  }
}
