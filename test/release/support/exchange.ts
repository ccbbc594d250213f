import { type Answer, send } from '../../support';

export const ADMIN_KEY = 'sk_admin_key_of_the_frozen_ledger';

export interface Request {
  method: string;
  path: string;
  /** Added to the admin key and a JSON content type, or in their place. */
  headers?: Record<string, string>;
  body?: unknown;
}

/** A request, and what the release answered. */
export interface Exchange extends Request {
  status: number;
  answer: any;
}

export function ask(url: string, { method, path, headers, body }: Request): Promise<Answer> {
  return send(url, {
    method,
    path,
    headers: { 'x-api-key': ADMIN_KEY, ...(body ? { 'content-type': 'application/json' } : {}), ...headers },
    body: body ? JSON.stringify(body) : undefined,
  });
}

export async function record(url: string, request: Request): Promise<Exchange> {
  const { status, body } = await ask(url, request);
  // A refusal's wording may improve. Programs branch on the rest.
  const { title, detail, ...refusal } = status >= 400 ? body : {};
  return { ...request, status, answer: status >= 400 ? refusal : body };
}

/** An answer may have gained fields, but each that the release gave has its value, and each list its length and order. */
export async function expectSameAnswer(url: string, { status, answer, ...request }: Exchange): Promise<Answer> {
  const given = await ask(url, request);
  expect({ request, status: given.status, answer: given.body }).toMatchObject({ request, status, answer });
  return given;
}
