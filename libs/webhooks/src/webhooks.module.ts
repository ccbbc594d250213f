import { Module } from '@nestjs/common';
import { Dispatcher } from './dispatcher';
import { Webhooks } from './webhooks';

/** Needs `Database` and `Settings` from the application. */
@Module({ providers: [Dispatcher, Webhooks], exports: [Dispatcher, Webhooks] })
export class WebhooksModule {}
