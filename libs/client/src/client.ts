import { sendBatch, type BatchItem, type BatchOptions, type BatchResult } from './batch';
import { bill, type Charge } from './bill';
import { createKey, type CreateKey } from './create-key';
import { listing, type Listing } from './listing';
import type { RetryLimits } from './retry';
import type {
  Answer,
  Argument,
  Body,
  CallOptions,
  Input,
  ListPath,
  Method,
  Page,
  Path,
  Query,
  Route,
  RowOf,
} from './routes';
import { createTransport, type Call, type ClientOptions, type Send } from './transport';
import { type HoldTerms, type Job, withHold, type WithHoldOptions } from './with-hold';

type Account = '/v1/accounts/{account}';
type Capture = `${Account}/holds/{id}/capture`;

const IDEMPOTENT = { idempotent: true };

/** A ledger's API. Everywhere, `account` is an account's UUID or its `external_id`. */
export class LedgerClient {
  private readonly send: Send;
  private readonly retries: RetryLimits;

  constructor(options: ClientOptions) {
    this.send = createTransport(options);
    this.retries = { retries: options.retries, retryForMs: options.retryForMs };
  }

  readonly accounts = {
    create: this.withBody('POST', '/v1/accounts'),
    get: this.plain('GET', '/v1/accounts/{account}'),
    update: this.withBody('PATCH', '/v1/accounts/{account}'),
    list: this.paged('/v1/accounts'),
    /** Ends the current period now. Give the billing event's id as `idempotencyKey`, since each call gives an allotment. */
    startPeriod: this.withBody('POST', '/v1/accounts/{account}/periods'),
    statement: (account: string, query: Query<`${Account}/statement`>, options?: CallOptions) =>
      this.request('GET', '/v1/accounts/{account}/statement', { ...options, path: { account }, query }),
  };

  readonly topUp = this.withBody('POST', '/v1/accounts/{account}/topups');
  readonly consume = this.withBody('POST', '/v1/accounts/{account}/consumptions');
  readonly refund = this.withBody('POST', '/v1/accounts/{account}/refunds');
  readonly adjust = this.withBody('POST', '/v1/accounts/{account}/adjustments');
  readonly expire = this.withBody('POST', '/v1/accounts/{account}/expiries');
  readonly quote = this.withBody('POST', '/v1/accounts/{account}/quotes');

  readonly entries = {
    get: this.plain('GET', '/v1/accounts/{account}/entries/{id}'),
    list: this.paged('/v1/accounts/{account}/entries'),
    /** The consumptions of a conversation, in any account. */
    find: this.paged('/v1/entries'),
    /** The top-ups that a payment made, in any account. */
    topups: this.paged('/v1/topups'),
  };

  readonly grants = {
    list: this.paged('/v1/accounts/{account}/grants'),
    update: this.withBody('PATCH', '/v1/accounts/{account}/grants/{id}'),
  };

  readonly plans = { put: this.withBody('PUT', '/v1/plans/{code}'), list: this.paged('/v1/plans') };
  readonly prices = { put: this.withBody('PUT', '/v1/prices/{name}'), list: this.paged('/v1/prices') };

  readonly holds = {
    create: this.withBody('POST', '/v1/accounts/{account}/holds'),
    capture: (account: string, id: string, body: Body<'POST', Capture> = {}, options?: CallOptions) =>
      this.request('POST', '/v1/accounts/{account}/holds/{id}/capture', { ...options, path: { account, id }, body }),
    update: this.withBody('PATCH', '/v1/accounts/{account}/holds/{id}', IDEMPOTENT),
    release: this.plain('POST', '/v1/accounts/{account}/holds/{id}/release'),
    get: this.plain('GET', '/v1/accounts/{account}/holds/{id}'),
    list: this.paged('/v1/accounts/{account}/holds'),
  };

  readonly keys = {
    create: ((body, options) => createKey(this.send, this.retries, body, options)) as CreateKey,
    get: this.plain('GET', '/v1/keys/{id}'),
    revoke: this.plain('DELETE', '/v1/keys/{id}'),
    list: this.paged('/v1/keys'),
  };

  readonly reports = {
    usage: this.paged('/v1/reports/usage'),
    /** The keys of the labels in use. */
    labels: this.paged('/v1/reports/labels'),
    revenue: this.paged('/v1/reports/revenue'),
  };

