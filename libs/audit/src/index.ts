export { ReadModelFault } from './database/compare';
export { rebuild, type Rebuilt } from './database/rebuild';
export { type Stage, verifyDatabase } from './database/verify-database';
export { Fault, NotUnderstood } from './fault';
export { verifyFile } from './file/verify-file';
export { EVENT_TYPES } from './journal/check-event';
export { parseCheckpoint, type Verified } from './journal/journal-check';
