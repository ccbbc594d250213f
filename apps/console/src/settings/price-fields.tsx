import { Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Input } from '../actions/fields';
import { FieldError, type Form } from '../actions/form';
import type { Price } from '../api/api';
import { grouped } from '../format/figures';
import { parseRate, type Rate, rateLabel } from '../format/rates';
import { lowestFirst, type Pricing, quantitiesOf, quantityLabel, type Tier, TOKENS, unratedLabel } from './terms';

const MOST_TIERS = 5;
const MOST_MARKUP = 10_000;

/** The form offers a tier the rates of tokens, and keeps any other that it has. */
function quantitiesOfTier(tier: Tier | undefined): string[] {
  return [...new Set([...TOKENS, ...Object.keys(tier?.rates ?? {})])];
}

function readRate(form: Form, field: string): Rate {
  const rate = parseRate(form.text(field));
  if (!rate) throw new FieldError(field, 'Enter a rate, such as 300 a million, 0.5 each or 7 per 60.');
  return rate;
}

function readListed(form: Form, prefix: string, listed: readonly string[]): Map<string, Rate> {
  const rates = new Map<string, Rate>();
  listed.forEach((quantity, row) => {
    if (form.optionalText(`${prefix}_${row}`)) rates.set(quantity, readRate(form, `${prefix}_${row}`));
  });
  return rates;
}

/** First the quantities that have a field of their own, then those that were added in the form. */
function readRates(form: Form, listed: readonly string[]): Price['rates'] {
  const rates = readListed(form, 'rate', listed);
  for (let row = 0; form.has(`added_${row}`); row++) {
    if (!form.optionalText(`added_${row}`) && !form.optionalText(`added_rate_${row}`)) continue;
    const quantity = form.text(`added_${row}`);
    if (rates.has(quantity)) throw new FieldError(`added_${row}`, 'This quantity has a rate already.');
    rates.set(quantity, readRate(form, `added_rate_${row}`));
  }
  if (rates.size === 0) throw new FieldError('rate_0', 'Give at least one rate.');
  return Object.fromEntries(rates);
}

function readTiers(form: Form, before: readonly Tier[]): Price['tiers'] {
  const tiers: Tier[] = [];
  for (let place = 0; form.has(`tier_${place}`); place++) {
    const field = `tier_${place}`;
    const rates = readListed(form, field, quantitiesOfTier(before[place]));
    if (rates.size === 0 && !form.optionalText(field)) continue;
    const above_input_tokens = form.whole(field, 0);
    if (tiers.some((tier) => tier.above_input_tokens === above_input_tokens)) {
      throw new FieldError(field, 'Another tier starts here already.');
    }
    if (rates.size === 0) throw new FieldError(`${field}_0`, 'Give the tier at least one rate.');
    tiers.push({ above_input_tokens, rates: Object.fromEntries(rates) });
  }
  return tiers.length > 0 ? lowestFirst(tiers) : null;
}

/** `opened` is the price that the fields were filled in with. */
export function readPricing(form: Form, opened: Price | undefined): Pricing {
  return {
    rates: readRates(form, quantitiesOf(opened)),
    tiers: readTiers(form, lowestFirst(opened?.tiers)),
    markup_percent: form.optionalPercent('markup_percent', MOST_MARKUP) ?? null,
  };
}

export function PriceFields({ price }: { price?: Price }): ReactNode {
  const tiers = lowestFirst(price?.tiers);
  const [added, setAdded] = useState(0);
  const [tierCount, setTierCount] = useState(tiers.length);
  const hintOf = (quantity: string): string => `If empty: ${unratedLabel(quantity).toLowerCase()}.`;
  return (
    <>
      <p className="hint">Rates are in credits: 300 a million, 2.5 a thousand, 1 each or 7 per 60.</p>
      <div className="field-pair">
        <RateFields prefix="rate" listed={quantitiesOf(price)} rates={price?.rates} hintOf={hintOf} />
        <Input
          name="markup_percent"
          label="Markup"
          optional
          inputMode="decimal"
          defaultValue={price?.markup_percent ?? ''}
          hint="A percent on top of the rates."
        />
      </div>
      {Array.from({ length: added }, (_, row) => (
        <div key={row} className="field-pair">
          <Input name={`added_${row}`} label="Quantity" maxLength={255} autoFocus hint="Its key in quantities." />
          <Input name={`added_rate_${row}`} label="Rate" />
        </div>
      ))}
      {Array.from({ length: tierCount }, (_, place) => (
        <TierFields key={place} place={place} tier={tiers[place]} />
      ))}
      <div className="tools">
        <button type="button" className="button" onClick={() => setAdded(added + 1)}>
          <Plus />
          Add a quantity
        </button>
        {tierCount < MOST_TIERS && (
          <button type="button" className="button" onClick={() => setTierCount(tierCount + 1)}>
            <Plus />
            Add a tier
          </button>
        )}
      </div>
    </>
  );
}

function TierFields({ place, tier }: { place: number; tier?: Tier }): ReactNode {
  return (
    <fieldset className="field-group">
      <legend>Tier {place + 1}</legend>
      <p className="hint">
        It prices the whole of a longer call. An empty rate is the price's own. Empty every box to remove the tier.
      </p>
      <div className="field-pair">
        <Input
          name={`tier_${place}`}
          label="Above input tokens"
          inputMode="numeric"
          autoFocus={!tier}
          defaultValue={tier && grouped(tier.above_input_tokens)}
        />
        <RateFields prefix={`tier_${place}`} listed={quantitiesOfTier(tier)} rates={tier?.rates} />
      </div>
    </fieldset>
  );
}

interface RateFieldsProps {
  prefix: string;
  listed: readonly string[];
  rates: Price['rates'] | undefined;
  hintOf?: (quantity: string) => string;
}

function RateFields({ prefix, listed, rates, hintOf }: RateFieldsProps): ReactNode {
  const before = new Map(Object.entries(rates ?? {}));
  return listed.map((quantity, row) => {
    const rate = before.get(quantity);
    return (
      <Input
        key={quantity}
        name={`${prefix}_${row}`}
        label={quantityLabel(quantity)}
        defaultValue={rate && rateLabel(rate)}
        hint={hintOf?.(quantity)}
      />
    );
  });
}
