import { WebhooksModule } from '@app/webhooks';
import { Module } from '@nestjs/common';
import { AccountsController } from './accounts/accounts.controller';
import { BatchController } from './batch/batch.controller';
import { BatchPoster } from './batch/batch-poster';
import { ChangesController } from './changes/changes.controller';
import { ClockController } from './clock/clock.controller';
import { EntriesController } from './entries/entries.controller';
import { SearchController } from './entries/search.controller';
import { EventsController } from './events/events.controller';
import { HoldsController } from './holds/holds.controller';
import { JournalController } from './journal/journal.controller';
import { KeysController } from './keys/keys.controller';
import { MembersController } from './members/members.controller';
import { PlansController } from './plans/plans.controller';
import { PricesController } from './prices/prices.controller';
import { ReportsController } from './reports/reports.controller';
import { SandboxController } from './sandbox/sandbox.controller';
import { WebhooksController } from './webhooks/webhooks.controller';

@Module({
  imports: [WebhooksModule],
  controllers: [
    AccountsController,
    EntriesController,
    SearchController,
    HoldsController,
    MembersController,
    BatchController,
    EventsController,
    JournalController,
    ChangesController,
    PlansController,
    PricesController,
    WebhooksController,
    KeysController,
    ClockController,
    ReportsController,
    SandboxController,
  ],
  providers: [BatchPoster],
})
export class NativeModule {}
