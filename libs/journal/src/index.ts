export { append } from './append';
export * from './by-occurrence';
export * from './entries';
export { eventOf, type EventRow } from './event-row';
export * from './hash';
export * from './idempotency-keys';
export * from './lookups';
export * from './read';
export * from './seal';