  readonly changes = {
    /** A page of the change log, oldest first. The last `number` is the next call's `after`. */
    read: async (query?: Query<'/v1/changes'>, options?: CallOptions) =>
      (await this.request('GET', '/v1/changes', { ...options, query })).data,
  };

  readonly webhooks = {
    create: this.withBody('POST', '/v1/webhooks'),
    list: this.paged('/v1/webhooks'),
    update: this.withBody('PATCH', '/v1/webhooks/{id}', IDEMPOTENT),
    /** Every delivery that waits for a retry gets it now. */
    sendNow: this.plain('POST', '/v1/webhooks/{id}/retry', IDEMPOTENT),
    changeSecret: this.plain('POST', '/v1/webhooks/{id}/secret'),
    delete: this.plain('DELETE', '/v1/webhooks/{id}'),
    deliveries: this.paged('/v1/webhooks/{id}/deliveries'),
    retry: this.plain('POST', '/v1/webhooks/{id}/deliveries/{delivery}/retry', IDEMPOTENT),
  };

  /** The balance now. For a past one, `request` the route with `as_of`. */
  balance(
    account: string,
    options?: CallOptions,
  ): Promise<Extract<Answer<'GET', `${Account}/balance`>, { available: number }>> {
    return this.send('GET', '/v1/accounts/{account}/balance', { ...options, path: { account } }) as never;
  }

  /** Up to 1,000 commands. Each has its own result, in the same order, and a refusal is a result, not an error. */
  batch(items: readonly BatchItem[], options?: BatchOptions): Promise<BatchResult[]> {
    return sendBatch(this.send, this.retries, items, options);
  }

  /**
   * Holds credits, runs the job, and bills what it says it cost. With a `price` in the terms, the job need only return its
   * counts. If the job throws, the hold is released.
   */
  withHold<Result>(
    account: string,
    terms: HoldTerms,
    job: Job<Result>,
    options?: WithHoldOptions,
  ): Promise<{ result: Result; entry: Answer<'POST', Capture> }> {
    return withHold(this.send, account, terms, job, options);
  }

  /** Bills the `charge` of a `CaptureError`. However often it is called, the job is billed once. */
  bill(charge: Charge, options?: Pick<CallOptions, 'headers'>): Promise<Answer<'POST', Capture>> {
    return bill(this.send, charge, { ...options, billed: 'unknown' });
  }

  /** Any route of the OpenAPI document. */
  request<M extends Method, P extends Path<M>>(
    method: M,
    path: P,
    ...[input]: Argument<Input<M, P>>
  ): Promise<Answer<M, P>> {
    return this.send(method, path, input) as Promise<Answer<M, P>>;
  }

  /** Any route that answers `{data, next_cursor}`. */
  list<P extends ListPath>(path: P, ...[input]: Argument<Input<'GET', P>>): Listing<RowOf<P>> {
    return this.listing(path, input as Call);
  }

  private listing<Row>(path: string, call: Call = {}): Listing<Row> {
    const withCursor = (cursor?: string): Call => ({ ...call, query: { ...call.query, ...(cursor && { cursor }) } });
    return listing((cursor) => this.send('GET', path, withCursor(cursor)) as Promise<Page<Row>>);
  }

  private plain<M extends Method, P extends Path<M>>(
    method: M,
    path: P,
    usual?: CallOptions,
  ): Route<P, [], Promise<Answer<M, P>>> {
    return (...given) => this.send(method, path, { ...usual, ...callOf(path, undefined, given) }) as never;
  }

  private withBody<M extends Method, P extends Path<M>>(
    method: M,
    path: P,
    usual?: CallOptions,
  ): Route<P, [body: Body<M, P>], Promise<Answer<M, P>>> {
    return (...given) => this.send(method, path, { ...usual, ...callOf(path, 'body', given) }) as never;
  }

  private paged<P extends ListPath>(path: P): Route<P, Argument<Query<P>>, Listing<RowOf<P>>> {
    return (...given) => this.listing(path, callOf(path, 'query', given));
  }
}

/** Makes a call of what a `Route` was given. */
function callOf(template: string, own: 'body' | 'query' | undefined, given: readonly unknown[]): Call {
  const names = Array.from(template.matchAll(/\{(\w+)\}/g), ([, name]) => name as string);
  const path = Object.fromEntries(names.map((name, place) => [name, given[place] as string]));
  const [first, second] = given.slice(names.length) as (object | undefined)[];
  return own ? { ...second, path, [own]: first } : { ...first, path };
}
