import { CURRENCY_CODES } from '@app/currencies';
import { IsIn } from 'class-validator';
import { Field, type FieldOptions } from '../../plumbing/input/field';
import { Integer } from '../../plumbing/input/fields';

export function Currency(options: FieldOptions): PropertyDecorator {
  return Field(
    {
      ...options,
      schema: { type: 'string', minLength: 3, maxLength: 3 },
      normalise: (value) => typeof value === 'string' && /^[a-z]{3}$/i.test(value) && value.toUpperCase(),
    },
    IsIn(CURRENCY_CODES, { message: 'must be an ISO 4217 code, such as USD' }),
  );
}

/** What was paid, in a request and in an answer alike. */
export class Money {
  @Integer({ description: "The whole price, net of tax, in the currency's minor units.", example: 4900 })
  amount!: number;

  @Currency({ description: 'An ISO 4217 code. It comes back in upper case.', example: 'USD' })
  currency!: string;
}
