import type { paths } from './api.generated';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

type Operation<M extends Method, P extends keyof paths> = NonNullable<paths[P][Lowercase<M>]>;
type Json<T> = T extends { content: { 'application/json': infer Content } }
  ? Content
  : T extends { content: infer ByType }
    ? ByType[keyof ByType]
    : undefined;
type Parameters<M extends Method, P extends keyof paths> =
  Operation<M, P> extends { parameters: infer All } ? All : never;

/** The paths that take this method, as the OpenAPI document spells them: `/v1/accounts/{account}`. */
export type Path<M extends Method> = { [P in keyof paths]: [Operation<M, P>] extends [never] ? never : P }[keyof paths];

/** A new key's 200 is a replay, which comes only to a caller who gave an idempotency key. `keys.create` types that. */
type WithBody<ByStatus, P> = keyof ByStatus &
  (P extends '/v1/keys' ? (201 extends keyof ByStatus ? 201 : 200) : 200 | 201 | 202);

/** What a route answers when it succeeds. One that has a body unless it is asked for none is typed by that body. */
export type Answer<M extends Method, P extends keyof paths> =
  Operation<M, P> extends { responses: infer ByStatus }
    ? [WithBody<ByStatus, P>] extends [never]
      ? undefined
      : Json<ByStatus[WithBody<ByStatus, P>]>
    : never;

export type Body<M extends Method, P extends keyof paths> =
  Operation<M, P> extends { requestBody?: infer Content } ? Json<NonNullable<Content>> : never;

export type Query<P extends keyof paths> =
  Parameters<'GET', P> extends { query?: infer Fields } ? NonNullable<Fields> : never;

/** The paths that answer `{data, next_cursor}`. */
export type ListPath = { [P in Path<'GET'>]: Answer<'GET', P> extends Page<unknown> ? P : never }[Path<'GET'>];
export type RowOf<P extends keyof paths> = Answer<'GET', P> extends Page<infer Row> ? Row : never;

export interface Page<Row> {
  data: Row[];
  next_cursor: string | null;
}

export interface CallOptions {
  /** For a `POST` under an account, a new key or a new webhook. One is made for you; give your own to stay safe across your own restarts. */
  idempotencyKey?: string;
  /** For a plan or a price: makes the change only if this is its latest `version`, or with 0 if it has none. */
  ifVersion?: number;
  /** Says that a call the client would send only once may be sent again. */
  idempotent?: boolean;
  signal?: AbortSignal;
  headers?: Record<string, string>;
}

export type Input<M extends Method, P extends keyof paths> = CallOptions &
  Pick<Parameters<M, P>, keyof Parameters<M, P> & ('path' | 'query')> &
  (Operation<M, P> extends { requestBody: unknown } ? { body: Body<M, P> } : { body?: Body<M, P> });

/** An argument that may be left out when nothing in it is required. */
export type Argument<T> = Partial<T> extends T ? [input?: T] : [input: T];

type Named<Name> = Name extends 'account'
  ? [account: string]
  : Name extends 'name' | 'code'
    ? [name: string]
    : [id: string];

/** An argument for each `{placeholder}` of a path, in order. */
export type PathArguments<P> = P extends `${string}{${infer Name}}${infer Rest}`
  ? [...Named<Name>, ...PathArguments<Rest>]
  : [];

/** A route as a function. It takes the placeholders of its path, then `Own`, such as a body, and then the options. */
export type Route<P, Own extends unknown[], Result> = (
  ...given: [...PathArguments<P>, ...Own, options?: CallOptions]
) => Result;
