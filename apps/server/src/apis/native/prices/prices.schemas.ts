import { COUNT_FIELDS, MAX_AMOUNT, type Rate } from '@app/domain';
import { ApiProperty } from '@nestjs/swagger';
import type { ErrorCode, FieldError } from '../../../plumbing/errors/api-error';
import { Faultless, Field } from '../../../plumbing/input/field';
import { Integer, isInteger, ListOf, pairsFault } from '../../../plumbing/input/fields';
import { type CrossChecked, isRecord } from '../../../plumbing/input/read';
import { Property } from '../../../plumbing/openapi/property';
import { Percent } from './pricing';

const MAX_RATES = 20;

const RATE = {
  type: 'object',
  additionalProperties: false,
  properties: {
    credits: { type: 'integer', minimum: 0, maximum: MAX_AMOUNT, description: 'What `per` of the quantity cost.' },
    per: { type: 'integer', minimum: 1, maximum: MAX_AMOUNT, description: 'By default 1.' },
  },
};

const ABOUT_RATES = `A rate for each of \`calls\`, \`${Object.keys(COUNT_FIELDS).join('`, `')}\` or a quantity of your own.`;
const ABOUT_TIERS =
  "The highest that a call's `input_tokens` is above prices the whole call. A rate that it lacks is the price's own.";
const ABOUT_MARKUP = 'Added to what the rates give, which an entry then keeps as `base_cost`.';

const Rates = (): PropertyDecorator =>
  Field(
    {
      schema: { type: Object, additionalProperties: { ...RATE, required: ['credits'] }, maxProperties: MAX_RATES },
      normalise: (rates) => (ratesFault(rates) ? rates : withDefaults(rates as Record<string, Partial<Rate>>)),
      description: ABOUT_RATES,
      example: { input_tokens: { credits: 300, per: 1_000_000 } },
    },
    Faultless(ratesFault),
  );

export class TierRequest {
  @Integer({ description: 'It applies to a call with more input tokens than this.', example: 200_000 })
  above_input_tokens!: number;

  @Rates() rates!: Record<string, Rate>;
}

export class PriceRequest implements CrossChecked {
  @Rates() rates!: Record<string, Rate>;

  @ListOf(TierRequest, { max: 5, optional: true, description: ABOUT_TIERS })
  tiers?: TierRequest[];

  @Percent({ max: 10_000, optional: true, description: ABOUT_MARKUP })
  markup_percent?: string;

  crossCheck(): FieldError | undefined {
    const bounds = (this.tiers ?? []).map((tier) => tier.above_input_tokens);
    if (new Set(bounds).size === bounds.length) return undefined;
    return { field: 'tiers', message: 'must each have another above_input_tokens' };
  }
}

function ratesFault(rates: unknown): string | undefined {
  if (!isRecord(rates)) return 'must be an object with a rate for each quantity';
  return pairsFault(rates, MAX_RATES, (rate, name) => {
    const { credits, per, ...others } = isRecord(rate) ? rate : {};
    if (isInteger(credits, 0) && isInteger(per ?? 1, 1) && Object.keys(others).length === 0) return undefined;
    return `must give ${JSON.stringify(name)} as {credits, per}: integers up to ${MAX_AMOUNT}, with per at least 1`;
  });
}

function withDefaults(rates: Record<string, Partial<Rate>>): object {
  return Object.fromEntries(
    Object.entries(rates).map(([name, { credits, per }]) => [name, { credits, per: per ?? 1 }]),
  );
}

const ShownRates = (): PropertyDecorator =>
  ApiProperty({
    type: Object,
    additionalProperties: { ...RATE, required: ['credits', 'per'] },
    description: ABOUT_RATES,
  });

export class Tier {
  @Property('integer', 'It applies to a call with more input tokens than this.') above_input_tokens!: number;
  @ShownRates() rates!: Record<string, Rate>;
}

export class Price {
  @Property('text', 'The name by which a command asks for it.') name!: string;
  @Property('integer', 'Counts its versions from 1.') version!: number;
  @ShownRates() rates!: Record<string, Rate>;
  @Property([Tier], ABOUT_TIERS, { nullable: true }) tiers!: readonly Tier[] | null;
  @Property('text', ABOUT_MARKUP, { nullable: true }) markup_percent!: string | null;
}

export class Quote {
  @Property('integer', 'The whole credits that it would charge now.') amount!: number;
  @Property('text', 'Its exact cost, if it gave a cost or a price.', { nullable: true }) cost!: string | null;
  @Property('flag', 'Whether it would be booked now.') allowed!: boolean;
  @Property('text', 'Why not: the `code` of the 402 or 409 that it would get.', { nullable: true })
  code!: ErrorCode | null;
}
