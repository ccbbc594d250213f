import { KeyRecord } from '@app/keys';
import { PlanRecord, PriceRecord, ProfileRecord } from '@app/ledger';
import { WebhookRecord } from '@app/webhooks';

/** The TypeORM entities of every library, for whoever opens the database. */
export const entities = [KeyRecord, PlanRecord, PriceRecord, ProfileRecord, WebhookRecord];
