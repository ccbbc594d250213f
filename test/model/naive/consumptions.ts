import { alertOfUse } from './alerts';
import { append, created, isTooFarAhead, type Sent } from './book';
import { draw } from './debts';
import { debt, findMember, restricted, spendable } from './figures';
import { partsFor } from './grants';
import { checkFloor, checkLimits, insufficient } from './limits';
import { reach } from './outcomes';
import { carryFraction, costOf, showCost, wholeCredits } from './prices';
import { replenish, replenishment } from './replenish';
import { type Account, type Answer, type Body, invalid, refusal } from './state';

export const WORK_FIELDS = [
  'asset_id',
  'agent_id',
  'agent_name',
  'agent_type',
  'source',
  'provider',
  'model',
  'conversation_id',
  'description',
  'labels',
];

const COUNTS = [
  'input_tokens',
  'cached_input_tokens',
  'cache_write_tokens',
  'cache_write_1h_tokens',
  'output_tokens',
  'tool_call_count',
];

export const usageOf = (body: Body) =>
  Object.fromEntries([...WORK_FIELDS, ...COUNTS, 'estimated'].map((field) => [field, body[field] ?? null]));

/** Work that is already done is booked for anyone who has ever been a member. */
function checkPastMember(account: Account, memberId: string | null): Answer | undefined {
  if (!memberId || findMember(account, memberId)) return undefined;
  if (!account.members.some(({ id }) => id === memberId)) return refusal(409, 'not_a_member');
  reach(account, 'booked for a member who has left');
  return undefined;
}

/** What a consumption would charge and replenish, and what would refuse it. Changes nothing. */
function weigh(account: Account, body: Body, cost?: bigint) {
  const { member = null, overdraw, settled } = body;
  if (settled) return { amount: 0n, credits: 0n, refused: checkPastMember(account, member) };
  const amount = cost === undefined ? BigInt(body.amount) : wholeCredits(account, cost);
  const required = amount === 0n && cost && restricted(account) > 0n ? 1n : amount;
  const isShort = (added: bigint) => required > spendable(account, body, added);
  const credits = amount > 0n || isShort(0n) ? replenishment(account, required, body, 'spending') : 0n;
  const short = isShort(credits);
  if (short && amount === 0n) reach(account, 'fraction that no credit allows');
  const refused = overdraw
    ? (checkPastMember(account, member) ?? checkFloor(account, amount - credits))
    : (checkLimits(account, amount, member, cost) ?? (short ? insufficient(account, required, body) : undefined));
  return { amount, credits, short, refused };
}

export function consume(account: Account, sent: Sent): Answer {
  const { body } = sent;
  if (isTooFarAhead(account, sent)) return invalid();
  const { refused: unpriced, cost, fields } = costOf(account, body);
  if (unpriced) return unpriced;
  const { amount, credits, short, refused } = weigh(account, body, cost);
  if (refused) return refused;

  if (short) reach(account, credits > 0n ? 'overdraw past its replenishment' : 'overdraw past the funds');
  if (body.overdraw && account.terms.status !== 'active') reach(account, 'overdraw on a stopped account');
  if (body.settled) reach(account, 'settled history');
  replenish(account, credits);
  carryFraction(account, cost);
  const history = body.settled && { settled: true, settled_amount: BigInt(body.amount) };
  const kept = { member_id: body.member ?? null, ...usageOf(body), ...fields, ...history };
  const entry = append(account, 'consume', -amount, kept, sent);
  draw(account, entry, partsFor(account, body), amount);
  if (entry.draws.some(({ grant }) => grant.onlyFor)) {
    reach(account, 'restricted credits spent');
    if (debt(account) > entry.debt) reach(account, 'restricted credits spent in debt');
  }
  alertOfUse(account, entry);
  return created(account, entry);
}

export function quote(account: Account, sent: Sent): Answer {
  if (isTooFarAhead(account, sent)) return invalid();
  const { refused: unpriced, cost } = costOf(account, sent.body);
  if (unpriced) return unpriced;
  const { amount, refused } = weigh(account, sent.body, cost);
  reach(account, refused ? 'quote of a refusal' : 'quote of a charge');
  const verdict = { allowed: !refused, code: refused?.body!.code ?? null };
  return { status: 200, body: { amount, cost: cost === undefined ? null : showCost(cost), ...verdict } };
}
