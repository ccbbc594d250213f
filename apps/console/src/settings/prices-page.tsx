import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Price } from '../api/api';
import { historyPath } from '../audit/change-text';
import { counted, grouped } from '../format/figures';
import { rateLabel, ratesLabel } from '../format/rates';
import { percentLabel } from '../format/terms';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { type Fact, Facts, Muted, Text } from '../ui/values';
import { PutPrice } from './put-price';
import { SettingsHeader } from './settings-header';
import { lowestFirst, quantityLabel, tierLabel, tierRatesLabel } from './terms';

const MAIN = ['input_tokens', 'cached_input_tokens', 'output_tokens'];

function otherRates({ rates, tiers }: Price): ReactNode {
  const others = Object.fromEntries(Object.entries(rates).filter(([name]) => !MAIN.includes(name)));
  const text = [ratesLabel(others, quantityLabel), tiers?.length && counted(tiers.length, 'tier')]
    .filter(Boolean)
    .join(', ');
  return text && <Text of={text} />;
}

function factsOf({ rates, tiers, markup_percent }: Price): Fact[] {
  return [
    ...Object.entries(rates).map(([name, rate]): Fact => [quantityLabel(name), rateLabel(rate)]),
    ...lowestFirst(tiers).map((tier): Fact => [tierLabel(tier), <Text of={tierRatesLabel(tier)} />]),
    ['Markup', markup_percent && `${percentLabel(markup_percent)}, on top of these rates`],
  ];
}

const COLUMNS: Column<Price>[] = [
  {
    title: 'Price',
    cell: ({ name }) => (
      <strong className="clipped">
        <Text of={name} />
      </strong>
    ),
  },
  { title: 'Version', kind: 'figure', minor: true, cell: ({ version }) => grouped(version) },
  ...MAIN.map((quantity): Column<Price> => ({
    title: quantityLabel(quantity),
    kind: 'figure',
    minor: true,
    cell: ({ rates }) => (rates[quantity] ? rateLabel(rates[quantity]) : <Muted />),
  })),
  {
    title: 'Markup',
    kind: 'figure',
    minor: true,
    cell: ({ markup_percent }) => percentLabel(markup_percent) || <Muted />,
  },
  { title: 'Other rates', kind: 'prose', minor: true, cell: otherRates },
  {
    title: 'Actions',
    kind: 'actions',
    cell: (price) => (
      <>
        <Link className="button quiet" to={historyPath(price.name, 'price_set')}>
          History
        </Link>
        <PutPrice price={price} />
      </>
    ),
  },
];

export function PricesPage(): ReactNode {
  const { api } = useSession();
  return (
    <>
      <SettingsHeader />
      <Card title="Prices" note="In credits. A call that names a price is charged by its counts." tools={<PutPrice />}>
        <PagedTable
          name="prices"
          label="Prices"
          pageSize={20}
          read={(paging) => api.prices(paging)}
          rowKey={({ name }) => name}
          empty={<Empty title="No prices yet">Without a price, each caller works out its own amount.</Empty>}
          columns={COLUMNS}
          details={{
            label: ({ name }) => `Rates of ${name}`,
            content: (price) => <Facts facts={factsOf(price)} />,
          }}
        />
      </Card>
    </>
  );
}
