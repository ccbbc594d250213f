export { ADMIN_KEY_ID, type ApiKey } from './api-key';
export { KeyRecord } from './key-record';
export { Keys, type NewKey } from './keys';
export { RateLimiter } from './rate-limiter';
export { allows, BINDABLE_SCOPES, MEMBER_SCOPES, type Scope, SCOPES } from './scopes';
