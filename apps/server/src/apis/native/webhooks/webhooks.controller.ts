import type { ApiKey } from '@app/keys';
import type { Page } from '@app/ledger';
import { Webhooks } from '@app/webhooks';
import { Controller, Delete, Get, Patch, Post } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller } from '../../../plumbing/auth/caller';
import { PageQuery } from '../../../plumbing/input/page-query';
import { EmptyBody, PathId, ValidBody, ValidQuery } from '../../../plumbing/input/parameters';
import { Endpoint } from '../../../plumbing/openapi/endpoint';
import { pageOf } from '../../../plumbing/openapi/property';
import { Creating, type Creation, markReplay, REPLAY_HEADER } from '../envelope';
import { CreatedWebhook, DeliveriesQuery, Delivery, Webhook, WebhookChange, WebhookRequest } from './webhooks.schemas';

@ApiTags('Webhooks')
@Controller('v1/webhooks')
export class WebhooksController {
  constructor(private readonly webhooks: Webhooks) {}

  @Post()
  @Endpoint({
    id: 'createWebhook',
    summary: 'Create a webhook',
    description: 'It is sent `{type, timestamp, data}` for what happens from now on, with retries for a day.',
    access: 'admin',
    status: 201,
    answer: CreatedWebhook,
    answerHeaders: REPLAY_HEADER,
    refusals: ['idempotency_key_reused'],
  })
  async create(
    @Creating('webhook') { actor, id, reply }: Creation,
    @ValidBody() body: WebhookRequest,
  ): Promise<CreatedWebhook> {
    const { webhook, replayed } = await this.webhooks.create(actor, id, body);
    markReplay(reply, replayed);
    return webhook;
  }

  @Get()
  @Endpoint({ id: 'listWebhooks', summary: 'List the webhooks', access: 'admin', answer: pageOf(Webhook) })
  list(@ValidQuery() page: PageQuery): Promise<Page<Webhook>> {
    return this.webhooks.list(page);
  }

  @Patch(':id')
  @Endpoint({
    id: 'updateWebhook',
    summary: 'Pause or resume a webhook',
    description: 'A receiver that answers 410 pauses its webhook too. Nothing is lost meanwhile.',
    access: 'admin',
    answer: Webhook,
  })
  update(
    @Caller() caller: ApiKey,
    @PathId('webhook') id: string,
    @ValidBody() { enabled }: WebhookChange,
  ): Promise<Webhook> {
    return this.webhooks.setEnabled(caller.id, id, enabled);
  }

  @Post(':id/retry')
  @Endpoint({
    id: 'sendWebhookNow',
    summary: 'Send now what waits for a retry',
    description: 'Every pending delivery gets its next attempt now, or at a paused webhook as soon as it is resumed.',
    access: 'admin',
    answer: Webhook,
  })
  sendNow(@PathId('webhook') id: string, @EmptyBody() _body: object): Promise<Webhook> {
    return this.webhooks.sendNow(id);
  }

  @Post(':id/secret')
  @Endpoint({
    id: 'changeWebhookSecret',
    summary: "Change a webhook's secret",
    description: 'For 24 hours messages are signed with the old secret as well as the new one.',
    access: 'admin',
    answer: CreatedWebhook,
    refusals: ['validation_failed'],
  })
  changeSecret(
    @Caller() caller: ApiKey,
    @PathId('webhook') id: string,
    @EmptyBody() _body: object,
  ): Promise<CreatedWebhook> {
    return this.webhooks.changeSecret(caller.id, id);
  }

  @Delete(':id')
  @Endpoint({
    id: 'deleteWebhook',
    summary: 'Delete a webhook',
    description: 'Its deliveries go with it, the pending ones too.',
    access: 'admin',
    status: 204,
  })
  delete(@Caller() caller: ApiKey, @PathId('webhook') id: string): Promise<void> {
    return this.webhooks.delete(caller.id, id);
  }

  @Get(':id/deliveries')
  @Endpoint({
    id: 'listDeliveries',
    summary: "List a webhook's deliveries",
    description: 'Newest first. A delivery is kept for 7 days after its last attempt.',
    access: 'admin',
    answer: pageOf(Delivery),
  })
  deliveries(@PathId('webhook') id: string, @ValidQuery() query: DeliveriesQuery): Promise<Page<Delivery>> {
    return this.webhooks.deliveries(id, query);
  }

  @Post(':id/deliveries/:delivery/retry')
  @Endpoint({
    id: 'retryDelivery',
    summary: 'Send a delivery again',
    description:
      'A failed delivery gets one more attempt, and a pending one gets its next attempt now. ' +
      'One that was delivered is not sent again.',
    access: 'admin',
    answer: Delivery,
  })
  retry(
    @PathId('webhook') id: string,
    @PathId('delivery', 'delivery') delivery: string,
    @EmptyBody() _body: object,
  ): Promise<Delivery> {
    return this.webhooks.retry(id, delivery);
  }
}
