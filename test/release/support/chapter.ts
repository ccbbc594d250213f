import type { Request } from './exchange';

/** What a chapter tells its part of the story with. Every command must succeed. */
export interface Telling {
  ids: Record<string, string>;
  secrets: Record<string, string>;
  receiverUrl: string;
  call(method: string, path: string, body?: object, headers?: Request['headers']): Promise<any>;
  /** A POST that must later answer as a replay. */
  retriable(path: string, body?: object, headers?: Request['headers']): Promise<any>;
  /** The same below /v1/accounts, with an idempotency key of its own. It gives the answer's id. */
  post(path: string, body?: object, headers?: Request['headers']): Promise<string>;
  open(name: string, terms: object): Promise<void>;
  create(kind: 'keys' | 'webhooks', name: string, body: object): Promise<void>;
  as(key: string): Record<string, string>;
}

export interface Asking extends Pick<Telling, 'ids' | 'as'> {
  expecting(status: number, method: string, path: string, body?: object, headers?: Request['headers']): Promise<any>;
  get(path: string): Promise<any>;
}

export interface Import {
  /** The command and its options. */
  args: string[];
  file: string;
  text: string;
}

/** What a release added. It is played on that release and on every later one. */
export interface Chapter {
  since: string;
  /** Each is played when the first release's story is about to leave that time. */
  scenes: Record<string, (telling: Telling) => Promise<void>>;
  imports: Import[];
  reads(asking: Asking): Promise<void>;
}
