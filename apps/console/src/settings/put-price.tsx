import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Action, type Intent } from '../actions/action';
import { Input } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import type { Price } from '../api/api';
import { parseRate, type Rate, rateLabel } from '../format/rates';
import { useSession } from '../session/session';
import { type Fact, Muted, Text } from '../ui/values';

type Rates = ReadonlyMap<string, Rate>;

/** The quantities that the ledger counts itself, and what it does when one has no rate. */
const COUNTED = new Map([
  ['input_tokens', { label: 'Input tokens', unrated: 'Refused' }],
  ['cached_input_tokens', { label: 'Cached tokens', unrated: 'As input tokens' }],
  ['output_tokens', { label: 'Output tokens', unrated: 'Refused' }],
  ['tool_call_count', { label: 'Tool calls', unrated: 'Free' }],
  ['calls', { label: 'Calls', unrated: 'Free' }],
]);

export function quantityLabel(quantity: string): string {
  return COUNTED.get(quantity)?.label ?? quantity;
}

function unrated(quantity: string): string {
  return COUNTED.get(quantity)?.unrated ?? 'Refused';
}

function readRate(form: Form, field: string): Rate {
  const rate = parseRate(form.text(field));
  if (!rate) throw new FieldError(field, 'Enter a rate, such as 300 a million, 0.5 each or 7 per 60.');
  return rate;
}

/** First the quantities that have a field of their own, then those that were added in the form. */
function readRates(form: Form, listed: readonly string[]): Rates {
  const rates = new Map<string, Rate>();
  listed.forEach((quantity, row) => {
    if (form.optionalText(`rate_${row}`)) rates.set(quantity, readRate(form, `rate_${row}`));
  });
  for (let row = 0; form.has(`added_${row}`); row++) {
    if (!form.optionalText(`added_${row}`) && !form.optionalText(`added_rate_${row}`)) continue;
    const quantity = form.text(`added_${row}`);
    if (rates.has(quantity)) throw new FieldError(`added_${row}`, 'This quantity has a rate already.');
    rates.set(quantity, readRate(form, `added_rate_${row}`));
  }
  if (rates.size === 0) throw new FieldError('rate_0', 'Give at least one rate.');
  return rates;
}

function compared(before: Rates, after: Rates): Fact[] {
  return [...new Set([...COUNTED.keys(), ...before.keys(), ...after.keys()])].map((quantity) => {
    const [was, is] = [before, after].map((rates) => {
      const rate = rates.get(quantity);
      return rate ? rateLabel(rate) : unrated(quantity);
    });
    const changed = (
      <>
        <strong>{is}</strong> {before.size > 0 && <Muted>(was {was?.toLowerCase()})</Muted>}
      </>
    );
    return [quantityLabel(quantity), was === is ? is : changed];
  });
}

export function PutPrice({ price }: { price?: Price }): ReactNode {
  const { api } = useSession();
  const before: Rates = new Map(Object.entries(price?.rates ?? {}));
  const listed = [...new Set([...COUNTED.keys(), ...before.keys()])];

  function prepare(form: Form): Intent {
    const name = price?.name ?? form.text('name');
    const rates = readRates(form, listed);
    return {
      review: {
        facts: [['Price', <Text of={name} />], ...compared(before, rates)],
        note: price && 'The new version applies to every call from now on. Past entries keep what they cost.',
        confirm: 'Save price',
      },
      async send() {
        // The route would add a version to a price of the same name without a word.
        const others = price ? [] : await api.allPrices().queryFn({});
        if (others.some((other) => other.name === name)) throw new FieldError('name', 'A price has this name already.');
        const { version } = await api.putPrice(name, { rates: Object.fromEntries(rates) });
        return { message: `Saved version ${version} of ${name}.` };
      },
    };
  }

  return (
    <Action
      look={price ? 'quiet' : 'primary'}
      label={
        price ? (
          'Edit'
        ) : (
          <>
            <Plus />
            New price
          </>
        )
      }
      title={price ? 'Edit price' : 'New price'}
      prepare={prepare}
    >
      {!price && <Input name="name" label="Name" maxLength={255} hint="How a call names it. It cannot be changed." />}
      <p className="hint">Rates are in credits: 300 a million, 2.5 a thousand, 1 each or 7 per 60.</p>
      <div className="field-pair">
        {listed.map((quantity, row) => {
          const rate = before.get(quantity);
          return (
            <Input
              key={quantity}
              name={`rate_${row}`}
              label={quantityLabel(quantity)}
              defaultValue={rate && rateLabel(rate)}
              hint={`If empty: ${unrated(quantity).toLowerCase()}.`}
            />
          );
        })}
      </div>
      <AddedQuantities />
    </Action>
  );
}

function AddedQuantities(): ReactNode {
  const [count, setCount] = useState(0);
  return (
    <>
      {Array.from({ length: count }, (_, row) => (
        <div key={row} className="field-pair">
          <Input name={`added_${row}`} label="Quantity" maxLength={255} autoFocus hint="Its key in quantities." />
          <Input name={`added_rate_${row}`} label="Rate" />
        </div>
      ))}
      <div className="tools">
        <button type="button" className="button" onClick={() => setCount(count + 1)}>
          <Plus />
          Add a quantity
        </button>
      </div>
    </>
  );
}
