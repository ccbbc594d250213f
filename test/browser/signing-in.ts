import type { Page } from 'playwright-core';
import { post } from './books';
import {
  button,
  card,
  expectColumn,
  expectHeadlines,
  link,
  settled,
  shows,
  signIn,
  type Stage,
  violations,
} from './tab';

export function signingIn(stage: Stage) {
  const createKey = (scopes: string[], account?: string) =>
    post(stage.ledger, 'keys', { name: scopes.join(), scopes, account });
  const sections = (page: Page) => page.getByRole('navigation', { name: 'Main' }).getByRole('link').allTextContents();
  const actions = (page: Page) => page.locator('[aria-haspopup=dialog]').allTextContents();

  it('refuses a wrong key, and keeps a right one for the tab alone until it signs out', async () => {
    const page = await stage.open('/accounts?q=ada', { key: 'sk_wrong' });
    await shows(page, 'This key is unknown, revoked or expired.');
    expect(await page.getByLabel('API key').getAttribute('type')).toBe('password');
    expect(await violations(page)).toEqual([]);

    await signIn(page, ` ${stage.ledger.adminKey} `);
    await expectColumn(page, 'Accounts', 'Account', ['Ada']);
    await page.reload();
    await expectColumn(page, 'Accounts', 'Account', ['Ada']);
    expect(await page.context().storageState()).toEqual({ cookies: [], origins: [] });

    await button(page, 'Sign out').click();
    await page.getByLabel('API key').waitFor();
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
  });

  it('offers an auditor everything to read and nothing to change, until the key is revoked', async () => {
    const { id, secret } = await createKey(['audit']);
    const page = await stage.open('/accounts/acme', { key: secret });
    await expectColumn(page, 'Members', 'Member', ['Ada']);
    await settled(page);
    expect(await sections(page)).toEqual(['Overview', 'Accounts', 'Revenue', 'Audit']);
    expect(await actions(page)).toEqual([]);

    await page.goto(`${stage.ledger.url}/console/settings/keys`);
    await shows(page, 'This page needs a key with the scope admin');

    await stage.ledger.api.delete(`/v1/keys/${id}`).expect(204);
    await link(page, 'Accounts').click();
    await shows(page, 'Your key was revoked or has expired.');
  });

  it('takes a bound key to its own account, and asks for nothing that it would be refused', async () => {
    const { secret } = await createKey(['credits:read', 'credits:write'], 'acme');
    const page = await stage.open('', { key: null });
    const refused: string[] = [];
    page.on('response', (response) => response.status() >= 400 && refused.push(response.url()));
    await signIn(page, secret);

    await expectHeadlines(page, ['7,000', '0', '7,000', '3,000']);
    await settled(page);
    expect(await sections(page)).toEqual(['Account']);
    expect(await actions(page)).toEqual(['Change']);
    expect(refused).toEqual([]);
  });

  it("shows whoever signs in next their own page, and never the last person's", async () => {
    const [ada, acme] = [await createKey(['credits:read'], 'ada'), await createKey(['credits:read'], 'acme')];
    const page = await stage.open('/accounts/ada', { key: ada.secret });
    await button(page, 'Today').click();
    await button(page, 'Sign out').click();
    await signIn(page, acme.secret);
    await page.getByRole('heading', { name: 'Acme' }).waitFor();
    expect(page.url()).toBe(`${stage.ledger.url}/console/accounts/${acme.account_id}`);

    const refused = page.waitForResponse('**/v1/accounts/ada');
    await page.goBack();
    await refused;
    await page.getByRole('heading', { name: 'Acme' }).waitFor();
  });

  it('lets a key that may issue but not read open an account by its id', async () => {
    const page = await stage.open('', { key: (await createKey(['credits:issue'])).secret });
    await card(page, 'Open an account').getByRole('textbox').fill('ada');
    await page.keyboard.press('Enter');
    await shows(page, 'This key may not read accounts');
    expect(await actions(page)).toEqual(['Set an allowance', 'Change status', 'Change plan', 'Adjust', 'Top up']);
  });
}
