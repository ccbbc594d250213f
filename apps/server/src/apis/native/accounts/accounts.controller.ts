import type { ApiKey } from '@app/keys';
import {
  type AccountIdentity,
  CreateAccount,
  GetAccount,
  GetBalance,
  GetBalanceAsOf,
  ListAccounts,
  ListGrants,
  type Page,
  UpdateAccount,
} from '@app/ledger';
import { Controller, Get, Patch, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, PathAccount, senderOf } from '../../../plumbing/auth/caller';
import { PageQuery } from '../../../plumbing/input/page-query';
import { ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Account, Balance, Grant, PastBalance } from './accounts.answers';
import { AccountPatch, AccountRequest, AccountsQuery, BalanceQuery } from './accounts.requests';

@ApiTags('Accounts')
@Controller('v1/accounts')
export class AccountsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Endpoint({
    id: 'createAccount',
    summary: 'Open an account',
    access: 'credits:issue',
    status: 201,
    answer: Account,
    refusals: ['not_found', 'account_exists'],
  })
  create(@Caller() key: ApiKey, @ValidBody() body: AccountRequest): Promise<Account> {
    return this.commands.execute(new CreateAccount(senderOf(key), body));
  }

  @Get()
  @Endpoint({ id: 'listAccounts', summary: 'List or search accounts', access: 'audit', answer: pageOf(Account) })
  list(@ValidQuery() query: AccountsQuery): Promise<Page<Account>> {
    return this.queries.execute(new ListAccounts(query));
  }

  @Get(':account')
  @Endpoint({ id: 'getAccount', summary: 'Read an account', access: 'credits:read', answer: Account })
  get(@PathAccount() { id }: AccountIdentity): Promise<Account> {
    return this.queries.execute(new GetAccount(id));
  }

  @Patch(':account')
  @Endpoint({
    id: 'updateAccount',
    summary: 'Change an account',
    description: 'A field left out keeps its value, and null puts it back to its default.',
    access: 'credits:issue',
    answer: Account,
  })
  update(
    @Caller() key: ApiKey,
    @PathAccount() { id }: AccountIdentity,
    @ValidBody() body: AccountPatch,
  ): Promise<Account> {
    return this.commands.execute(new UpdateAccount(senderOf(key), id, body));
  }

  @Get(':account/balance')
  @Endpoint({
    id: 'getBalance',
    summary: 'Read a balance, now or at a past instant',
    access: 'credits:read',
    answer: [Balance, PastBalance],
  })
  balance(
    @PathAccount() { id }: AccountIdentity,
    @ValidQuery() { as_of }: BalanceQuery,
  ): Promise<Balance | PastBalance> {
    return as_of ? this.queries.execute(new GetBalanceAsOf(id, as_of)) : this.queries.execute(new GetBalance(id));
  }

  @Get(':account/grants')
  @Endpoint({
    id: 'listGrants',
    summary: 'List the grants with credits left, in burn order',
    access: 'credits:read',
    answer: pageOf(Grant),
  })
  grants(@PathAccount() { id }: AccountIdentity, @ValidQuery() page: PageQuery): Promise<Page<Grant>> {
    return this.queries.execute(new ListGrants(id, page));
  }
}
