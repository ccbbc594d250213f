import { MAX_AMOUNT, type Rate } from '@app/domain';
import { ApiProperty } from '@nestjs/swagger';
import type { ErrorCode } from '../../../plumbing/errors/api-error';
import { Faultless, Field } from '../../../plumbing/input/field';
import { isInteger, pairsFault } from '../../../plumbing/input/fields';
import { isRecord } from '../../../plumbing/input/read';
import { Property } from '../../../plumbing/openapi/property';

const MAX_RATES = 20;

const RATE = {
  type: 'object',
  additionalProperties: false,
  properties: {
    credits: { type: 'integer', minimum: 0, maximum: MAX_AMOUNT, description: 'What `per` of the quantity cost.' },
    per: { type: 'integer', minimum: 1, maximum: MAX_AMOUNT, description: 'By default 1.' },
  },
};

const ABOUT_RATES =
  'A rate for each of `calls`, `input_tokens`, `cached_input_tokens`, `output_tokens`, `tool_call_count` or a quantity of your own.';

export class PriceRequest {
  @Field(
    {
      schema: { type: Object, additionalProperties: { ...RATE, required: ['credits'] }, maxProperties: MAX_RATES },
      normalise: (rates) => (ratesFault(rates) ? rates : withDefaults(rates as Record<string, Partial<Rate>>)),
      description: ABOUT_RATES,
      example: { input_tokens: { credits: 300, per: 1_000_000 } },
    },
    Faultless(ratesFault),
  )
  rates!: Record<string, Rate>;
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

export class Price {
  @Property('text', 'The name by which a command asks for it.') name!: string;
  @Property('integer', 'Counts its versions from 1.') version!: number;
  @ApiProperty({
    type: Object,
    additionalProperties: { ...RATE, required: ['credits', 'per'] },
    description: ABOUT_RATES,
  })
  rates!: Record<string, Rate>;
}

export class Quote {
  @Property('integer', 'The whole credits that it would charge now.') amount!: number;
  @Property('text', 'Its exact cost, if it gave a cost or a price.', { nullable: true }) cost!: string | null;
  @Property('flag', 'Whether it would be booked now.') allowed!: boolean;
  @Property('text', 'Why not: the `code` of the 402 or 409 that it would get.', { nullable: true })
  code!: ErrorCode | null;
}
