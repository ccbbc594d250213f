import type { Quote as Quoted } from '@app/domain';
import type { ApiKey } from '@app/keys';
import { type AccountIdentity, commandOf, ListPrices, type Page, PutPrice, Submit } from '@app/ledger';
import { Controller, Get, Post, Put } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { Caller, PathAccount, senderOf } from '../../../plumbing/auth/caller';
import { PageQuery } from '../../../plumbing/input/page-query';
import { PathName, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { ConsumptionRequest } from '../entries/entries.requests';
import { IfMatch } from '../if-match';
import { Price, PriceRequest, Quote } from './prices.schemas';

@ApiTags('Prices')
@Controller('v1')
export class PricesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Put('prices/:name')
  @Endpoint({
    id: 'putPrice',
    summary: 'Add a version of a price',
    description: 'It applies to the commands that are sent after this answer.',
    access: 'admin',
    answer: Price,
    refusals: ['version_conflict'],
  })
  put(
    @Caller() caller: ApiKey,
    @PathName('name', "The price's name.") name: string,
    @ValidBody() body: PriceRequest,
    @IfMatch() version?: number,
  ): Promise<Price> {
    return this.commands.execute(new PutPrice(name, body, caller.id, version));
  }

  @Get('prices')
  @Endpoint({ id: 'listPrices', summary: 'List the current prices', access: 'audit', answer: pageOf(Price) })
  list(@ValidQuery() page: PageQuery): Promise<Page<Price>> {
    return this.queries.execute(new ListPrices(page));
  }

  @Post('accounts/:account/quotes')
  @Endpoint({
    id: 'quote',
    summary: 'Ask what a consumption would charge, and whether it would be allowed',
    description: 'It reserves nothing, and writes nothing of its own.',
    access: 'credits:consume',
    memberKeys: true,
    answer: Quote,
    refusals: ['unpriced'],
  })
  async quote(
    @Caller() key: ApiKey,
    @PathAccount() { id }: AccountIdentity,
    @ValidBody() body: ConsumptionRequest,
  ): Promise<Quote> {
    const command = new Submit({ sender: senderOf(key), accountId: id }, commandOf('consume', body), true);
    const { amount, cost, refused } = (await this.commands.execute(command)).quote as Quoted;
    return { amount, cost, allowed: refused === null, code: refused };
  }
}
