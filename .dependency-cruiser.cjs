const TESTS = '\\.spec\\.tsx?$|/testing/';

/** The libraries that each library may import. Apps may import any. */
const LAYERS = {
  domain: [],
  settings: [],
  client: [],
  currencies: [],
  ai: ['client'],
  database: ['settings'],
  journal: ['domain', 'database'],
  projections: ['domain', 'database', 'journal'],
  ledger: ['domain', 'database', 'journal', 'projections', 'settings'],
  keys: ['database', 'journal'],
  importer: ['domain', 'currencies', 'client'],
  audit: ['domain', 'currencies', 'database', 'journal', 'projections', 'client', 'settings'],
  stripe: ['client'],
  webhooks: ['domain', 'database', 'journal', 'ledger', 'settings'],
};

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from: { pathNot: TESTS, ...from }, to });

module.exports = {
  forbidden: [
    rule('no-cycles', 'Imports go one way, those of types too.', {}, { circular: true }),
    rule('resolvable', 'Every import must exist.', {}, { couldNotResolve: true }),
    rule('libs-below-apps', 'A library knows nothing of an app.', { path: '^(libs|migrations)/' }, { path: '^apps/' }),
    rule('server-below-cli', 'The CLI starts the server.', { path: '^apps/server/' }, { path: '^apps/(?!server/)' }),
    rule(
      'plumbing-below-routes',
      'The plumbing knows none of the routes that it carries.',
      { path: '^apps/server/src/plumbing/' },
      { path: '^apps/server/', pathNot: '^apps/server/src/plumbing/' },
    ),
    rule(
      'apis-apart',
      'An API stands on the plumbing, not on another API. Roughy and agent.net.ai share credits/, their prefix.',
      { path: '^(apps/server/src/(?:apis/[^/]+|operations))/' },
      { path: '^apps/server/', pathNot: ['^$1/', '^apps/server/src/(plumbing|apis/credits)/'] },
    ),
    ...Object.entries(LAYERS).map(([library, below]) =>
      rule(
        `layer-${library}`,
        `libs/${library} may import ${below.join(', ') || 'no other library'}.`,
        { path: `^libs/${library}/` },
        { path: '^libs/', pathNot: `^libs/(${[library, ...below].join('|')})/` },
      ),
    ),
    rule(
      'pure-domain',
      'The rules use nothing of Node, and no package but a sorted map.',
      { path: '^libs/domain/' },
      { pathNot: ['^libs/domain/', '^node_modules/sorted-btree/'] },
    ),
    rule(
      'only-fetch',
      'What runs in other programs uses no package and nothing of Node.',
      { path: '^libs/(client|ai)/src/' },
      { pathNot: '^libs/' },
    ),
    rule(
      'audit-apart-from-the-rules',
      "The audit states the rules afresh, to catch the ledger's own bugs. It takes only types from the ledger.",
      { path: '^libs/audit/src/rules/' },
      { path: '^libs/(?!audit/)', dependencyTypesNot: ['type-only'] },
    ),
    rule(
      'stripe-for-types',
      "Stripe's library is an optional peer, so only its types are imported.",
      {},
      { path: '^node_modules/stripe/', dependencyTypesNot: ['type-only'] },
    ),
    rule('no-payment-provider', 'The ledger knows no payment provider.', { path: '^apps/' }, { path: '^libs/stripe/' }),
    rule(
      'console-uses-the-api',
      'The console reaches the ledger through the typed client alone.',
      { path: '^apps/console/' },
      { path: '^(apps|libs|migrations)/', pathNot: '^(apps/console|libs/client|libs/currencies)/' },
    ),
    rule(
      'through-the-index',
      'A library is imported by its name, not by one of its files.',
      { path: '^((?:apps|libs)/[^/]+)/' },
      { path: '^libs/', pathNot: ['^$1/', '^libs/[^/]+/src/index\\.ts$'] },
    ),
    rule(
      'no-dynamic-alias',
      'The build resolves @app/ in static imports only. Load a local file that has the import.',
      { path: '^((?:apps|libs)/[^/]+)/' },
      { dynamic: true, path: '^(apps|libs)/', pathNot: '^$1/' },
    ),
    rule('no-test-code', 'The product does not import its tests.', {}, { path: `^test/|^(apps|libs)/.*(${TESTS})` }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'import', 'node', 'default'] },
  },
};
