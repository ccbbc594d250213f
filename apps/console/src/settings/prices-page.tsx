import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Price } from '../api/api';
import { historyPath } from '../audit/change-text';
import { grouped } from '../format/figures';
import { rateLabel, ratesLabel } from '../format/rates';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Facts, Muted, Text } from '../ui/values';
import { PutPrice } from './put-price';
import { SettingsHeader } from './settings-header';
import { quantityLabel } from './terms';

const TOKENS = ['input_tokens', 'cached_input_tokens', 'output_tokens'];

function otherRates({ rates }: Price): ReactNode {
  const others = ratesLabel(Object.fromEntries(Object.entries(rates).filter(([name]) => !TOKENS.includes(name))));
  return others && <Text of={others} />;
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
  ...TOKENS.map((quantity): Column<Price> => ({
    title: quantityLabel(quantity),
    kind: 'figure',
    minor: true,
    cell: ({ rates }) => (rates[quantity] ? rateLabel(rates[quantity]) : <Muted />),
  })),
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
            content: ({ rates }) => (
              <Facts facts={Object.entries(rates).map(([name, rate]) => [quantityLabel(name), rateLabel(rate)])} />
            ),
          }}
        />
      </Card>
    </>
  );
}
