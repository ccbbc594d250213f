import { type Ledger, startLedger } from '../support';

let ledger: Ledger;
beforeAll(async () => (ledger = await startLedger()));
afterAll(() => ledger.stop());

it('creates a key that works, lists it without its secret, and revokes it', async () => {
  const { body: account } = await ledger.api.post('/v1/accounts').send({ external_id: 'ada' }).expect(201);
  const created = await ledger.cli([
    'keys',
    'create',
    'app\x1b[2J',
    '--scope',
    'credits:read,credits:write',
    '--scope',
    'credits:consume',
    '--account',
    'ada',
  ]);
  expect(created).toMatchObject({ code: 0, stdout: expect.stringMatching(/^sk_\S+\n$/) });
  const secret = created.stdout.trim();
  const { body: key } = await ledger.as(secret).get('/v1/keys/current').expect(200);
  expect(key).toMatchObject({ account_id: account.id, scopes: ['credits:read', 'credits:write', 'credits:consume'] });

  const { stdout } = await ledger.cli(['keys', 'list']);
  expect(stdout).toContain(`${key.id}  app\ufffd[2J  credits:read,credits:write,credits:consume  ${account.id}  never`);
  expect(stdout).not.toContain(secret);

  expect(await ledger.cli(['keys', 'revoke', key.id])).toMatchObject({ code: 0 });
  await ledger.as(secret).get('/v1/keys/current').expect(401);
  expect(JSON.parse((await ledger.cli(['keys', 'list', '--json'])).stdout)).toEqual([]);
});

it.each([
  [['create', 'app', '--scope', 'everything'], 2, /scopes.*credits:read/],
  [['revoke', 'sk_0123456789'], 2, /That is a secret/],
  [['revoke', '0198c1de-5b7a-7c3e-9d41-6f2a8e0b7c55'], 1, /key/i],
])('says in one line what is wrong with keys %j', async (args, code, cause) => {
  const result = await ledger.cli(['keys', ...args]);
  expect(result).toEqual({ code, stdout: '', stderr: expect.stringMatching(/^credit-ledger: .*\n$/) });
  expect(result.stderr).toMatch(cause);
});
