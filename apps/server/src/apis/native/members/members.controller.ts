import { allows, type ApiKey } from '@app/keys';
import { type AccountIdentity, ListMembers, type Page, PutMember, Refused, RemoveMember } from '@app/ledger';
import { Controller, Delete, Get, Put } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, PathAccount, senderOf } from '../../../plumbing/auth/caller';
import { ApiError } from '../../../plumbing/errors/api-error';
import { PathName, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Member, MemberRequest, MembersQuery } from './members.schemas';

const PathMember = (): ParameterDecorator => PathName('member', "The user's UUID or `external_id`.");

@ApiTags('Members')
@Controller('v1/accounts/:account/members')
export class MembersController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put(':member')
  @Endpoint({
    id: 'putMember',
    summary: 'Add a member to an organization, or change its allocation',
    description: 'A field left out keeps its value. `credits:write` only changes someone who is already a member.',
    access: ['credits:issue', 'credits:write'],
    answer: Member,
  })
  async put(
    @Caller() key: ApiKey,
    @PathAccount() { id: accountId }: AccountIdentity,
    @PathMember() member: string,
    @ValidBody() body: MemberRequest,
  ): Promise<Member> {
    const command = new PutMember(senderOf(key), { accountId, member, body, mayJoin: allows(key, 'credits:issue') });
    try {
      return (await this.commands.execute(command)).member;
    } catch (error) {
      if (!(error instanceof Refused && error.refusal.code === 'not_a_member')) throw error;
      throw new ApiError('forbidden', 'Adding a member needs a key with the scope credits:issue.');
    }
  }

  @Delete(':member')
  @Endpoint({
    id: 'removeMember',
    summary: 'Remove a member',
    description: 'Its open holds can still be captured, up to their amount.',
    access: 'credits:issue',
    status: 204,
  })
  remove(@Caller() key: ApiKey, @PathAccount() { id }: AccountIdentity, @PathMember() member: string): Promise<void> {
    return this.commands.execute(new RemoveMember(senderOf(key), { accountId: id, member }));
  }

  @Get()
  @Endpoint({
    id: 'listMembers',
    summary: 'List members and allowances',
    access: 'credits:read',
    answer: pageOf(Member),
  })
  list(@PathAccount() { id }: AccountIdentity, @ValidQuery() page: MembersQuery): Promise<Page<Member>> {
    return this.queries.execute(new ListMembers(id, page));
  }
}
