import { entriesOf, post } from './books';
import {
  button,
  confirm,
  downloadCsv,
  expectColumn,
  expectHeadlines,
  fillIn,
  inspect,
  link,
  shows,
  type Stage,
} from './tab';

export function revenue(stage: Stage) {
  it('takes what was paid, once for each payment, and shows what the grant is worth', async () => {
    await post(stage.ledger, 'accounts', { external_id: 'payer' });
    const page = await stage.open('/revenue');
    await shows(page, 'Nothing has been paid yet');

    await stage.open('/accounts/payer', { key: null });
    const payment = { Credits: '3000', Paid: '19.99', Currency: 'jpy', 'Payment ID': 'pi_1' };
    const dialog = await fillIn(page, button(page, 'Top up'), payment);
    await button(dialog, 'Review').click();
    await shows(dialog, 'JPY has 0 decimals.');
    await dialog.getByLabel('Currency').fill('usd');
    await confirm(dialog, 'Add 3,000 credits');
    await post(stage.ledger, 'accounts/payer/consumptions', { amount: 1000 });
    await confirm(await fillIn(page, button(page, 'Top up'), { ...payment, Currency: 'USD' }), 'Add 3,000 credits');
    await shows(page, 'Nothing was added');

    await expectColumn(page, 'Grants', 'Value', ['13.32 USD']);
    expect(await entriesOf(stage.ledger, 'payer')).toMatchObject([
      { paid: { amount: 1999, currency: 'USD' }, payment_id: 'pi_1' },
      { delta: -1000 },
    ]);
  });

  it("rolls each currency forward by itself, and lists and downloads a month's accounts in it, by name", async () => {
    const { ledger } = stage;
    await post(ledger, 'accounts', { external_id: 'berlin', name: 'Berlin GmbH' });
    await post(ledger, 'accounts', { external_id: 'tokyo' });
    const pack = await post(ledger, 'accounts/berlin/topups', {
      amount: 100,
      paid: { amount: 250_000, currency: 'EUR' },
    });
    await post(ledger, 'accounts/berlin/consumptions', { amount: 10 });
    await ledger.setClock('1994-02-10T00:00:00Z');
    await post(ledger, 'accounts/berlin/adjustments', { entry_id: pack.id, reason: 'Chargeback' });
    await post(ledger, 'accounts/tokyo/topups', { amount: 100, paid: { amount: 1500, currency: 'JPY' } });

    const page = await stage.open('/revenue?currency=EUR');
    await expectHeadlines(page, ['0.00', '2,500.00', '0.00', '0.00']);
    await expectColumn(page, 'Roll-forward', 'Earned', ['250.00', '−250.00']);
    await expectColumn(page, 'Roll-forward', 'Closing', ['2,250.00', '—']);
    await page.locator('.recharts-bar-rectangle path').first().hover();
    await shows(page.locator('.reading'), '2,250.00 EUR');
    expect((await downloadCsv(page, 'Roll-forward')).rows.map((row) => Object.values(row).join())).toEqual([
      '1994-01,EUR,0.00,2500.00,250.00,0.00,0.00,0.00,2250.00',
      '1994-02,EUR,2250.00,0.00,-250.00,0.00,2500.00,0.00,0.00',
    ]);

    const closings = async (month: string) =>
      (await downloadCsv(page, `Accounts in ${month}`)).rows.map((row) => [
        row.name,
        row.external_id,
        row.currency,
        row.closing,
      ]);
    expect(await closings('Feb 1994')).toEqual([['Berlin GmbH', 'berlin', 'EUR', '0.00']]);
    await link(page, 'Jan 1994').click();
    expect(await closings('Jan 1994')).toEqual([['Berlin GmbH', 'berlin', 'EUR', '2250.00']]);
    await expectColumn(page, 'Revenue by account', 'Account', ['Berlin GmbH']);
    await expectColumn(page, 'Revenue by account', 'External ID', ['berlin']);
    await inspect(page, 'berlin');

    await page.getByLabel('Currency').selectOption('JPY');
    await expectHeadlines(page, ['1,500', '1,500', '0', '0']);
    await expectColumn(page, 'Roll-forward', 'Month', ['Feb 1994 So far']);
    await expectColumn(page, 'Revenue by account', 'Account', ['tokyo']);
  });
}
