import type { ApiKey } from '@app/keys';
import {
  type AccountIdentity,
  CreateAccount,
  GetAccount,
  GetBalance,
  GetBalanceAsOf,
  GetStatement,
  grantIn,
  ListAccounts,
  ListGrants,
  type Page,
  StartPeriod,
  Submit,
  UpdateAccount,
} from '@app/ledger';
import { Controller, Get, Patch, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, PathAccount, senderOf } from '../../../plumbing/auth/caller';
import { invalid } from '../../../plumbing/errors/api-error';
import { PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Addressed, type Envelope, IDEMPOTENCY_KEY, markReplay, REPLAY_HEADER } from '../envelope';
import { Account, Balance, Grant, NewPeriod, PastBalance, Statement } from './accounts.answers';
import {
  AccountPatch,
  AccountRequest,
  AccountsQuery,
  BalanceQuery,
  GrantPatch,
  GrantsQuery,
  PeriodRequest,
  StatementQuery,
} from './accounts.requests';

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
    refusals: ['account_closed', 'balance_limit'],
  })
  update(
    @Caller() key: ApiKey,
    @PathAccount() { id }: AccountIdentity,
    @ValidBody() body: AccountPatch,
  ): Promise<Account> {
    return this.commands.execute(new UpdateAccount(senderOf(key), id, body));
  }

  @Post(':account/periods')
  @Endpoint({
    id: 'startPeriod',
    summary: 'End the current period now, and start the next',
    description: 'Each call gives a whole allotment, so it needs an `Idempotency-Key`.',
    access: 'credits:issue',
    status: 201,
    answer: NewPeriod,
    answerHeaders: REPLAY_HEADER,
    refusals: ['account_closed', 'idempotency_key_reused'],
  })
  async startPeriod(
    @Addressed({ needsKey: true }) { sender, accountId, idempotency, reply }: Envelope,
    @ValidBody() { plan }: PeriodRequest,
  ): Promise<NewPeriod> {
    if (idempotency === undefined) throw invalid(IDEMPOTENCY_KEY, 'is required, as each call gives a whole allotment');
    const { period, replayed } = await this.commands.execute(new StartPeriod(sender, { accountId, idempotency, plan }));
    markReplay(reply, replayed);
    return period;
  }

  @Get(':account/statement')
  @Endpoint({
    id: 'getStatement',
    summary: 'Add up what took effect on a range of days',
    description: '`entries?by=effective`, with the same days, lists the entries behind it.',
    access: 'credits:read',
    answer: Statement,
  })
  statement(@PathAccount() { id }: AccountIdentity, @ValidQuery() days: StatementQuery): Promise<Statement> {
    return this.queries.execute(new GetStatement(id, days));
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
  grants(@PathAccount() { id }: AccountIdentity, @ValidQuery() page: GrantsQuery): Promise<Page<Grant>> {
    return this.queries.execute(new ListGrants(id, page));
  }

  @Patch(':account/grants/:id')
  @Endpoint({
    id: 'changeGrant',
    summary: "Move a grant's end",
    description: "The end of a plan's grant cannot be moved.",
    access: 'credits:issue',
    answer: Grant,
    refusals: ['grant_ended'],
  })
  async changeGrant(
    @Caller() key: ApiKey,
    @PathAccount() { id: accountId }: AccountIdentity,
    @PathId('grant') grant_id: string,
    @ValidBody() { expires_at = null }: GrantPatch,
  ): Promise<Grant> {
    const command = new Submit({ sender: senderOf(key), accountId }, { type: 'change_grant', grant_id, expires_at });
    const { account, answer } = await this.commands.execute(command);
    return grantIn(account, answer.data.grant);
  }
}
