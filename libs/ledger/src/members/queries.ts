import { Database } from '@app/database';
import { invalid, refuse } from '@app/domain';
import { listMembers } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { AccountDirectory } from '../accounts/directory';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { Refused } from '../refused';
import { CurrentWallets } from '../wallets/current-wallets';
import { type MemberView, memberView } from './view';

export class ListMembers extends Query<Page<MemberView>> {
  constructor(
    readonly accountId: string,
    /** `member` is a UUID or an external id. */
    readonly page: PageRequest & { readonly member?: string },
  ) {
    super();
  }
}

const BY_ID = new Keyset<[string]>('members', [part.uuid]);

@QueryHandler(ListMembers)
export class ListMembersHandler implements IQueryHandler<ListMembers> {
  constructor(
    private readonly database: Database,
    private readonly wallets: CurrentWallets,
    private readonly directory: AccountDirectory,
  ) {}

  async execute({ accountId, page }: ListMembers): Promise<Page<MemberView>> {
    const after = BY_ID.read(page)?.[0];
    const current = await this.wallets.get(accountId);
    const only = page.member && (await this.directory.find(page.member))?.id;
    if (page.member && !only) return { data: [], next_cursor: null };
    const members = await listMembers(this.database.reads, accountId, { only, after, limit: page.limit + 1 });
    return BY_ID.page(
      members,
      page,
      ({ member_id }) => [member_id],
      (member) => memberView(current, member, member.held),
    );
  }
}

/** The id of an organization's present member, who is named by UUID or external id. */
export class FindMember extends Query<string> {
  constructor(
    readonly accountId: string,
    readonly member: string,
  ) {
    super();
  }
}

@QueryHandler(FindMember)
export class FindMemberHandler implements IQueryHandler<FindMember> {
  constructor(
    private readonly database: Database,
    private readonly directory: AccountDirectory,
  ) {}

  async execute({ accountId, member }: FindMember): Promise<string> {
    if ((await this.directory.get(accountId)).kind !== 'organization') {
      throw new Refused(invalid('account', 'must be an organization to have members'));
    }
    const { id } = await this.directory.get(member);
    const [present] = await listMembers(this.database.reads, accountId, { only: id });
    if (present) return id;
    throw new Refused(refuse('not_a_member', `${JSON.stringify(member)} is not a member of this organization`));
  }
}
