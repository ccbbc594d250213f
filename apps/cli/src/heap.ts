import { setFlagsFromString } from 'node:v8';

/**
 * On a large machine V8 lets the heap grow fourfold before it collects. It also takes what lives through a commit or a
 * chunk of events for long-lived, and then allocates all later ones where only a full collection frees them. Its
 * helper threads for young objects cost more processor time than they save.
 */
export function keepHeapSmall(work: 'serving' | 'auditing'): void {
  setFlagsFromString(`--heap-growing-percent=${work === 'serving' ? 50 : 30}`);
  setFlagsFromString('--no-allocation-site-pretenuring');
  setFlagsFromString('--no-parallel-scavenge');
}
