import { sendBatch, type BatchItem, type BatchOptions, type BatchResult } from './batch';
import { bill, type Charge } from './bill';
import { createKey, type CreateKey } from './create-key';
import { listing, type Listing } from './listing';
import type { Answer, Argument, Body, CallOptions, Input, ListPath, Method, Page, Path, Query, RowOf } from './routes';
import { createTransport, DEFAULT_RETRIES, type Call, type ClientOptions, type Send } from './transport';
import { type HoldTerms, type Job, withHold, type WithHoldOptions } from './with-hold';

type Account = '/v1/accounts/{account}';
type Capture = `${Account}/holds/{id}/capture`;

/** A ledger's API. Everywhere, `account` is an account's UUID or its `external_id`. */
export class LedgerClient {
  private readonly send: Send;
  private readonly retries: number;

  constructor(options: ClientOptions) {
    this.send = createTransport(options);
    this.retries = options.retries ?? DEFAULT_RETRIES;
  }

  readonly accounts = {
    create: (body: Body<'POST', '/v1/accounts'>, options?: CallOptions) =>
      this.request('POST', '/v1/accounts', { ...options, body }),
    get: (account: string, options?: CallOptions) =>
      this.request('GET', '/v1/accounts/{account}', { ...options, path: { account } }),
    update: (account: string, body: Body<'PATCH', Account>, options?: CallOptions) =>
      this.request('PATCH', '/v1/accounts/{account}', { ...options, path: { account }, body }),
    list: (query?: Query<'/v1/accounts'>, options?: CallOptions) => this.list('/v1/accounts', { ...options, query }),
    /** Ends the current period now. Give the billing event's id as `idempotencyKey`, since each call gives an allotment. */
    startPeriod: this.command('/v1/accounts/{account}/periods'),
    statement: (account: string, query: Query<`${Account}/statement`>, options?: CallOptions) =>
      this.request('GET', '/v1/accounts/{account}/statement', { ...options, path: { account }, query }),
  };

  readonly topUp = this.command('/v1/accounts/{account}/topups');
  readonly consume = this.command('/v1/accounts/{account}/consumptions');
  readonly refund = this.command('/v1/accounts/{account}/refunds');
  readonly adjust = this.command('/v1/accounts/{account}/adjustments');
  readonly expire = this.command('/v1/accounts/{account}/expiries');
  readonly quote = this.command('/v1/accounts/{account}/quotes');

  readonly entries = {
    get: (account: string, id: string, options?: CallOptions) =>
      this.request('GET', '/v1/accounts/{account}/entries/{id}', { ...options, path: { account, id } }),
    list: this.accountList('/v1/accounts/{account}/entries'),
    /** The top-ups that a payment made, in any account. */
    topups: (query: Query<'/v1/topups'>, options?: CallOptions) => this.list('/v1/topups', { ...options, query }),
  };

  readonly grants = {
    list: this.accountList('/v1/accounts/{account}/grants'),
    update: (account: string, id: string, body: Body<'PATCH', `${Account}/grants/{id}`>, options?: CallOptions) =>
      this.request('PATCH', '/v1/accounts/{account}/grants/{id}', { ...options, path: { account, id }, body }),
  };

  readonly plans = {
    put: (code: string, body: Body<'PUT', '/v1/plans/{code}'>, options?: CallOptions) =>
      this.request('PUT', '/v1/plans/{code}', { ...options, path: { code }, body }),
    list: (query?: Query<'/v1/plans'>, options?: CallOptions) => this.list('/v1/plans', { ...options, query }),
  };

  readonly prices = {
    put: (name: string, body: Body<'PUT', '/v1/prices/{name}'>, options?: CallOptions) =>
      this.request('PUT', '/v1/prices/{name}', { ...options, path: { name }, body }),
    list: (query?: Query<'/v1/prices'>, options?: CallOptions) => this.list('/v1/prices', { ...options, query }),
  };

