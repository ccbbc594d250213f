import { availableParallelism } from 'node:os';

/** Up to this many events, a second thread takes longer to start than it saves. */
export const threadFrom = availableParallelism() > 1 ? 20_000 : Infinity;
