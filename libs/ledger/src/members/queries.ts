import { Database } from '@app/database';
import { listMembers } from '@app/projections';
import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Keyset, type Page, type PageRequest, part } from '../paging';
import { CurrentWallets } from '../wallets/current-wallets';
import { type MemberView, memberView } from './view';

export class ListMembers extends Query<Page<MemberView>> {
  constructor(
    readonly accountId: string,
    readonly page: PageRequest,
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
  ) {}

  async execute({ accountId, page }: ListMembers): Promise<Page<MemberView>> {
    const after = BY_ID.read(page)?.[0];
    const current = await this.wallets.get(accountId);
    const members = await listMembers(this.database.reads, accountId, { after, limit: page.limit + 1 });
    return BY_ID.page(
      members,
      page,
      ({ member_id }) => [member_id],
      (member) => memberView(current, member, member.held),
    );
  }
}
