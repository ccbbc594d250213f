export { applyPlan, type ApplyOptions, type Outcome } from './apply';
export { ImportError, printable } from './import-error';
export type { DateOrder, DecimalMark, ReadOptions } from './options';
export { planImport, type Plan } from './plan';
