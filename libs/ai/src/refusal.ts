import { ConnectionError, isLedgerError } from '../../client/src';

/** OpenAI's and Anthropic's SDKs obey `x-should-retry`. These go by the status alone, and get a 400 in its place. */
const RETRIED_BY: readonly [userAgent: RegExp, statuses: number[]][] = [
  [/\bgoogle-genai-sdk\//, [408, 429]],
  [/\bai-sdk\//, [408, 409, 429]],
];

/** The ledger's error as a provider's answer, since an SDK takes whatever its `fetch` throws for a network fault. */
export function refusalOf(error: unknown, provider: string, userAgent: string): Response {
  if (error instanceof ConnectionError) return refusal(503, 'unavailable', error.message, provider);
  if (!isLedgerError(error)) throw error;
  const { status, code = 'unavailable', message, problem } = error;
  const wouldRetry = RETRIED_BY.some(([agent, statuses]) => agent.test(userAgent) && statuses.includes(status));
  return refusal(wouldRetry ? 400 : status < 400 ? 502 : status, code, message, provider, problem);
}

/** One body fits the errors of all three providers, but that Google's `code` is the status. */
export function refusal(status: number, code: string, message: string, provider: string, problem?: object): Response {
  const error = {
    message: `credit-ledger: ${message}`,
    type: code,
    status: code,
    code: provider === 'google' ? status : code,
    problem,
  };
  const headers = { 'content-type': 'application/json', 'x-should-retry': String(status >= 500) };
  return new Response(JSON.stringify({ type: 'error', error }), { status, headers });
}
