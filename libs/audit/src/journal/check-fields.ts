import type { LedgerEvent } from '@app/domain';
import { shown } from '../fault';
import { isInstant, isNames, isObject, isPercent, isText, isUuid, isWhole } from '../values';

type Test = (value: unknown) => boolean;
type Shape = Readonly<Record<string, Test>>;

const MOST = 10 ** 15;

const whole =
  (least = 0, most = MOST): Test =>
  (value) =>
    isWhole(value, least, most);
const oneOf =
  (...words: unknown[]): Test =>
  (value) =>
    words.includes(value);
const orNull =
  (test: Test): Test =>
  (value) =>
    value === null || test(value);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);
const listOf =
  (test: Test, most = Infinity): Test =>
  (value) =>
    Array.isArray(value) && value.length <= most && value.every(test);
const mapOf =
  (test: Test): Test =>
  (value) =>
    isObject(value) && Object.values(value).every(test);
const shaped =
  (shape: Shape): Test =>
  (value) =>
    isObject(value) && misfit(value, shape) === undefined;

const amount = whole();
const version = whole(1, Number.MAX_SAFE_INTEGER);
const money = shaped({ amount, currency: (value) => isText(value) && /^[A-Z]{3}$/.test(value) });
const draws = listOf(shaped({ grant_id: isText, amount: version }));
const grant = shaped({ id: isText, expires_at: orNull(isInstant), only_for: optional(isNames) });
const returns = listOf(shaped({ grant, amount: version }));
const hold = shaped({ id: isText });
const discount: Test = (value) => isPercent(value, 100);
const labels: Test = (value) =>
  isObject(value) &&
  Object.keys(value).length <= 5 &&
  Object.entries(value).every(([key, text]) => /^[a-z0-9_]{1,40}$/.test(key) && isText(text));
const soFar: Test = (value) => isObject(value) && optional(amount)(value.amount) && oddField(value) === undefined;
const ALLOCATION = { monthly_limit: orNull(amount), rollover_enabled: oneOf(true, false) };

const terms = shaped({
  status: optional(oneOf('active', 'frozen', 'closed')),
  plan: orNull(isText),
  pending_plan: optional(orNull(shaped({ plan: orNull(isText) }))),
  overdraft_limit: amount,
  daily_limit: optional(orNull(amount)),
  low_balance_threshold: orNull(amount),
  auto_replenish: orNull(
    shaped({
      threshold: amount,
      amount: whole(1),
      max_per_period: amount,
      max_at_once: optional(whole(1, 100)),
      paid: optional(orNull(money)),
    }),
  ),
  alerts: optional(
    shaped({ used_percents: orNull(listOf(whole(1, 100), 5)), days_before_expiry: orNull(whole(1, 90)) }),
  ),
  discount_percent: optional(discount),
});

/** What each type must have. A figure that follows from the books is left to the rules, which know its value. */
const REQUIRED: Record<LedgerEvent['type'], Shape> = {
  topup: { occurred_at: isInstant, priority: whole(0, 100), name: optional(isText) },
  consume: { occurred_at: isInstant, draws },
  refund: { occurred_at: isInstant, returns },
  adjustment: { occurred_at: isInstant, draws },
  expiry: { occurred_at: isInstant, draws },
  account_opened: { kind: oneOf('user', 'organization'), external_id: orNull(isText), period_anchor: isInstant, terms },
  terms_changed: { terms },
  period_ended: { carried: draws },
  period_restarted: { carried: draws },
  debt_repaid: { draws },
  draws_undone: { returns },
  grant_changed: { grant },
  hold_placed: { amount: whole(1), member_id: orNull(isText), expires_at: isInstant, pins: draws },
  hold_released: { hold },
  hold_expired: { hold },
  member_allocated: { member_id: isUuid, allocation: shaped(ALLOCATION), pending: orNull(shaped(ALLOCATION)) },
  member_removed: { member_id: isText },
  balance_low: {},
  balance_depleted: {},
  grant_started: { grant_id: isText },
  plan_read: { daily_credits: amount, weekly_credits: amount },
  day_ended: { carried: draws },
  week_ended: { carried: draws },
  hold_changed: { hold: shaped({ id: isText, amount: whole(1), expires_at: isInstant, so_far: optional(soFar) }) },
  grant_used: { grant_id: isText },
  grant_expiring: { grant_id: isText },
  member_used: { member_id: isText },
};

/** What a field must be, in whichever event has it. */
const OPTIONAL = new Map<string, Test>([
  ...each(isText, 'idempotency_key idempotency_space fingerprint reason stripe_invoice_id payment_id price allowed_as'),
  ...each(isText, 'entry_id grant_id hold_id asset_id agent_id agent_name provider model conversation_id description'),
  ...each(amount, 'input_tokens cached_input_tokens output_tokens tool_call_count plan_credits_left'),
  ...each(amount, 'settled_amount monthly_credits room cache_write_tokens cache_write_1h_tokens tier'),
  ...each(version, 'plan_version price_version'),
  ...each(isInstant, 'due_at expires_at starts_at'),
  ...each(oneOf(true), 'overdraw settled estimated version_fixed rolled_over'),
  ['agent_type', oneOf('main', 'subagent')],
  ['source', oneOf('web', 'api')],
  ['metadata', mapOf(isText)],
  ['quantities', mapOf(amount)],
  ...each((value) => isText(value) && /^\d{1,16}(\.\d{1,12})?$/.test(value), 'cost base_cost'),
  ['discount_percent', discount],
  ['labels', labels],
  ['only_for', isNames],
  ['so_far', soFar],
  ['paid', money],
  ['daily_limit', orNull(amount)],
]);

/** Every type of event. The compiler keeps this list complete. */
export const EVENT_TYPES: readonly string[] = Object.keys(REQUIRED);

/** Why an event's fields are not of the kinds and within the ranges that the ledger writes, if they are not. */
export function fieldFault({ id, type, data }: LedgerEvent): string | undefined {
  if (!isUuid(id)) return `its id, ${shown(id)}, is not a UUID`;
  const fields = data as unknown as Record<string, unknown>;
  const name = isText(data.actor) ? (misfit(fields, REQUIRED[type]) ?? oddField(fields)) : 'actor';
  return name && `its ${name} is malformed or out of range: ${shown(fields[name])}`;
}

function oddField(fields: Readonly<Record<string, unknown>>): string | undefined {
  for (const name in fields) if (OPTIONAL.get(name)?.(fields[name]) === false) return name;
  return undefined;
}

function misfit(value: Readonly<Record<string, unknown>>, shape: Shape): string | undefined {
  for (const name in shape) if (!shape[name]?.(value[name])) return name;
  return undefined;
}

function each(test: Test, names: string): [string, Test][] {
  return names.split(' ').map((name) => [name, test]);
}
