import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Action, type Intent } from '../actions/action';
import { create, edit } from '../actions/edit';
import { Checkbox, Input, OnlyFor } from '../actions/fields';
import { FieldError, type Form, FormError } from '../actions/form';
import { fresh, type Plan } from '../api/api';
import { historyPath } from '../audit/change-text';
import { grouped } from '../format/figures';
import { differences, restrictionLabel } from '../format/terms';
import { PagedTable } from '../navigation/paged-table';
import { useSession } from '../session/session';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import type { Column } from '../ui/table';
import { Badge, Muted, Text } from '../ui/values';
import { SettingsHeader } from './settings-header';
import { PLAN_TERMS, type PlanTerms } from './terms';

function minorFigure(title: string, field: 'weekly_credits' | 'daily_credits' | 'rollover_limit'): Column<Plan> {
  return { title, kind: 'figure', minor: true, cell: (plan) => (plan[field] ? grouped(plan[field]) : <Muted />) };
}

export function PlansPage(): ReactNode {
  const { api } = useSession();
  return (
    <>
      <SettingsHeader />
      <Card
        title="Plans"
        note="A plan refills its accounts at the start of each period, week or day"
        tools={<PutPlan />}
      >
        <PagedTable
          name="plans"
          label="Plans"
          pageSize={20}
          read={(paging) => api.plans(paging)}
          rowKey={({ code }) => code}
          empty={<Empty title="No plans yet">Without a plan, an account lives on its top-ups.</Empty>}
          columns={[
            {
              title: 'Plan',
              kind: 'main',
              cell: ({ code, name, only_for }) => (
                <>
                  <strong>
                    <Text of={name ?? code} />
                  </strong>
                  {only_for && (
                    <p className="hint">
                      <Text of={restrictionLabel(only_for)} />
                    </p>
                  )}
                </>
              ),
            },
            {
              title: 'Code',
              minor: true,
              cell: ({ code }) => (
                <span className="clipped">
                  <code>
                    <Text of={code} />
                  </code>
                </span>
              ),
            },
            {
              title: 'Tier',
              minor: true,
              cell: ({ is_pro }) => (is_pro ? <Badge tone="accent">Pro</Badge> : <Muted />),
            },
            { title: 'Monthly credits', kind: 'figure', cell: ({ monthly_credits }) => grouped(monthly_credits) },
            minorFigure('Weekly', 'weekly_credits'),
            minorFigure('Daily', 'daily_credits'),
            minorFigure('Rollover limit', 'rollover_limit'),
            {
              title: 'Actions',
              kind: 'actions',
              cell: (plan) => (
                <>
                  <Link className="button quiet" to={historyPath(plan.code, 'plan_set')}>
                    History
                  </Link>
                  <PutPlan plan={plan} />
                </>
              ),
            },
          ]}
        />
      </Card>
    </>
  );
}

const ALLOTMENTS = ['monthly_credits', 'weekly_credits', 'daily_credits'] as const;

function readAllotments(form: Form): Pick<PlanTerms, (typeof ALLOTMENTS)[number]> {
  if (!ALLOTMENTS.some((field) => form.optionalText(field))) {
    throw new FieldError('monthly_credits', 'Give monthly, weekly or daily credits.');
  }
  return {
    monthly_credits: form.optionalWhole('monthly_credits', 0) ?? 0,
    weekly_credits: form.optionalWhole('weekly_credits', 0) ?? 0,
    daily_credits: form.optionalWhole('daily_credits', 0) ?? 0,
  };
}

function PutPlan({ plan }: { plan?: Plan }): ReactNode {
  const { api } = useSession();

  function prepare(form: Form): Intent {
    const code = plan?.code ?? form.text('code');
    const typed: PlanTerms = {
      name: form.optionalText('name') ?? null,
      ...readAllotments(form),
      only_for: form.optionalNames('only_for') ?? null,
      rollover_limit: form.optionalWhole('rollover_limit', 0) ?? 0,
      is_pro: form.checked('is_pro'),
    };
    const change = { views: PLAN_TERMS, typed, confirm: 'Save plan', message: `Saved ${typed.name ?? code}.` };
    const put = (code: string, terms: PlanTerms, version: number): Promise<Plan> =>
      api.send.putPlan(
        code,
        { ...terms, name: terms.name ?? undefined, only_for: terms.only_for ?? undefined },
        version,
      );

    async function read(): Promise<Plan> {
      const latest = (await fresh(api.allPlans())).find((other) => other.code === code);
      if (!latest) throw new FormError('There is no such plan.');
      return latest;
    }

    if (!plan) {
      return create({
        ...change,
        named: ['Code', code],
        save: () => put(code, typed, 0),
        isAsTyped: async () => differences<PlanTerms>(PLAN_TERMS, await read(), typed).length === 0,
        taken: 'A plan has this code already.',
      });
    }
    return edit<PlanTerms, Plan>({
      ...change,
      opened: plan,
      read,
      save: (changes, { code, version, ...latest }) => put(code, { ...latest, ...changes }, version),
      note: 'This applies to every account on the plan, from its next period.',
    });
  }

  return (
    <Action
      look={plan ? 'quiet' : 'primary'}
      label={
        plan ? (
          'Edit'
        ) : (
          <>
            <Plus />
            New plan
          </>
        )
      }
      title={plan ? 'Edit plan' : 'New plan'}
      subject={plan?.name ?? plan?.code}
      prepare={prepare}
    >
      {!plan && (
        <Input name="code" label="Code" maxLength={255} hint="How the API names the plan. It cannot be changed." />
      )}
      <Input name="name" label="Name" optional maxLength={255} defaultValue={plan?.name ?? ''} />
      <Input name="monthly_credits" label="Monthly credits" inputMode="numeric" defaultValue={plan?.monthly_credits} />
      <div className="field-pair">
        <Input
          name="weekly_credits"
          label="Weekly credits"
          optional
          inputMode="numeric"
          defaultValue={plan?.weekly_credits}
          hint="Refilled each Monday."
        />
        <Input
          name="daily_credits"
          label="Daily credits"
          optional
          inputMode="numeric"
          defaultValue={plan?.daily_credits}
          hint="Refilled at midnight UTC."
        />
      </div>
      <OnlyFor current={plan?.only_for} />
      <Input
        name="rollover_limit"
        label="Rollover limit"
        optional
        inputMode="numeric"
        defaultValue={plan?.rollover_limit}
        hint="The most unused plan credits that move into the next period."
      />
      <Checkbox
        name="is_pro"
        label="Pro"
        hint="Its accounts and their members are reported with is_pro."
        defaultChecked={plan?.is_pro}
      />
    </Action>
  );
}
