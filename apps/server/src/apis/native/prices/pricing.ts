import { costOf, COUNT_FIELDS, COUNTED, exact, isCost, MAX_AMOUNT, type Pricing } from '@app/domain';
import { IsString } from 'class-validator';
import type { FieldError } from '../../../plumbing/errors/api-error';
import { Faultless, Field, type FieldOptions } from '../../../plumbing/input/field';
import { Integer, isInteger, pairsFault, Text } from '../../../plumbing/input/fields';
import { isRecord } from '../../../plumbing/input/read';

const MAX_QUANTITIES = 50;
const PERCENT = /^\d{1,5}(\.\d{1,4})?$/;

/** An exact cost, and the counts that a price would work one out from. */
export class CostRequest {
  @Cost({
    optional: true,
    description: 'Exact credits, such as `"0.0375"`. What is short of a whole credit is carried.',
  })
  cost?: string;

  @Quantities({ optional: true, description: 'Your own counts, for the price to put its rates on.' })
  quantities?: Record<string, number>;

  @Integer({ optional: true, description: 'Tokens sent to the model, those read from or written to a cache included.' })
  input_tokens?: number;

  @Integer({ optional: true, description: 'Input tokens that were served from a cache.' })
  cached_input_tokens?: number;

  @Integer({ optional: true, description: 'Input tokens that were written to a cache.' })
  cache_write_tokens?: number;

  @Integer({ optional: true, description: 'Those of `cache_write_tokens` that are kept for an hour.' })
  cache_write_1h_tokens?: number;

  @Integer({ optional: true, description: 'Tokens that the model produced.' })
  output_tokens?: number;

  @Integer({ optional: true, description: 'Tool calls that the model made.' })
  tool_call_count?: number;
}

/** The fields that say what a consumption, a hold or a capture costs, other than its `amount`. */
export class PricingRequest extends CostRequest {
  @Text({ optional: true, description: 'The name of the price that works the cost out.' })
  price?: string;
}

/** A capture may give none of `amount`, `cost` and `price`. The others give exactly one. */
export function checkPricing(
  body: Pricing & { amount?: number; price_version?: number },
  mayGiveNone = false,
): FieldError | undefined {
  const [first, second] = (['amount', 'cost', 'price'] as const).filter((name) => body[name] !== undefined);
  if (second) return { field: second, message: `may not be given with ${first}` };
  if (!first && !mayGiveNone) return { field: 'amount', message: 'is required, unless there is a cost or a price' };
  const hasQuantities = body.quantities !== undefined && Object.keys(body.quantities).length > 0;
  if (first === 'price') return checkQuantities(body);
  const field = hasQuantities ? 'quantities' : body.price_version === undefined ? undefined : 'price_version';
  return field && { field, message: 'needs a price' };
}

/** The counts of cache writes may be given as fields or as quantities, but not as both. */
export function checkQuantities(body: Pricing): FieldError | undefined {
  const field = Object.keys(body.quantities ?? {}).find((name) => Object.hasOwn(COUNT_FIELDS, name) && name in body);
  return field === undefined ? undefined : { field, message: 'may not be given both as a field and in quantities' };
}

/** A whole number, or a decimal in a string. It is read as a string. */
export function Percent({ max, ...options }: FieldOptions & { max: number }): PropertyDecorator {
  const normalise = (value: unknown): unknown => {
    const text = Number.isInteger(value) ? String(value) : value;
    return typeof text === 'string' && PERCENT.test(text) && Number(text) <= max && costOf(exact(text));
  };
  const message = `must be from 0 to ${max}: a whole number, or a decimal in a string with up to 4 places, such as "12.5"`;
  const oneOf = [
    { type: 'integer', minimum: 0, maximum: max },
    { type: 'string', pattern: PERCENT.source, nullable: options.nullable },
  ];
  return Field({ ...options, schema: { type: undefined, oneOf }, normalise }, IsString({ message }));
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
