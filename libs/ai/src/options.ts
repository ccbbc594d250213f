import type { Body } from '../../client/src';

type HoldBody = Body<'POST', '/v1/accounts/{account}/holds'>;

/** The fields that go on every hold and entry as they are given. */
export type Details = Pick<
  HoldBody,
  | 'labels'
  | 'metadata'
  | 'provider'
  | 'description'
  | 'conversation_id'
  | 'agent_id'
  | 'agent_name'
  | 'agent_type'
  | 'asset_id'
  | 'source'
>;

export interface MeterOptions extends Details {
  /** Who pays: an account's UUID or its `external_id`. */
  account: string;
  /** The member of that organization who spends. */
  member?: string;
  /** The name of the ledger's price. By default the model's name, as it was requested. */
  price?: string | ((model: string) => string);
  /** The output to hold credits for when a call sets no limit. 4,096 tokens by default. */
  defaultOutputTokens?: number;
  /** What an image, a sound or a document in a prompt is estimated at. 1,600 tokens by default. */
  tokensPerFile?: number;
  /** How long a hold lasts after each renewal. 5 minutes by default. */
  holdMs?: number;
  /** How long a capture or a release that gets no answer is sent again. A minute by default. */
  retryMs?: number;
  /** Is given a promise for each call, which resolves once the ledger has been told how it ended. It never rejects. */
  waitUntil?: (settled: Promise<void>) => void;
  /** Hears of what could not be metered or billed. A `CaptureError` has the `charge`. By default it is logged. */
  onError?: (error: Error) => unknown;
}

const DEFAULTS = { defaultOutputTokens: 4096, tokensPerFile: 1600, holdMs: 300_000, retryMs: 60_000 };
const DAY_MS = 86_400_000;
const RANGES: Record<keyof typeof DEFAULTS, [least: number, most: number]> = {
  defaultOutputTokens: [1, 1e9],
  tokensPerFile: [0, 1e9],
  // A shorter hold would lapse between two renewals.
  holdMs: [5000, DAY_MS],
  retryMs: [0, DAY_MS],
};

export interface Settings extends Readonly<typeof DEFAULTS> {
  readonly account: string;
  readonly member: string | undefined;
  readonly details: Details;
  readonly priceOf: (model: string) => string;
  readonly waitUntil: (settled: Promise<void>) => void;
  readonly report: (error: unknown) => void;
}

export function readOptions(options: MeterOptions): Settings {
  const { account, member, price, waitUntil, onError = log, ...others } = options;
  const { defaultOutputTokens, tokensPerFile, holdMs, retryMs, ...details } = others;
  if (typeof account !== 'string' || /^\.{0,2}$/.test(account)) {
    throw new TypeError("account must be an account's id or external_id");
  }
  const numbers = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[]) {
    const [value, [least, most]] = [options[name] ?? DEFAULTS[name], RANGES[name]];
    if (!Number.isInteger(value) || value < least || value > most) {
      throw new TypeError(`${name} must be a whole number from ${least} to ${most}`);
    }
    numbers[name] = value;
  }
  const report = (error: unknown): void => void attempt(() => onError(error as Error)).catch(log);
  return {
    ...numbers,
    account,
    member,
    details,
    priceOf: typeof price === 'function' ? price : (model) => price ?? model,
    waitUntil: (settled) => void attempt(() => waitUntil?.(settled)).catch(report),
    report,
  };
}

/** Calls the user's function now. The caller's answer must not depend on it, so what it throws becomes a rejection. */
function attempt(callback: () => unknown): Promise<unknown> {
  return new Promise((resolve) => resolve(callback()));
}

/** With the charge, so that one which was not billed can be recovered from the log. */
function log(error: unknown): void {
  const { message = String(error), charge } = Object(error) as { message?: string; charge?: unknown };
  console.error(`credit-ledger: ${message}${charge ? ` Its charge is ${JSON.stringify(charge)}` : ''}`);
}
