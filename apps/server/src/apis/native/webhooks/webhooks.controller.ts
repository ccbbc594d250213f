import type { Page } from '@app/ledger';
import { Webhooks } from '@app/webhooks';
import { Controller, Delete, Get, Header, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { PageQuery } from '../../../plumbing/input/page-query';
import { PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { CreatedWebhook, Delivery, Webhook, WebhookRequest } from './webhooks.schemas';

@ApiTags('Webhooks')
@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: Webhooks) {}

  @Post()
  @Header('cache-control', 'no-store')
  @Endpoint({
    id: 'createWebhook',
    summary: 'Create a webhook',
    description: 'It is sent `{type, timestamp, data}` for what happens from now on, with retries for a day.',
    access: 'admin',
    status: 201,
    answer: CreatedWebhook,
  })
  create(@ValidBody() { url, events }: WebhookRequest): Promise<CreatedWebhook> {
    return this.webhooks.create(url, events);
  }

  @Get()
  @Endpoint({ id: 'listWebhooks', summary: 'List the webhooks', access: 'admin', answer: pageOf(Webhook) })
  list(@ValidQuery() page: PageQuery): Promise<Page<Webhook>> {
    return this.webhooks.list(page);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteWebhook',
    summary: 'Delete a webhook',
    description: 'Its deliveries go with it, the pending ones too.',
    access: 'admin',
    status: 204,
  })
  delete(@PathId('webhook') id: string): Promise<void> {
    return this.webhooks.delete(id);
  }

  @Get(':id/deliveries')
  @Endpoint({
    id: 'listDeliveries',
    summary: "List a webhook's deliveries",
    description: 'Newest first. A delivery is kept for 7 days after its last attempt.',
    access: 'admin',
    answer: pageOf(Delivery),
  })
  deliveries(@PathId('webhook') id: string, @ValidQuery() page: PageQuery): Promise<Page<Delivery>> {
    return this.webhooks.deliveries(id, page);
  }
}
