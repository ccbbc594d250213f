import { DELIVERY_STATUSES, type DeliveryStatus, MESSAGE_TYPES, type MessageType } from '@app/webhooks';
import { Flag, OneOf, SomeOf, Text } from '../../../plumbing/input/fields';
import { PageQuery } from '../../../plumbing/input/page-query';
import { Property } from '../../../plumbing/openapi/property';

const MAX_URL = 2048;
const EVENT_TYPE = { enum: MESSAGE_TYPES, enumName: 'WebhookEventType' };

export class WebhookRequest {
  @Text({ max: MAX_URL, description: 'Where to post: http or https.', example: 'https://example.com/hooks/ledger' })
  url!: string;

  @SomeOf(MESSAGE_TYPES, { description: 'What to send.', example: ['balance.low'] })
  events!: MessageType[];
}

export class WebhookChange {
  @Flag({ description: 'False pauses it. True resumes it, and all that waits is sent now.', example: true })
  enabled!: boolean;
}

export class DeliveriesQuery extends PageQuery {
  @OneOf(DELIVERY_STATUSES, { description: 'Only the deliveries with this status.', optional: true })
  status?: DeliveryStatus;
}

export class WebhookFailure {
  @Property('time', 'When that message was last tried, in real time.') at!: string;
  @Property('integer', 'The HTTP status that it got.', { nullable: true }) status!: number | null;
  @Property('text', 'Why it got no status.', { nullable: true }) error!: string | null;
}

export class WebhookHealth {
  @Property('integer', 'How many messages wait to be sent, or sent again. Counted up to 10,000.') pending!: number;
  @Property('time', 'When the oldest of them was queued, in real time.', { nullable: true })
  pending_since!: string | null;
  @Property('integer', 'How many have had their last retry. Counted up to 10,000.') failed!: number;
  @Property(WebhookFailure, 'The latest failure of a message that has still not arrived.', { nullable: true })
  last_failure!: WebhookFailure | null;
}

export class Webhook {
  @Property('uuid', "The webhook's id.") id!: string;
  @Property('text', 'Where it posts.') url!: string;
  @Property({ ...EVENT_TYPE, isArray: true }, 'What it sends.') events!: MessageType[];
  @Property('flag', 'False once it is paused, or has answered 410. Its deliveries then wait.') enabled!: boolean;
  @Property('time', "By the ledger's clock.") created_at!: string;
  @Property(WebhookHealth, 'What has not reached its receiver.') health!: WebhookHealth;
}

export class CreatedWebhook extends Webhook {
  @Property('text', 'Verifies its signatures, as Standard Webhooks specifies. Shown this once.') secret!: string;
}

export class Delivery {
  @Property('uuid', 'The `webhook-id` header of every attempt, and of the same message at any other webhook.')
  id!: string;
  @Property(EVENT_TYPE, 'What is sent.') type!: MessageType;
  @Property({ enum: DELIVERY_STATUSES, enumName: 'DeliveryStatus' }, '`failed` once the last retry has failed.')
  status!: DeliveryStatus;
  @Property('integer', 'How many attempts have ended.') attempts!: number;
  @Property('integer', 'The HTTP status that the last attempt got.', { nullable: true }) last_status!: number | null;
  @Property('text', 'Why the last attempt got no status.', { nullable: true }) last_error!: string | null;
  @Property('uuid', 'The account that it is about.') account_id!: string;
  @Property('uuid', "The id of its event in the journal, which for an entry is the entry's.") event_id!: string;
  @Property('time', 'When it was queued, in real time.') created_at!: string;
  @Property('time', 'When the last attempt began.', { nullable: true }) last_attempt_at!: string | null;
  @Property('time', 'When the next attempt is due.', { nullable: true }) next_attempt_at!: string | null;
}
