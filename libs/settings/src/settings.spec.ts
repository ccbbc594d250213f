import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { announceServer, ensureAdminKey, readSettings, resolveEndpoint, UserError } from '.';

describe('settings', () => {
  it('has a default for everything, and takes an empty variable as unset', () => {
    expect(readSettings({ PORT: '', LEDGER_ADMIN_KEY: '' })).toMatchObject({
      port: 3000,
      host: '127.0.0.1',
      databaseUrl: undefined,
      dataDir: resolve('.credit-ledger'),
      adminKey: undefined,
      sandbox: false,
      webhookAllowPrivate: false,
      logLevel: 'info',
    });
  });

  it.each([
    ['PORT', '65536'],
    ['PORT', '80a'],
    ['HOST', 'http://localhost'],
    ['LEDGER_SANDBOX', 'yes'],
    ['LOG_LEVEL', 'loud'],
    ['LEDGER_CORS_ORIGINS', '*'],
    ['LEDGER_CORS_ORIGINS', 'https://a.example, https://b.example/app'],
    ['DATABASE_MAX_CONNECTIONS', '4'],
    ['DATABASE_MAX_CONNECTIONS', 'ten'],
    ['LEDGER_URL', 'localhost:3000'],
    ['DATABASE_READ_URL', 'postgres://localhost/ledger'],
  ])('names %s when it is %j', (name, value) => {
    expect(() => readSettings({ [name]: value })).toThrow(UserError);
    expect(() => readSettings({ [name]: value })).toThrow(name);
  });

  it.each([
    ['DATABASE_URL', 'mysql://me:hunter2@localhost/ledger'],
    ['LEDGER_ADMIN_KEY', 'hunter2'],
    ['LEDGER_API_KEY', 'hunter2 hunter2'],
  ])('refuses a bad %s without repeating it', (name, value) => {
    expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name}(?!.*hunter2)`));
  });
});

describe('the data folder', () => {
  let parent: string;
  beforeEach(() => (parent = mkdtempSync(join(tmpdir(), 'credit-ledger-settings-'))));
  afterEach(() => rmSync(parent, { recursive: true }));
  const settings = (env = {}) => readSettings({ LEDGER_DATA_DIR: join(parent, 'data'), ...env });

  it('gets one admin key, which only its owner can read', () => {
    const key = ensureAdminKey(settings());

    expect(key.secret).toMatch(/^sk_\w{48}$/);
    expect(statSync(key.file!).mode & 0o777).toBe(0o600);
    expect(ensureAdminKey(settings())).toEqual(key);
  });

  it('leads commands to the running server, with its admin key', async () => {
    const { secret } = ensureAdminKey(settings());
    const withdraw = await announceServer(settings(), 'http://127.0.0.1:4567');

    expect(resolveEndpoint(settings())).toEqual({ url: 'http://127.0.0.1:4567', apiKey: secret });
    expect(resolveEndpoint(settings({ PORT: '81', HOST: '::' })).url).toBe('http://[::1]:81');
    withdraw();
    expect(resolveEndpoint(settings()).url).toBe('http://127.0.0.1:3000');
  });

  it("does not take back an address that has become another server's", async () => {
    ensureAdminKey(settings());
    const withdraw = await announceServer(settings(), 'http://127.0.0.1:4567');
    const file = join(settings().dataDir, 'server-url');
    writeFileSync(file, 'http://127.0.0.1:4568\n');

    withdraw();
    expect(readFileSync(file, 'utf8')).toBe('http://127.0.0.1:4568\n');
  });

  it('does not offer its generated key to another machine', () => {
    ensureAdminKey(settings());

    expect(() => resolveEndpoint(settings({ LEDGER_URL: 'https://ledger.example' }))).toThrow('set LEDGER_API_KEY');
  });
});
