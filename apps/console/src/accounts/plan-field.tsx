import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Input, Select } from '../actions/fields';
import { grouped } from '../format/figures';
import { useSession } from '../session/session';

export function PlanField({ current }: { current?: string | null }): ReactNode {
  const { api, may } = useSession();
  const plans = useQuery({ ...api.allPlans(), enabled: may('admin') });
  const field = { name: 'plan', label: 'Plan', defaultValue: current ?? '' };
  // Only an admin may list the plans.
  if (!may('admin') || plans.isError) return <Input {...field} hint="The plan's code. Leave it empty for no plan." />;

  const options = {
    '': 'No plan',
    ...(current && { [current]: current }),
    ...Object.fromEntries(
      (plans.data ?? []).map(({ code, name, monthly_credits }) => [
        code,
        `${name ?? code} · ${grouped(monthly_credits)} a month`,
      ]),
    ),
  };
  return <Select {...field} options={options} />;
}
