import type { Ledger } from '../support';
import { createDice, type Dice } from '../support/dice';
import { compare, show } from './expectation';
import { iso } from './naive/calendar';
import { type Account, type Answer, type Body, Id, type Key, type World } from './naive/state';
import { type Request, send } from './service';

/** One random sequence, played on the service and on the naive ledger. */
export interface Run {
  ledger: Ledger;
  world: World;
  dice: Dice;
  /** Every write so far. One that names no account concerns them all. */
  transcript: { line: string; accounts: Account[] }[];
  /** The accounts that the current request is about. */
  focus: Account[];
  /** The revenue rows that the service gave when it was last asked, for the months that had ended by then. */
  closedMonths: { before: string; rows: Body[] };
}

export function createRun(ledger: Ledger, seed: number): Run {
  const dice = createDice(seed);
  const now = Date.UTC(2027, dice.int(0, 12), dice.pick([1, 15, 29, 30, 31]), dice.int(0, 23));
  const admin = { id: new Id(), secret: { value: ledger.adminKey } };
  const world: World = { now, admin, boundKeys: [], plans: {}, prices: {}, accounts: [], reached: new Set() };
  return { ledger, world, dice, transcript: [], focus: [], closedMonths: { before: '', rows: [] } };
}

function describe({ method, path, body, headers, caller }: Request): string {
  const by = caller?.account && `by key ${caller.id.value} of ${caller.memberId ?? caller.account.externalId}`;
  return [method, path, headers && JSON.stringify(headers), body && JSON.stringify(body), by].filter(Boolean).join(' ');
}

function compareAnswer(request: Request, actual: Answer, expected: Answer): void {
  try {
    compare(actual, { replayed: false, ...expected }, 'answer');
  } catch (error) {
    throw new Error(`${describe(request)}\n${(error as Error).message}\nin ${show(actual).slice(0, 3000)}`, {
      cause: error,
    });
  }
}

/** Sends a write once for each expected answer, all at the same time. A first answer is listed before its replays. */
export async function write(run: Run, accounts: Account[], request: Request, ...expected: Answer[]): Promise<void> {
  const outcomes = expected.map(({ status, body, replayed }) =>
    `${status} ${body?.code ?? (replayed ? 'replay' : '')}`.trim(),
  );
  const refusals = expected.flatMap(({ body }) => body?.results?.map((result: Body) => result.error) ?? body);
  for (const refusal of refusals) if (refusal?.status >= 400) run.world.reached.add(refusal.code);
  run.focus = accounts;
  run.transcript.push({ accounts, line: `${describe(request)} -> ${outcomes.join(', ')}` });
  const answers = await Promise.all(expected.map(() => send(run.ledger, request)));
  answers.sort((a, b) => Number(a.replayed) - Number(b.replayed));
  answers.forEach((answer, i) => compareAnswer(request, answer, expected[i]!));
}

/** A query may name the `caller`, who is otherwise the admin. */
function get(path: string, { caller, ...query }: Body & { caller?: Key }): Request {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value !== undefined));
  return { method: 'GET', path: search.size > 0 ? `${path}?${search}` : path, caller };
}

export async function read(run: Run, path: string, query: Body, body: Body, status = 200): Promise<void> {
  const request = get(path, query);
  compareAnswer(request, await send(run.ledger, request), { status, body });
}

/** Follows the cursors to the end, compares all the rows at once, and returns them. */
export async function readList(run: Run, path: string, query: Body, data: unknown, rest: Body = {}) {
  const rows: Body[] = [];
  let page: Answer;
  let cursor: string | undefined;
  do {
    const request = get(path, { ...query, cursor });
    page = await send(run.ledger, request);
    compareAnswer(request, page, { status: 200, body: rest });
    rows.push(...page.body!.data);
    cursor = (page.body!.meta ?? page.body).next_cursor ?? undefined;
  } while (cursor);
  compareAnswer(get(path, query), { ...page, body: { data: rows } }, { status: 200, body: { data } });
  return rows;
}

/** The writes that led to a failure, without those that only concern other accounts. */
export function story(run: Run): string {
  const matters = (accounts: Account[]) =>
    accounts.length === 0 || run.focus.length === 0 || accounts.some((account) => run.focus.includes(account));
  const lines = run.transcript.flatMap(({ line, accounts }, i) => (matters(accounts) ? [`${i + 1}. ${line}`] : []));
  return `${lines.join('\n')}\nThe clock is at ${iso(run.world.now)}.`;
}
