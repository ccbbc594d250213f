import { ADMIN_KEY_ID, type ApiKey, Keys, type NewKey } from '@app/keys';
import { AccountDirectory, Clock, FindMember } from '@app/ledger';
import { Controller, Delete, Get, Post } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiResponse, ApiTags } from '@nestjs/swagger';
import { isDeepStrictEqual } from 'node:util';
import { Caller } from '../../../plumbing/auth/caller';
import { Reach } from '../../../plumbing/auth/reach';
import { ApiError, invalid } from '../../../plumbing/errors/api-error';
import { PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { isUuid } from '../../../plumbing/input/text';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Creating, type Creation, markReplay, REPLAY_HEADER } from '../envelope';
import { CreatedKey, Key, KeyRequest, KeysQuery } from './keys.schemas';

@ApiTags('Keys')
@Controller('v1/keys')
export class KeysController {
  constructor(
    private readonly keys: Keys,
    private readonly queries: QueryBus,
    private readonly reach: Reach,
    private readonly directory: AccountDirectory,
    private readonly clock: Clock,
  ) {}

  @Post()
  @Endpoint({
    id: 'createKey',
    summary: 'Create a key',
    access: 'admin',
    status: 201,
    answer: CreatedKey,
    refusals: ['not_found', 'not_a_member', 'idempotency_key_reused'],
  })
  @ApiResponse({
    status: 200,
    type: Key,
    headers: REPLAY_HEADER,
    description: 'An earlier request with this `Idempotency-Key` created the key. Its secret cannot be shown again.',
  })
  async create(
    @Caller() caller: ApiKey,
    @Creating('key') { actor, id, reply }: Creation,
    @ValidBody() { name, scopes, account, member, expires_at, rate_limit }: KeyRequest,
  ): Promise<CreatedKey | Key> {
    // A replay succeeds even if its key could no longer be created.
    const isNew = !(await this.keys.get(id));
    if (isNew && expires_at && expires_at <= (await this.clock.now()))
      throw invalid('expires_at', 'must be in the future');
    const account_id = account === undefined ? null : (await this.reach.account(caller, account)).id;
    if (isNew && account_id && member) await this.queries.execute(new FindMember(account_id, member));
    const member_id = member === undefined ? null : await this.directory.idOf(member);

    const wanted = {
      name,
      scopes,
      account_id,
      member_id,
      expires_at: expires_at ?? null,
      rate_limit: rate_limit ?? null,
    };
    const key = await this.keys.create(id, wanted, actor);
    if (key.secret !== undefined) return key;
    if (!isAsWanted(key, wanted)) {
      throw new ApiError('idempotency_key_reused', 'This idempotency key created a key with other fields.');
    }
    markReplay(reply.status(200), true);
    return key;
  }

  @Get()
  @Endpoint({ id: 'listKeys', summary: 'List keys', access: 'audit', answer: pageOf(Key) })
  list(@ValidQuery() { limit, cursor, revoked }: KeysQuery): Promise<unknown> {
    if (cursor !== undefined && !isUuid(cursor)) throw invalid('cursor', 'is not a cursor of this list');
    return this.keys.list(limit, cursor, revoked);
  }

  @Get('current')
  @Endpoint({
    id: 'getCurrentKey',
    summary: 'Describe the key that asks',
    access: 'any-key',
    memberKeys: true,
    answer: Key,
  })
  current(@Caller() caller: ApiKey): Key {
    return caller;
  }

  @Get(':id')
  @Endpoint({
    id: 'getKey',
    summary: 'Get a key',
    description: "Revoked or not, so it names any entry's `actor`.",
    access: 'audit',
    answer: Key,
  })
  async get(@PathId('key') id: string): Promise<Key> {
    const key = await this.keys.get(id);
    if (!key) throw new ApiError('not_found', 'There is no such key.');
    return key;
  }

  @Delete(':id')
  @Endpoint({
    id: 'revokeKey',
    summary: 'Revoke a key',
    description: 'Takes effect on every replica within 2 seconds.',
    access: 'admin',
    status: 204,
  })
  async revoke(@Caller() caller: ApiKey, @PathId('key') id: string): Promise<void> {
    if (id === ADMIN_KEY_ID) throw invalid('id', 'is the configured admin key: change LEDGER_ADMIN_KEY to replace it');
    if (!(await this.keys.revoke(id, caller.id))) throw new ApiError('not_found', 'There is no such key.');
  }
}

function isAsWanted(key: ApiKey, wanted: NewKey): boolean {
  return isDeepStrictEqual(
    { ...key, scopes: new Set(key.scopes) },
    { ...key, ...wanted, scopes: new Set(wanted.scopes) },
  );
}
