import { WebhooksModule } from '@app/webhooks';
import { Module } from '@nestjs/common';
import { JournalController } from './journal/journal.controller';
import { KeysController } from './keys/keys.controller';
import { WebhooksController } from './webhooks/webhooks.controller';

@Module({
  imports: [WebhooksModule],
  // prettier-ignore
  controllers: [
    JournalController,
    KeysController,
    WebhooksController,
  ],
})
export class NativeModule {}
