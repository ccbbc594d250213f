import { costOf, COUNT_FIELDS, COUNTED, exact, isCost, MAX_AMOUNT, type Pricing } from '@app/domain';
import { IsString } from 'class-validator';
import type { FieldError } from '../../../plumbing/errors/api-error';
import { Faultless, Field, type FieldOptions } from '../../../plumbing/input/field';
import { Integer, isInteger, pairsFault, Text } from '../../../plumbing/input/fields';
import { isRecord } from '../../../plumbing/input/read';

const MAX_QUANTITIES = 50;

/** The fields that say what a consumption, a hold or a capture costs, other than its `amount`. */
export class PricingRequest {
  @Cost({
    optional: true,
    description: 'Exact credits, such as `"0.0375"`. What is short of a whole credit is carried.',
  })
  cost?: string;

  @Text({ optional: true, description: 'The name of the price that works the cost out.' })
  price?: string;

  @Quantities({ optional: true, description: 'Your own counts, for the price to put its rates on.' })
  quantities?: Record<string, number>;

  @Integer({ optional: true, description: 'Tokens sent to the model, cached ones included.' })
  input_tokens?: number;

  @Integer({ optional: true, description: 'Input tokens that were served from a cache.' })
  cached_input_tokens?: number;

  @Integer({ optional: true, description: 'Tokens that the model produced.' })
  output_tokens?: number;

  @Integer({ optional: true, description: 'Tool calls that the model made.' })
  tool_call_count?: number;
}

/** A capture may give none of `amount`, `cost` and `price`. The others give exactly one. */
export function checkPricing(body: Pricing & { amount?: number }, mayGiveNone = false): FieldError | undefined {
  const [first, second] = (['amount', 'cost', 'price'] as const).filter((name) => body[name] !== undefined);
  if (second) return { field: second, message: `may not be given with ${first}` };
  if (!first && !mayGiveNone) return { field: 'amount', message: 'is required, unless there is a cost or a price' };
  const hasQuantities = body.quantities !== undefined && Object.keys(body.quantities).length > 0;
  return hasQuantities && first !== 'price' ? { field: 'quantities', message: 'needs a price' } : undefined;
}

/** A hold keeps no usage, so without a price its counts would do nothing. */
export function checkCountsArePriced(body: Pricing): FieldError | undefined {
  const field = Object.keys(COUNT_FIELDS).find((name) => name in body);
  return field && body.price === undefined ? { field, message: 'needs a price' } : undefined;
}

function Cost(options: FieldOptions): PropertyDecorator {
  const normalise = (value: unknown): unknown => typeof value === 'string' && isCost(value) && costOf(exact(value));
  const message = `must be a decimal in a string, such as "0.0375", from 0 to ${MAX_AMOUNT} with up to 12 places`;
  const schema = { type: 'string', pattern: '^\\d{1,16}(\\.\\d{1,12})?$' };
  return Field({ ...options, schema, normalise }, IsString({ message }));
}

function Quantities(options: FieldOptions): PropertyDecorator {
  const values = { type: 'integer', minimum: 0, maximum: MAX_AMOUNT };
  const schema = { type: Object, additionalProperties: values, maxProperties: MAX_QUANTITIES };
  return Field({ ...options, schema }, Faultless(quantitiesFault));
}

function quantitiesFault(quantities: unknown): string | undefined {
  if (!isRecord(quantities)) return 'must be an object of integers';
  return pairsFault(quantities, MAX_QUANTITIES, (count, name) => {
    if (COUNTED.includes(name)) return `must not have ${name}, which the ledger counts itself`;
    return isInteger(count, 0) ? undefined : `values must be integers from 0 to ${MAX_AMOUNT}`;
  });
}
