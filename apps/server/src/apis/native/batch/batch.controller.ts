import { ENTRY_TYPES } from '@app/domain';
import type { ApiKey } from '@app/keys';
import type { EntryInput } from '@app/ledger';
import { Controller, Post } from '@nestjs/common';
import { ApiExtraModels, ApiTags } from '@nestjs/swagger';
import { requireScope } from '../../../plumbing/auth/access';
import { Caller } from '../../../plumbing/auth/caller';
import { invalid } from '../../../plumbing/errors/api-error';
import { ValidBody } from '../../../plumbing/input/parameters';
import { isRecord, readBody } from '../../../plumbing/input/read';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { scopeFor } from '../entries/entries.requests';
import { BatchPoster, type Order, PrefersMinimal } from './batch-poster';
import { BatchRequest, BatchResults, ITEMS, MAX_BATCH_BYTES } from './batch.schemas';

@ApiTags('Entries')
@ApiExtraModels(...Object.values(ITEMS))
@Controller('v1/batch')
export class BatchController {
  constructor(private readonly poster: BatchPoster) {}

  @Post()
  @Endpoint({
    id: 'postBatch',
    summary: 'Post up to 1,000 entries',
    description: 'Each item succeeds or fails alone, and needs the scope that its own route needs.',
    access: 'any-key',
    memberKeys: true,
    answer: BatchResults,
    maxBodyBytes: MAX_BATCH_BYTES,
  })
  post(
    @Caller() key: ApiKey,
    @ValidBody() { items }: BatchRequest,
    @PrefersMinimal() minimal: boolean,
  ): Promise<BatchResults> {
    return this.poster.post(key, items, (item) => readItem(key, item), minimal);
  }
}

function readItem(key: ApiKey, item: unknown): Order {
  if (!isRecord(item)) throw invalid('item', 'must be a JSON object');
  const type = ENTRY_TYPES.find((known) => known === item.type);
  if (!type) throw invalid('type', `must be one of ${ENTRY_TYPES.join(', ')}`);
  requireScope(key, scopeFor(type, item));

  const body = readBody(ITEMS[type], item);
  return { account: body.account, idempotency: body.idempotency_key, input: { type, body } as EntryInput };
}
