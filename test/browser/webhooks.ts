import type { Page } from 'playwright-core';
import { Webhook } from 'standardwebhooks';
import { type Receiver, startReceiver } from '../support';
import { post } from './books';
import { button, expectColumn, fillIn, hurry, inspect, shows, soon, type Stage, violations } from './tab';

export function webhooks(stage: Stage) {
  let receiver: Receiver;
  beforeAll(async () => {
    receiver = await startReceiver();
    await post(stage.ledger, 'accounts', { external_id: 'hooked' });
  });
  afterEach(() => stage.ledger.sql('DELETE FROM webhooks'));
  afterAll(() => receiver.close());

  const topUp = () => post(stage.ledger, 'accounts/hooked/topups', { amount: 1 });
  const answer = (path: string, status: number) =>
    receiver.answer(path, (response) => response.writeHead(status, { 'retry-after': '3600' }).end());
  const subscribe = (path: string) =>
    post(stage.ledger, 'webhooks', { url: receiver.url + path, events: ['entry.created'] });
  const deliveriesAre = (rows: object[]) =>
    soon(async () =>
      expect(
        await stage.ledger.sql('SELECT * FROM deliveries WHERE webhook_id IN (SELECT id FROM webhooks)'),
      ).toMatchObject(rows),
    );

  async function open() {
    const page = await stage.open('/settings/webhooks');
    await hurry(page);
    return page;
  }

  async function act(page: Page, opener: string, submit: string) {
    const dialog = await fillIn(page, button(page, opener).first());
    await button(dialog, submit).click();
    await dialog.waitFor({ state: 'detached' });
  }

  it('makes one, changes its secret, shows its deliveries and deletes it', async () => {
    const url = `${receiver.url}/made`;
    const page = await open();
    const dialog = await fillIn(page, button(page, 'New webhook'), { URL: url });
    async function secretAfter(submit: string) {
      await button(dialog, submit).click();
      const secret = await dialog.getByText('whsec_').innerText();
      await button(dialog, 'Done').click();
      return secret;
    }
    await dialog.getByRole('checkbox', { name: 'entry.created' }).check();
    const first = await secretAfter('Create webhook');
    await button(page, `Deliveries to ${url}`).click();
    await button(page, 'Change secret').click();
    const second = await secretAfter('Make a new secret');

    await topUp();
    await expectColumn(page, 'Deliveries', 'Last answer', ['204']);
    const { text, headers, body } = receiver.received('/made')[0]!;
    expect(second).not.toBe(first);
    for (const secret of [first, second]) expect(new Webhook(secret).verify(text, headers as any)).toEqual(body);

    await act(page, 'Delete', 'Delete webhook');
    await shows(page, 'No webhooks yet');
  });

  it('shows failed deliveries, and sends one again and then the rest', async () => {
    answer('/down', 503);
    await subscribe('/down');
    await Promise.all([topUp(), topUp(), topUp()]);
    await deliveriesAre(Array(3).fill({ attempts: 1 }));
    await stage.ledger.sql(`UPDATE deliveries SET attempts = 15, next_attempt_at = now() WHERE status = 'pending'`);
    await deliveriesAre(Array(3).fill({ status: 'failed' }));
    answer('/down', 204);
    await topUp();

    const page = await open();
    await expectColumn(page, 'Webhooks', 'State', ['3 failed']);
    await button(page, `Deliveries to ${receiver.url}/down`).click();
    await expectColumn(page, 'Deliveries', 'Status', ['delivered', 'failed', 'failed', 'failed']);
    expect(await violations(page)).toEqual([]);
    await button(page, 'Failed').click();
    await expectColumn(page, 'Deliveries', 'Last answer', ['503', '503', '503']);

    await act(page, 'Send again', 'Send message');
    await expectColumn(page, 'Webhooks', 'State', ['2 failed']);
    await act(page, 'Resend all failed', 'Send messages');
    await shows(page, '2 messages will be sent again.');
    await shows(page, 'No failed deliveries');
    await expectColumn(page, 'Webhooks', 'State', ['Active']);
    await deliveriesAre(Array(4).fill({ status: 'delivered' }));
    expect(receiver.received('/down')).toHaveLength(3 * 3 + 1);
  });

  it('warns of a receiver that is down, with the cause, and sends what waits now or on resuming', async () => {
    answer('/out', 503);
    await subscribe('/out');
    await topUp();
    await deliveriesAre([{ attempts: 1 }]);

    const page = await open();
    await expectColumn(page, 'Webhooks', 'State', ['Failing']);
    await inspect(page, 'The receiver last answered 503.');
    await shows(page, '1 waiting, since');
    await act(page, 'Send now', 'Send messages');
    await deliveriesAre([{ status: 'pending', attempts: 2 }]);

    answer('/out', 204);
    await act(page, 'Pause', 'Pause webhook');
    await act(page, 'Resume', 'Resume webhook');
    await deliveriesAre([{ status: 'delivered', attempts: 3 }]);
    await page.reload();
    await expectColumn(page, 'Webhooks', 'State', ['Active']);
  });

  it('resumes one that a 410 has paused, and pauses it by hand', async () => {
    answer('/gone', 410);
    await subscribe('/gone');
    await topUp();
    await deliveriesAre([{ last_status: 410 }]);
    answer('/gone', 204);

    const page = await open();
    await expectColumn(page, 'Webhooks', 'State', ['Paused']);
    await act(page, 'Resume', 'Resume webhook');
    await expectColumn(page, 'Webhooks', 'State', ['Active']);
    await deliveriesAre([{ status: 'delivered', attempts: 2 }]);
    await act(page, 'Pause', 'Pause webhook');
    await expectColumn(page, 'Webhooks', 'State', ['Paused']);
  });
}
