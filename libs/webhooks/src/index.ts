export { type Delivery, DELIVERY_STATUSES, type DeliveryStatus } from './deliveries';
export { Dispatcher } from './dispatcher';
export { MESSAGE_TYPES, type MessageType } from './message';
export { WebhookRecord } from './webhook-record';
export { type Webhook, Webhooks } from './webhooks';
export { WebhooksModule } from './webhooks.module';
