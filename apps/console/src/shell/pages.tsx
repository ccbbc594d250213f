import type { ReactNode } from 'react';
import { Link, Navigate, Outlet, Route, Routes } from 'react-router';
import { AccountPage } from '../account/account-page';
import { accountPath } from '../accounts/account-link';
import { AccountsPage } from '../accounts/accounts-page';
import type { Scope } from '../api/api';
import { ChangesPage } from '../audit/changes-page';
import { JournalPage } from '../audit/journal-page';
import { TrialBalancePage } from '../audit/trial-balance-page';
import { OverviewPage } from '../overview/overview-page';
import { RevenuePage } from '../revenue/revenue-page';
import { useSession } from '../session/session';
import { KeysPage } from '../settings/keys-page';
import { PlansPage } from '../settings/plans-page';
import { PricesPage } from '../settings/prices-page';
import { WebhooksPage } from '../settings/webhooks-page';
import { PageHeader } from '../ui/page';
import { Empty } from '../ui/states';
import { Shell } from './shell';

export function Pages(): ReactNode {
  const { key, may } = useSession();
  const accounts = key.account_id ? accountPath(key.account_id) : '/accounts';
  return (
    <Routes>
      <Route element={<Shell />}>
        <Route index element={may('audit') ? <OverviewPage /> : <Navigate replace to={accounts} />} />
        <Route path="accounts" element={key.account_id ? <Navigate replace to={accounts} /> : <AccountsPage />} />
        <Route path="accounts/:account" element={<AccountPage />} />
        <Route path="revenue" element={<Needs scope="audit" />}>
          <Route index element={<RevenuePage />} />
        </Route>
        <Route path="audit" element={<Needs scope="audit" />}>
          <Route index element={<Navigate replace to="journal" />} />
          <Route path="journal" element={<JournalPage />} />
          <Route path="changes" element={<ChangesPage />} />
          <Route path="trial-balance" element={<TrialBalancePage />} />
        </Route>
        <Route path="settings" element={<Needs scope="admin" />}>
          <Route index element={<Navigate replace to="keys" />} />
          <Route path="keys" element={<KeysPage />} />
          <Route path="plans" element={<PlansPage />} />
          <Route path="prices" element={<PricesPage />} />
          <Route path="webhooks" element={<WebhooksPage />} />
        </Route>
        <Route path="*" element={<DeadEnd title="Page not found" why="There is no page at this address" />} />
      </Route>
    </Routes>
  );
}

function Needs({ scope }: { scope: Scope }): ReactNode {
  return useSession().may(scope) ? (
    <Outlet />
  ) : (
    <DeadEnd title="Not for this key" why={`This page needs a key with the scope ${scope}`} />
  );
}

function DeadEnd({ title, why }: { title: string; why: string }): ReactNode {
  return (
    <>
      <PageHeader title={title} />
      <div className="card">
        <Empty title={why}>
          <Link to="/">Go to the first page</Link>
        </Empty>
      </div>
    </>
  );
}
