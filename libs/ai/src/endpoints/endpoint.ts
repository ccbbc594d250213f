import type { Json } from '../json';
import type { Call, Tally } from '../tally';

/** Takes each event of a stream, or the one object of an answer that is not streamed. */
export type Reader = (event: Json) => void;

/** One of a provider's routes that `meteredFetch` knows. */
export interface Endpoint {
  readonly path: RegExp;
  describe(body: Json, path: string): Call;
  /** The body to send in place of the caller's, if the provider must be asked for its counts. */
  askForUsage?(body: Json): Json | undefined;
  /** Why this call's output cannot be counted, if it cannot. */
  cannotCount?(body: Json): string | undefined;
  reader(tally: Tally): Reader;
}
