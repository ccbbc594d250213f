import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Action, type Intent } from '../actions/action';
import { create, edit } from '../actions/edit';
import { Input } from '../actions/fields';
import { FieldError, type Form, FormError } from '../actions/form';
import { fresh, type Price } from '../api/api';
import { parseRate, type Rate, rateLabel } from '../format/rates';
import { differences } from '../format/terms';
import { useSession } from '../session/session';
import { priceTerms, type PriceTerms, priceViews, quantitiesOf, quantityLabel, ratesOf, unratedLabel } from './terms';

type Stored = PriceTerms & { price: Price };

function readRate(form: Form, field: string): Rate {
  const rate = parseRate(form.text(field));
  if (!rate) throw new FieldError(field, 'Enter a rate, such as 300 a million, 0.5 each or 7 per 60.');
  return rate;
}

/** First the quantities that have a field of their own, then those that were added in the form. */
function readRates(form: Form, listed: readonly string[]): Price['rates'] {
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
  return Object.fromEntries(rates);
}

export function PutPrice({ price }: { price?: Price }): ReactNode {
  const { api } = useSession();
  const before = new Map(Object.entries(price?.rates ?? {}));
  const listed = quantitiesOf(price);

  function prepare(form: Form): Intent {
    const name = price?.name ?? form.text('name');
    const wanted = { rates: readRates(form, listed) };
    const typed = priceTerms(wanted);
    const change = { views: priceViews(price, wanted), typed, confirm: 'Save price', message: `Saved ${name}.` };

    async function read(): Promise<Stored> {
      const latest = (await fresh(api.allPrices())).find((other) => other.name === name);
      if (!latest) throw new FormError('There is no such price.');
      return { ...priceTerms(latest), price: latest };
    }

    if (!price) {
      return create({
        ...change,
        named: ['Price', name],
        save: () => api.send.putPrice(name, wanted, 0),
        async isAsTyped() {
          const found = await read();
          return differences(priceViews(found.price, wanted), found, typed).length === 0;
        },
        taken: 'A price has this name already.',
      });
    }
    return edit<PriceTerms, Stored>({
      ...change,
      opened: priceTerms(price),
      read,
      save: (changes, { price: { name, version, tiers, markup_percent }, ...terms }) =>
        api.send.putPrice(
          name,
          {
            tiers: tiers ?? undefined,
            markup_percent: markup_percent ?? undefined,
            rates: ratesOf({ ...terms, ...changes }),
          },
          version,
        ),
      note: 'The new version applies to every call from now on. Past entries keep what they cost.',
    });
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
      subject={price?.name}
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
              hint={`If empty: ${unratedLabel(quantity).toLowerCase()}.`}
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
