export { type Delivery, DELIVERY_STATUSES, type DeliveryStatus } from './deliveries';
export { Dispatcher } from './dispatcher';
export { MESSAGE_TYPES, type MessageType } from './message';
export { type Webhook, Webhooks } from './webhooks';
export { WebhooksModule } from './webhooks.module';
