import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Input } from '../actions/fields';
import { FieldError, Form } from '../actions/form';
import { grouped, groupedDecimal, parseWhole } from '../format/figures';
import { rateLabel } from '../format/rates';
import { percentLabel } from '../format/terms';
import { type Fact, Facts } from '../ui/values';
import { callCost } from './call-cost';
import { type Pricing, quantitiesOf, quantityLabel } from './terms';

const EXAMPLE = new Map([
  ['input_tokens', '10,000'],
  ['output_tokens', '1,000'],
]);

/** Those that have a rate somewhere in the price. A call is always one of `calls`. */
function ratedIn(price: Pricing): string[] {
  const all = [price, ...(price.tiers ?? [])];
  const rated = (quantity: string): boolean => all.some(({ rates }) => Object.hasOwn(rates, quantity));
  return quantitiesOf(...all).filter((quantity) => quantity !== 'calls' && rated(quantity));
}

/** What an example call would cost, at the price that its form holds. It follows every keystroke. */
export function WorkedCost({ read }: { read: (form: Form) => Pricing }): ReactNode {
  const group = useRef<HTMLFieldSetElement>(null);
  // The boxes stay while a rate is half typed, so that the form does not jump.
  const [{ price, quantities }, setTyped] = useState<{ price?: Pricing; quantities: string[] }>({ quantities: [] });
  const [example, setExample] = useState(EXAMPLE);

  useEffect(() => {
    const form = group.current?.form;
    if (!form) return undefined;
    const follow = (): void => {
      try {
        const price = read(new Form(new FormData(form)));
        setTyped({ price, quantities: ratedIn(price) });
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
        setTyped(({ quantities }) => ({ quantities }));
      }
    };
    follow();
    form.addEventListener('input', follow);
    return () => form.removeEventListener('input', follow);
  }, [read]);

  const counts = quantities.map((quantity) => [quantity, example.get(quantity) ?? ''] as const);
  return (
    <fieldset className="field-group" ref={group}>
      <legend>What a call would cost</legend>
      <div className="field-pair">
        {counts.map(([quantity, count], row) => (
          <Input
            key={quantity}
            name={`example_${row}`}
            label={`With ${quantityLabel(quantity).toLowerCase()}`}
            inputMode="numeric"
            placeholder="0"
            defaultValue={count}
            onChange={({ target }) => setExample(new Map(example).set(quantity, target.value))}
          />
        ))}
      </div>
      <div role="status">
        {price ? (
          <Working price={price} typed={counts} />
        ) : (
          <p className="hint">It shows once the rates can be read.</p>
        )}
      </div>
    </fieldset>
  );
}

function Working({ price, typed }: { price: Pricing; typed: (readonly [string, string])[] }): ReactNode {
  const counts = new Map<string, bigint>();
  for (const [quantity, text] of typed) {
    const count = parseWhole(text.trim() || '0');
    if (count === undefined) return <p className="hint">Give each count as a whole number.</p>;
    counts.set(quantity, count);
  }

  const worked = callCost(price, counts);
  if ('because' in worked) {
    const why = worked.because === 'unpriced' ? 'have no rate' : 'are fewer than the cache counts that they include';
    return (
      <p className="hint">
        The ledger would refuse this call: its {quantityLabel(worked.quantity).toLowerCase()} {why}.
      </p>
    );
  }
  const { lines, tier, base_cost, cost } = worked;
  const markup = price.markup_percent;
  return (
    <Facts
      facts={[
        ['Tier', tier !== undefined && `Above ${grouped(tier)} input tokens`],
        ...lines.map(({ quantity, count, rate }): Fact => [
          quantityLabel(quantity),
          `${grouped(count)} at ${rateLabel(rate)}`,
        ]),
        ['Markup', markup && `${percentLabel(markup)} on ${groupedDecimal(base_cost)}`],
        ['Cost in credits', <strong>{groupedDecimal(cost)}</strong>],
      ]}
    />
  );
}