  readonly holds = {
    create: this.command('/v1/accounts/{account}/holds'),
    capture: (account: string, id: string, body: Body<'POST', Capture> = {}, options?: CallOptions) =>
      this.request('POST', '/v1/accounts/{account}/holds/{id}/capture', { ...options, path: { account, id }, body }),
    release: (account: string, id: string, options?: CallOptions) =>
      this.request('POST', '/v1/accounts/{account}/holds/{id}/release', { ...options, path: { account, id } }),
    get: (account: string, id: string, options?: CallOptions) =>
      this.request('GET', '/v1/accounts/{account}/holds/{id}', { ...options, path: { account, id } }),
    list: this.accountList('/v1/accounts/{account}/holds'),
  };

  readonly keys = {
    create: ((body, options) => createKey(this.send, this.retries, body, options)) as CreateKey,
    get: (id: string, options?: CallOptions) => this.request('GET', '/v1/keys/{id}', { ...options, path: { id } }),
    revoke: (id: string, options?: CallOptions) =>
      this.request('DELETE', '/v1/keys/{id}', { ...options, path: { id } }),
    list: (query?: Query<'/v1/keys'>, options?: CallOptions) => this.list('/v1/keys', { ...options, query }),
  };

  readonly reports = {
    revenue: (query?: Query<'/v1/reports/revenue'>, options?: CallOptions) =>
      this.list('/v1/reports/revenue', { ...options, query }),
  };

  readonly changes = {
    /** A page of the change log, oldest first. The last `number` is the next call's `after`. */
    read: async (query?: Query<'/v1/changes'>, options?: CallOptions) =>
      (await this.request('GET', '/v1/changes', { ...options, query })).data,
  };

  readonly webhooks = {
    create: (body: Body<'POST', '/v1/webhooks'>, options?: CallOptions) =>
      this.request('POST', '/v1/webhooks', { ...options, body }),
    list: (query?: Query<'/v1/webhooks'>, options?: CallOptions) => this.list('/v1/webhooks', { ...options, query }),
    update: (id: string, body: Body<'PATCH', '/v1/webhooks/{id}'>, options?: CallOptions) =>
      this.request('PATCH', '/v1/webhooks/{id}', { idempotent: true, ...options, path: { id }, body }),
    /** Every delivery that waits for a retry gets it now. */
    sendNow: (id: string, options?: CallOptions) =>
      this.request('POST', '/v1/webhooks/{id}/retry', { idempotent: true, ...options, path: { id } }),
    changeSecret: (id: string, options?: CallOptions) =>
      this.request('POST', '/v1/webhooks/{id}/secret', { ...options, path: { id } }),
    delete: (id: string, options?: CallOptions) =>
      this.request('DELETE', '/v1/webhooks/{id}', { ...options, path: { id } }),
    deliveries: (id: string, query?: Query<'/v1/webhooks/{id}/deliveries'>, options?: CallOptions) =>
      this.list('/v1/webhooks/{id}/deliveries', { ...options, path: { id }, query }),
    retry: (id: string, delivery: string, options?: CallOptions) =>
      this.request('POST', '/v1/webhooks/{id}/deliveries/{delivery}/retry', {
        idempotent: true,
        ...options,
        path: { id, delivery },
      }),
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

  private command<P extends Path<'POST'>>(
    path: P,
  ): (account: string, body: Body<'POST', P>, options?: CallOptions) => Promise<Answer<'POST', P>> {
    return (account, body, options) =>
      this.send('POST', path, { ...options, path: { account }, body }) as Promise<Answer<'POST', P>>;
  }

  private accountList<P extends ListPath>(
    path: P,
  ): (account: string, query?: Query<P>, options?: CallOptions) => Listing<RowOf<P>> {
    return (account, query, options) =>
      this.listing(path, { ...options, path: { account }, query: query as Call['query'] });
  }
}
