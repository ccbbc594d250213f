// Preloaded into today's server, so that an upgrade has all three steps whatever the real migrations declare.
const { migrations } = require('../../../dist/migrations');

migrations.push({
  name: 'Extra1890000000000',
  indexes: [{ name: 'events_by_model', on: `events (account_id, (details ->> 'model'))` }],
  blocking: ['ALTER TABLE holds ADD extra text'],
  fills: ['extra'],
});

// Only now, because loading this also counts the migrations.
const { FILLS } = require('../../../dist/libs/projections/src/fills/list');
FILLS.push({ name: 'extra', inserts: () => [] });
