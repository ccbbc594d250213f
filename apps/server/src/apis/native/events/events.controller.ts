import { asSeenBy, entryOf } from '@app/domain';
import type { ApiKey } from '@app/keys';
import { entryCommand, Submit } from '@app/ledger';
import { Controller, Post, Req, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiExtraModels, ApiHeaders, ApiOperation, ApiResponse, ApiTags, getSchemaPath } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Caller, senderOf } from '../../../plumbing/auth/caller';
import { Reach } from '../../../plumbing/auth/reach';
import { ApiError, invalid } from '../../../plumbing/errors/api-error';
import { MIB } from '../../../plumbing/http/body-reader';
import { OneOf } from '../../../plumbing/input/fields';
import { ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { BatchPoster, PrefersMinimal } from '../batch/batch-poster';
import { BatchResults, MAX_BATCH_BYTES, MAX_BATCH_ITEMS } from '../batch/batch.schemas';
import { Entry } from '../entries/entries.answers';
import { CONSUMPTION_SCOPES, ConsumptionRequest, SPEND_REFUSALS } from '../entries/entries.requests';
import { markReplay, REPLAY_HEADER } from '../envelope';
import { ATTRIBUTES, CloudEvent, fromBinary, readCloudEvent } from './cloud-event';

const STRUCTURED = 'application/cloudevents+json';
const BATCH = 'application/cloudevents-batch+json';

const EVENT = { $ref: getSchemaPath(CloudEvent) };
const BODIES = {
  [STRUCTURED]: { schema: EVENT },
  [BATCH]: { schema: { type: 'array', maxItems: MAX_BATCH_ITEMS, items: EVENT } },
  'application/json': { schema: { $ref: getSchemaPath(ConsumptionRequest) } },
};

class EventsQuery {
  @OneOf(['none'], {
    optional: true,
    description:
      'For a broker, which reads only the status: 204 if every event is in, 503 if any may be retried, and otherwise the first refusal.',
  })
  reply?: 'none';
}

@ApiTags('Entries')
@ApiExtraModels(CloudEvent)
@Controller('v1/events')
export class EventsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly reach: Reach,
    private readonly poster: BatchPoster,
  ) {}

  @Post()
  @ApiOperation({ requestBody: { required: true, content: BODIES } })
  @ApiHeaders(ATTRIBUTES.map((name) => ({ name: `ce-${name}`, required: false, description: 'In binary mode.' })))
  @ApiResponse({ status: 200, type: BatchResults, description: 'In batch mode: a result for each event.' })
  @ApiResponse({ status: 204, description: 'With `reply=none`: every event is in.' })
  @Endpoint({
    id: 'postEvents',
    summary: 'Post consumptions as CloudEvents',
    description:
      'Takes CloudEvents 1.0 in structured, binary and batch mode. Each needs the scope that it would as a consumption.',
    access: CONSUMPTION_SCOPES,
    memberKeys: true,
    status: 201,
    answer: Entry,
    answerHeaders: REPLAY_HEADER,
    refusals: ['not_found', ...SPEND_REFUSALS, 'idempotency_key_reused'],
    maxBodyBytes: (request) => (mediaTypeOf(request) === BATCH ? MAX_BATCH_BYTES : MIB),
  })
  async post(
    @Caller() key: ApiKey,
    @ValidQuery() query: EventsQuery,
    @PrefersMinimal() minimal: boolean,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Entry | BatchResults | undefined> {
    const silent = query.reply === 'none';
    const answer = await this.postAll(key, request, reply, minimal || silent);
    if (!silent) return answer;
    if ('results' in answer) requireAllIn(answer);
    reply.status(204);
    return undefined;
  }

  private postAll(
    key: ApiKey,
    request: FastifyRequest,
    reply: FastifyReply,
    minimal: boolean,
  ): Promise<Entry | BatchResults> {
    const { headers, body } = request;
    const mode = mediaTypeOf(request);
    if (mode !== BATCH) return this.postOne(key, mode === STRUCTURED ? body : fromBinary(headers, body), reply);

    if (!Array.isArray(body)) throw invalid('body', 'must be a list of events');
    reply.status(200);
    return this.poster.post(key, body, (event) => readCloudEvent(key, event), minimal);
  }

  private async postOne(key: ApiKey, event: unknown, reply: FastifyReply): Promise<Entry> {
    const { account, idempotency, input } = readCloudEvent(key, event);
    const { id: accountId } = await this.reach.account(key, account);
    const { answer, replayed } = await this.commands.execute(
      new Submit({ sender: senderOf(key), accountId, idempotency }, entryCommand(input)),
    );
    markReplay(reply, replayed);
    return asSeenBy(senderOf(key).bound, entryOf(answer));
  }
}

/** A refusal makes a broker give the whole delivery up, so it is held back while any event could still get in. */
function requireAllIn({ results }: BatchResults): void {
  if (results.some(({ status }) => status >= 500)) {
    throw new ApiError('unavailable', 'Some of the events are not in yet. Send them all again.');
  }
  const refusal = results.find(({ error }) => error)?.error;
  if (refusal) throw new ApiError(refusal.code, refusal.detail, { ...refusal });
}

function mediaTypeOf({ headers }: FastifyRequest): string | undefined {
  return headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase();
}
