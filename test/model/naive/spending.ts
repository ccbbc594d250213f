import { allowance, available, findMember, room, spendable, topupsThisPeriod } from './figures';
import { issue } from './grants';
import { reach } from './outcomes';
import { type Account, type Answer, type Body, refusal } from './state';

const USAGE_FIELDS = [
  'asset_id',
  'agent_id',
  'agent_name',
  'agent_type',
  'source',
  'provider',
  'model',
  'conversation_id',
  'description',
  'input_tokens',
  'cached_input_tokens',
  'output_tokens',
  'tool_call_count',
];

export const usageOf = (body: Body) => Object.fromEntries(USAGE_FIELDS.map((field) => [field, body[field] ?? null]));

export function insufficient(account: Account, required: bigint): Answer {
  return refusal(402, 'insufficient_credits', { available: available(account), required });
}

/** Refuses to lower `available` by `required`, or makes way for it, with a replenishment if one is called for. */
export function admit(account: Account, required: bigint, memberId: string | null, as: 'consumption' | 'hold') {
  if (memberId) {
    const member = findMember(account, memberId);
    if (!member) return refusal(409, 'not_a_member');
    const left = allowance(account, member);
    if (left !== null && required > left) return refusal(402, 'member_limit_reached', { available: left, required });
  }
  if (required === 0n) return undefined;

  const extra = replenishment(account, required, as);
  if (required > spendable(account) + extra) return insufficient(account, required);
  if (extra > 0n) {
    issue(account, extra, { category: 'replenish' });
    reach(account, 'replenishment');
  }
  return undefined;
}

function replenishment(account: Account, required: bigint, as: 'consumption' | 'hold'): bigint {
  const rule = account.terms.auto_replenish;
  if (!rule) return 0n;
  const wanted = as === 'hold' ? required > spendable(account) : available(account) - required < rule.threshold;
  if (!wanted || rule.amount > room(account)) return 0n;
  if (topupsThisPeriod(account, 'replenish').length < (rule.max_per_period ?? 10)) return BigInt(rule.amount);
  reach(account, 'replenishments used up');
  return 0n;
}
