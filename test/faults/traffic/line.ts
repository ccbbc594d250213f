import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'safe-stable-stringify';
import { type Answer, NoAnswer, send } from '../../support';
import { type Command, type Made, REFUSALS } from './commands';

/** A final answer. A long run has too many to keep their bodies. */
export interface Outcome {
  kind: Command['kind'];
  accepted: boolean;
  replayed: boolean;
  /** Of what was made, or for a new period its start. */
  id?: string;
  hold_id?: string;
  digest?: string;
}

export type Line = ReturnType<typeof openLine>;

/** Sooner than Retry-After asks, so that retries arrive while the fault is still there. */
const RETRY_MS = 50;
const REMEMBERED = 20;

export const digestOf = (body: object) => hash('sha1', stringify(body)!, 'base64');

/** Sends requests to any server that is up, repeats each until it has a final answer, and keeps the answers. */
export function openLine(apiKey: string, servers: () => string[]) {
  const outcomes = new Map<string, Outcome>();
  /** How often each command that has no final answer yet has been sent. */
  const attempts = new Map<string, number>();
  const accepted = new Map<string, number>();
  const surprises: string[] = [];
  const counts = { commands: 0, single: 0, unavailable: 0, dropped: 0 };
  const made: Made = { consume: [], topup: [], hold: [] };
  let abandoned = false;
  let keys = 0;
  let turn = 0;

  async function ask(method: string, path: string, body?: object, key?: string, carried = key ? [key] : []) {
    const headers = { 'x-api-key': apiKey, 'content-type': 'application/json', ...(key && { 'idempotency-key': key }) };
    for (; !abandoned; await sleep(RETRY_MS)) {
      const urls = servers();
      if (urls.length === 0) continue;
      for (const one of carried) attempts.set(one, (attempts.get(one) ?? 0) + 1);
      try {
        const answer = await send(urls[turn++ % urls.length]!, { method, path, headers, body: JSON.stringify(body) });
        if (answer.status !== 503) return answer;
        counts.unavailable++;
        const wellFormed = answer.body.code === 'unavailable' && /^\d+$/.test(answer.headers['retry-after'] ?? '');
        if (!wellFormed) surprise(path, answer);
      } catch (error) {
        if (error instanceof NoAnswer) throw error;
        counts.dropped++;
      }
    }
    throw new Error('The run was abandoned.');
  }

  function surprise(sent: unknown, answer: unknown): void {
    surprises.push(`${JSON.stringify(sent)} was answered ${JSON.stringify(answer)}`);
  }

  function count(kind: string, wasAccepted: boolean): void {
    counts.commands++;
    if (wasAccepted) accepted.set(kind, (accepted.get(kind) ?? 0) + 1);
  }

  function settle(key: string, command: Command, status: number, body: any, replayed: boolean): void {
    const { kind } = command;
    const ok = status === (kind === 'release' ? 200 : 201);
    const waitedPastItsExpiry = status === 400 && body.errors[0].field === 'expires_at';
    if (!ok && !waitedPastItsExpiry && !REFUSALS[kind].includes(`${status} ${body.code}`)) surprise(command, body);
    const what = ok && { id: body.id ?? body.start, hold_id: body.hold_id, digest: digestOf(body) };
    outcomes.set(key, { kind, accepted: ok, replayed, ...what });
    attempts.delete(key);
    count(kind, ok);
  }

  function share(command: Command, { id, account_id, type }: any): void {
    const latest = id && made[(command.kind === 'hold' ? 'hold' : type) as keyof Made];
    if (latest && latest.push({ id, account_id }) > REMEMBERED) latest.shift();
  }

  /** What it makes stays unknown to the other callers. */
  async function postPrivately(command: Command): Promise<Answer> {
    const key = `key-${++keys}`;
    const answer = await ask('POST', `/v1/accounts/${command.account}/${command.route}`, command.body, key);
    settle(key, command, answer.status, answer.body, answer.headers['idempotent-replayed'] === 'true');
    counts.single++;
    return answer;
  }

  async function postBatch(commands: Command[]): Promise<void> {
    let open = commands.map((command) => ({ key: `key-${++keys}`, command }));
    while (open.length > 0) {
      const items = open.map(({ key, command: { type, account, body } }) => ({
        type,
        account,
        idempotency_key: key,
        ...body,
      }));
      const carried = open.map(({ key }) => key);
      const answer = await ask('POST', '/v1/batch', { items }, undefined, carried);
      if (answer.status !== 200) return surprise(items, answer);
      open = open.filter(({ key, command }, index) => {
        const { status, entry, error, replayed = false } = answer.body.results[index];
        if (status === 503) counts.unavailable++;
        else settle(key, command, status, entry ?? error, replayed);
        if (entry) share(command, entry);
        return status === 503;
      });
      if (open.length > 0) await sleep(RETRY_MS);
    }
  }

  return {
    outcomes,
    attempts,
    /** How many commands of each kind were accepted. */
    accepted,
    surprises,
    counts,
    made,
    surprise,
    postPrivately,
    postBatch,
    post: async (command: Command) => share(command, (await postPrivately(command)).body),
    /** With a body, as a quote has, it is a POST. */
    read: (path: string, body?: object) => ask(body ? 'POST' : 'GET', path, body),
    /** A command that sets a value, and so needs no key to be safe to repeat. */
    async set(kind: string, method: string, path: string, body?: object, statuses = [200]): Promise<void> {
      const answer = await ask(method, path, body);
      if (!statuses.includes(answer.status)) surprise([path, body], answer);
      count(kind, true);
      counts.single++;
    },
    abandon: () => void (abandoned = true),
  };
}
