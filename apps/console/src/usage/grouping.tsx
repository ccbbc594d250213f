import type { Query } from '@app/client';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { FilterSelect } from '../navigation/filter-form';
import { useFilters } from '../navigation/filters';
import { useSession } from '../session/session';

const FIELDS = { model: 'Model', agent: 'Agent', price: 'Price' };
const LABEL = /^label:([a-z0-9_]{1,40})$/;

export type Grouping = keyof typeof FIELDS | `label:${string}`;

/** `model`, or a label's key. */
export function nameOf(by: Grouping): string {
  return LABEL.exec(by)?.[1] ?? by;
}

export function titleOf(by: Grouping): string {
  return LABEL.test(by) ? `Label ${nameOf(by)}` : FIELDS[by as keyof typeof FIELDS];
}

/** The filter that keeps to one group. */
export function only(by: Grouping, key: string): Query<'/v1/reports/usage'> {
  if (LABEL.test(by)) return { label: `${nameOf(by)}:${key}` };
  return { [by === 'agent' ? 'agent_id' : by]: key };
}

/** A member's key can add up its usage by time alone. */
export function useGrouping(): Grouping | undefined {
  const by = useFilters().get('group') ?? '';
  const isKnown = Object.hasOwn(FIELDS, by) || LABEL.test(by);
  return useSession().key.member_id === null && isKnown ? (by as Grouping) : undefined;
}

export function GroupingPicker({ account }: { account: string | undefined }): ReactNode {
  const chosen = useGrouping();
  const labels = useQuery(useSession().api.labels(account)).data?.data ?? [];
  const all = [...Object.keys(FIELDS), ...labels.map(({ key }) => `label:${key}`), ...(chosen ? [chosen] : [])];
  const options = Object.fromEntries(all.map((by) => [by, titleOf(by as Grouping)]));
  return <FilterSelect name="group" label="Group by" options={{ '': 'Not grouped', ...options }} />;
}
