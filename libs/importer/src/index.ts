export { applyAccounts, checkAccounts } from './accounts/apply';
export { planAccounts } from './accounts/plan';
export { applyPlan, type ApplyOptions, type Outcome } from './apply';
export { ImportError } from './import-error';
export { checkPlan } from './ledger/check-plan';
export { isAllIn } from './ledger/earlier';
export type { AccountsFileOptions, ReadOptions } from './options';
export { planImport, type Plan } from './plan';
export { counted, grouped } from './wording';
