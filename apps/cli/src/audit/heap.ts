import { setFlagsFromString } from 'node:v8';

/** Left alone, V8 lets garbage pile up to several times what is in use, which with many accounts is a lot. */
export function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=30');
}
