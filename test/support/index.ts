export { CHECKOUT, type CliOptions, type CliResult, runCli, scratchDir, spawnCli } from './cli';
export { createDatabase, createRole, onEveryNode, runSql } from './database';
export { eventually } from './eventually';
export { type Ledger, type LedgerOptions, startLedger } from './ledger';
export { type Received, type Receiver, startReceiver } from './receiver';
export { type Answer, type Call, NoAnswer, send } from './send';
export { type Server, startServer, untilUpgraded } from './server';
export { setting } from './setting';
