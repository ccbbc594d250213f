import type { components } from './api.generated';
import type { Answer, RowOf } from './routes';

export type { components, paths } from './api.generated';
export { isUnfinishedBatch } from './batch';
export type { BatchItem, BatchOptions, BatchResult, KeyedBatchItem, UnfinishedBatch } from './batch';
export { type Billed, CaptureError, type Charge } from './bill';
export { LedgerClient } from './client';
export { ConnectionError, InsufficientCreditsError, isLedgerError, LedgerError } from './errors';
export type { ErrorCode, Problem } from './errors';
export type { Listing } from './listing';
export { newIdempotencyKey } from './retry';
export type { Answer, Body, CallOptions, Page, Query, RowOf } from './routes';
export type { ClientOptions } from './transport';
export type { JobOutcome, WithHoldOptions } from './with-hold';

export type Schemas = components['schemas'];
export type Account = Answer<'GET', '/v1/accounts/{account}'>;
export type Change = Schemas['Change'];
export type Entry = RowOf<'/v1/accounts/{account}/entries'>;
export type Grant = RowOf<'/v1/accounts/{account}/grants'>;
export type Hold = RowOf<'/v1/accounts/{account}/holds'>;
export type Key = RowOf<'/v1/keys'>;
