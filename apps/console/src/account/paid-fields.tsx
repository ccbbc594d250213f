import type { ReactNode } from 'react';
import { Input } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import type { Paid } from '../api/api';
import { counted, MAX_AMOUNT } from '../format/figures';
import { decimalsOf, majorUnits, moneyLabel, parseMinorUnits } from '../format/money';

export function PaidFields({ label, current }: { label: string; current?: Paid | null }): ReactNode {
  return (
    <div className="field-pair">
      <Input
        name="paid"
        label={label}
        optional
        inputMode="decimal"
        defaultValue={current ? majorUnits(current) : ''}
        hint="Net of tax, such as 49.00."
      />
      <Input name="currency" label="Currency" maxLength={3} defaultValue={current?.currency} hint="Such as USD." />
    </div>
  );
}

export function readPaid(form: Form): Paid | undefined {
  const typed = form.optionalText('paid');
  if (typed === undefined) return undefined;
  const currency = form.text('currency').toUpperCase();
  const decimals = decimalsOf(currency);
  if (decimals === undefined) throw new FieldError('currency', 'Enter an ISO 4217 code, such as USD.');

  const amount = parseMinorUnits(typed, decimals);
  if (amount === undefined) {
    const example = majorUnits({ amount: 4900, currency });
    throw new FieldError(
      'paid',
      `Enter an amount such as ${example}. ${currency} has ${counted(decimals, 'decimal')}.`,
    );
  }
  if (amount > MAX_AMOUNT) {
    throw new FieldError('paid', `Enter at most ${moneyLabel({ amount: MAX_AMOUNT, currency })}.`);
  }
  return { amount: Number(amount), currency };
}
