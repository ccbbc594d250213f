import { HOUR, iso } from '../naive/calendar';
import { type Command, execute } from '../naive/commands';
import { available, BALANCE_LIMIT, room } from '../naive/figures';
import type { Account, Answer, Body, Key } from '../naive/state';
import { type Run, write } from '../run';
import { aBoundKey, anAccount, aName, LARGEST_AMOUNT } from './choices';
import { aCommand, anEntryCommand } from './random-commands';

const ENTRY_ROUTES: Record<string, string> = {
  topup: 'topups',
  consume: 'consumptions',
  refund: 'refunds',
  adjustment: 'adjustments',
  expiry: 'expiries',
};

const ROUTES: Record<string, string> = { ...ENTRY_ROUTES, hold: 'holds', quote: 'quotes', period: 'periods' };

interface Item {
  account: Account;
  command: Command;
  key: string | null;
}

/** The same body in other words, which must make no difference to an idempotency key. */
function respell(run: Run, { type, body }: Command): Body {
  const { dice, world } = run;
  const fields = Object.entries(body).map(([field, value]) => {
    if (field === 'cost' && /\.\d{1,11}$/.test(value) && dice.chance(20)) return [field, `${value}0`];
    if (field.endsWith('_at') && dice.chance(20))
      return [field, iso(Date.parse(value) + 2 * HOUR).replace('Z', '+02:00')];
    const member = field === 'member' && world.accounts.find((account) => account.id === value);
    return [field, member ? aName(run, member) : value];
  });
  const nulls = type in ENTRY_ROUTES ? dice.sometimes(10, { reason: null, occurred_at: null }) : {};
  const defaults = type === 'consume' ? dice.sometimes(10, { overdraw: false, settled: false }) : {};
  return { ...nulls, ...defaults, ...Object.fromEntries(dice.chance(20) ? fields.reverse() : fields) };
}

/** A new command, a retry of an earlier one, or a new one under a key that is taken. */
function anItem(run: Run, account: Account, newKey: string | null, batched: boolean): Item {
  const { dice } = run;
  const command = (batched ? anEntryCommand : aCommand)(run, account);
  const retriable = account.remembered.filter((use) => !batched || (use.command as Command).type in ENTRY_ROUTES);
  const earlier = dice.pick(dice.chance(30) ? retriable.slice(-1) : retriable);
  if (!earlier || dice.chance(88)) return { account, command, key: newKey };
  return { account, command: dice.chance(75) ? (earlier.command as Command) : command, key: earlier.key };
}

/** Sends a command to the model and the service, and returns the id of what it made. */
export async function sendCommand(run: Run, { account, command, key: given }: Item, caller = run.world.admin) {
  const isPatch = command.type === 'changeHold';
  const key = isPatch ? null : given;
  const route = command.holdId ? `holds/${command.holdId}${isPatch ? '' : `/${command.type}`}` : ROUTES[command.type];
  const request = {
    method: isPatch ? 'PATCH' : 'POST',
    path: `/v1/accounts/${aName(run, account)}/${route}`,
    body: command.type === 'release' ? undefined : respell(run, command),
    headers: key ? { 'idempotency-key': key } : undefined,
    caller,
  };
  const copies = key && run.dice.chance(10) ? 3 : 1;
  const answers = Array.from({ length: copies }, () => execute(account, command, key, caller));
  await write(run, [account], request, ...answers);
  return answers[0]!.body!.id?.value as string | undefined;
}

/** Mostly the admin, or whoever opened the hold in question. */
function aCaller(run: Run, { account, command }: Item): Key {
  const { dice, world } = run;
  const opener = account.holds.find(({ id }) => id.value === command.holdId)?.openedBy;
  if (command.holdId && opener && dice.chance(60)) return opener;
  const isSpending = ['consume', 'hold', 'quote'].includes(command.type);
  return (dice.chance(isSpending ? 30 : command.holdId ? 15 : 2) && aBoundKey(run, account)) || world.admin;
}

export async function sendAlone(run: Run): Promise<void> {
  const { dice } = run;
  // Keys are drawn from few enough that accounts share them, and that a refused command's key comes up again.
  const newKey = dice.chance(75) ? `key-${dice.int(1, 400)}` : null;
  const item = anItem(run, anAccount(run), newKey, false);
  await sendCommand(run, item, aCaller(run, item));
}

/** Each item is made after the model has taken the one before, so that it aims at the state it will meet. */
async function sendItems(
  run: Run,
  count: number,
  makeItem: (key: string) => Item,
  caller = run.world.admin,
): Promise<void> {
  const minimal = run.dice.chance(20);
  const resultOf = ({ status, body, replayed = false }: Answer) =>
    status >= 400 ? { status, error: body } : { status, replayed, ...(minimal ? { id: body!.id } : { entry: body }) };

  const sent = Array.from({ length: count }, (_, i) => {
    const { account, command, key } = makeItem(`batch-${run.transcript.length}-${i}`);
    const item = { type: command.type, account: aName(run, account), idempotency_key: key, ...respell(run, command) };
    return { account, item, result: resultOf(execute(account, command, key, caller)) };
  });
  const request = {
    method: 'POST',
    path: '/v1/batch',
    body: { items: sent.map(({ item }) => item) },
    headers: minimal ? { prefer: 'return=minimal' } : undefined,
    caller,
  };
  const accounts = [...new Set(sent.map(({ account }) => account))];
  await write(run, accounts, request, { status: 200, body: { results: sent.map(({ result }) => result) } });
}

export function sendBatch(run: Run): Promise<void> {
  const caller = run.dice.chance(15) ? aBoundKey(run, anAccount(run)) : undefined;
  const account = () => (caller && run.dice.chance(85) ? caller.account! : anAccount(run));
  return sendItems(run, run.dice.int(1, 12), (key) => anItem(run, account(), key, true), caller);
}

/** Takes an account to the balance limit, or to just short of it, and tries to go past. */
export function fillToTheLimit(run: Run): Promise<void> {
  const account = anAccount(run);
  const short = run.dice.pick([0, 1, 30]);
  return sendItems(run, 11, (key) => {
    const gap = Number(room(account)) - short;
    const amount = gap > 0 ? Math.min(gap, LARGEST_AMOUNT) : short + 1;
    return { account, key, command: { type: 'topup', body: { amount } } };
  });
}

/** Likewise downwards, which only work that is already done can reach. */
export function drainToTheLimit(run: Run): Promise<void> {
  const account = run.dice.pick(run.world.accounts.filter((account) => available(account) < LARGEST_AMOUNT));
  const short = run.dice.pick([0, 1, 30]);
  return sendItems(run, 12, (key) => {
    const gap = Number(available(account) + BALANCE_LIMIT) - short;
    const amount = gap > 0 ? Math.min(gap, LARGEST_AMOUNT) : short + 1;
    return { account, key, command: { type: 'consume', body: { amount, overdraw: true } } };
  });
}
