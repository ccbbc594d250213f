import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** Left alone, V8 lets garbage pile up to several times what is in use, which with many accounts is a lot. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
}

/** Up to this many events, a second thread takes longer to start than it saves. */
export const threadFrom = availableParallelism() > 1 ? 20_000 : Infinity;
