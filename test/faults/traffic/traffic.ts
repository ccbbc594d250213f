import { setTimeout as sleep } from 'node:timers/promises';
import { type Answer, NoAnswer, send } from '../../support';
import { createDice, type Dice } from '../../support/dice';
import { type Accounts, CALLERS } from './accounts';
import { type Command, commandMaker, type Made, REFUSALS } from './commands';

export interface Outcome {
  command: Command;
  accepted: boolean;
  replayed: boolean;
  body: any;
}

export type Traffic = ReturnType<typeof startTraffic>;

/** Sooner than Retry-After asks, so that retries arrive while the fault is still there. */
const RETRY_MS = 50;
const PAUSE_MS = 10;

/** Callers who send seeded commands to any server that is up, and repeat each until it has a final answer. */
export function startTraffic(seed: number, accounts: Accounts, apiKey: string, servers: () => string[]) {
  const outcomes = new Map<string, Outcome>();
  /** Each member's limit as last acknowledged. One caller looks after one member. */
  const limits = new Map<string, number>();
  /** The journal's hashes, as a reader saw them who followed it through the faults. */
  const followed: string[] = [];
  const surprises: string[] = [];
  const counts = { commands: 0, unavailable: 0, dropped: 0 };
  const made: Made = { consumptions: [], holds: [] };
  let state: 'running' | 'finishing' | 'abandoned' = 'running';
  let keys = 0;
  let turn = 0;

  async function untilAnswered(method: string, path: string, body?: object, key?: string): Promise<Answer> {
    const headers = { 'x-api-key': apiKey, 'content-type': 'application/json', ...(key && { 'idempotency-key': key }) };
    for (; state !== 'abandoned'; await sleep(RETRY_MS)) {
      const urls = servers();
      if (urls.length === 0) continue;
      try {
        const answer = await send(urls[turn++ % urls.length]!, { method, path, headers, body: JSON.stringify(body) });
        if (answer.status !== 503) return answer;
        counts.unavailable++;
        if (answer.body.code !== 'unavailable' || !/^\d+$/.test(answer.headers['retry-after'] ?? ''))
          surprise(path, answer);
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

  function settle(key: string, command: Command, status: number, body: any, replayed: boolean): void {
    const accepted = status === (command.type === 'release' ? 200 : 201);
    const waitedPastItsExpiry = status === 400 && body.errors[0].field === 'expires_at';
    if (!accepted && !waitedPastItsExpiry && !REFUSALS[command.type].includes(`${status} ${body.code}`)) {
      surprise(command, body);
    }
    outcomes.set(key, { command, accepted, replayed, body });
    counts.commands++;
    if (accepted && command.type === 'hold') made.holds.push(body);
    if (accepted && body.type === 'consume') made.consumptions.push(body);
  }

  async function post(command: Command): Promise<void> {
    const key = `key-${++keys}`;
    const path = `/v1/accounts/${command.account}/${command.route}`;
    const { status, body, headers } = await untilAnswered('POST', path, command.body, key);
    settle(key, command, status, body, headers['idempotent-replayed'] === 'true');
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
      const answer = await untilAnswered('POST', '/v1/batch', { items });
      if (answer.status !== 200) return surprise(items, answer);
      open = open.filter(({ key, command }, index) => {
        const { status, entry, error, replayed = false } = answer.body.results[index];
        if (status === 503) counts.unavailable++;
        else settle(key, command, status, entry ?? error, replayed);
        return status === 503;
      });
      if (open.length > 0) await sleep(RETRY_MS);
    }
  }

  async function changeMember(member: string, dice: Dice): Promise<void> {
    const path = `/v1/accounts/${accounts.pool}/members/${member}`;
    if (limits.has(member) && dice.chance(20)) {
      const answer = await untilAnswered('DELETE', path);
      // 404 if an attempt whose answer was lost had already removed it.
      if (answer.status !== 204 && answer.status !== 404) surprise(path, answer);
      limits.delete(member);
    } else {
      const monthly_limit = dice.int(0, 2_000);
      const answer = await untilAnswered('PUT', path, { monthly_limit });
      if (answer.status !== 200) surprise(path, answer);
      limits.set(member, monthly_limit);
    }
    counts.commands++;
  }

  async function call(caller: number): Promise<void> {
    const dice = createDice(seed * CALLERS + caller);
    const { entry, holdStep } = commandMaker(dice, accounts, made);
    for (; state === 'running'; await sleep(PAUSE_MS)) {
      await dice.weighted(
        [12, () => post(entry())],
        [5, () => post(holdStep())],
        [2, () => postBatch(Array.from({ length: dice.int(2, 12) }, entry))],
        [1, () => changeMember(accounts.members[caller]!, dice)],
      )();
    }
  }

  async function follow(): Promise<void> {
    for (; state === 'running'; await sleep(200)) {
      const answer = await untilAnswered('GET', `/v1/journal?after=${followed.length}&limit=1000`);
      if (answer.status !== 200) return surprise('the journal', answer);
      for (const { position, hash } of answer.body.data) {
        if (position !== followed.push(hash)) return surprise(`position ${followed.length}`, position);
      }
    }
  }

  const everyone = [follow(), ...Array.from({ length: CALLERS }, (_, caller) => call(caller))];
  const ended = Promise.all(everyone.map((one) => one.catch((error) => surprises.push(String(error)))));

  return {
    outcomes,
    limits,
    followed,
    surprises,
    counts,
    /** Sends nothing new, and waits for a final answer to all that was sent. */
    async finish() {
      state = 'finishing';
      await ended;
    },
    async abandon() {
      state = 'abandoned';
      await ended;
    },
  };
}
