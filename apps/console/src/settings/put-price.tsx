import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Action, type Intent } from '../actions/action';
import { create, edit } from '../actions/edit';
import { Input } from '../actions/fields';
import { type Form, FormError } from '../actions/form';
import { fresh, type Price } from '../api/api';
import { differences } from '../format/terms';
import { useSession } from '../session/session';
import { PriceFields, readPricing } from './price-fields';
import { priceTerms, type PriceTerms, priceViews, type Pricing, pricingOf } from './terms';
import { WorkedCost } from './worked-cost';

type Stored = PriceTerms & { price: Price };

export function PutPrice({ price }: { price?: Price }): ReactNode {
  const { api } = useSession();
  const put = (name: string, { rates, tiers, markup_percent }: Pricing, version: number): Promise<Price> =>
    api.send.putPrice(name, { rates, tiers: tiers ?? undefined, markup_percent: markup_percent ?? undefined }, version);

  function prepare(form: Form): Intent {
    const name = price?.name ?? form.text('name');
    const wanted = readPricing(form, price);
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
        save: () => put(name, wanted, 0),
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
      save: (changes, { price: { version }, ...terms }) => put(name, pricingOf({ ...terms, ...changes }), version),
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
      <PriceFields price={price} />
      <WorkedCost read={(form) => readPricing(form, price)} />
    </Action>
  );
}
