import {
  Banknote,
  BookOpenCheck,
  ChartColumn,
  LogOut,
  type LucideIcon,
  Monitor,
  Moon,
  Settings2,
  Sun,
  Users,
  Wallet,
} from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { NavLink, Outlet, useLocation } from 'react-router';
import { accountPath } from '../accounts/account-link';
import { ActionHost } from '../actions/action-host';
import { type Session, useSession } from '../session/session';
import { Toasts } from '../ui/toasts';
import { Badge, Time } from '../ui/values';
import { Brand } from './brand';
import { CrashBoundary } from './crash-boundary';
import { chooseTheme, savedTheme, type Theme, THEMES } from './theme';

interface Section {
  to: string;
  label: string;
  icon: LucideIcon;
}

const THEME_ICONS: Record<Theme, LucideIcon> = { system: Monitor, light: Sun, dark: Moon };

function sectionsFor({ key, may }: Session): Section[] {
  if (key.account_id) return [{ to: accountPath(key.account_id), label: 'Account', icon: Wallet }];
  return [
    may('audit') && { to: '/', label: 'Overview', icon: ChartColumn },
    { to: '/accounts', label: 'Accounts', icon: Users },
    may('audit') && { to: '/revenue', label: 'Revenue', icon: Banknote },
    may('audit') && { to: '/audit', label: 'Audit', icon: BookOpenCheck },
    may('admin') && { to: '/settings', label: 'Settings', icon: Settings2 },
  ].filter((section) => section !== false);
}

export function Shell(): ReactNode {
  const session = useSession();
  const { key, clock, signOut } = session;
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(pathname);

  // As after a real page load, a new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    if (shown.current === pathname) return;
    shown.current = pathname;
    window.scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [pathname]);

  return (
    <div className="shell">
      <header className="sidebar">
        <a className="skip button" href="#main">
          Skip to content
        </a>
        <Brand />
        <nav aria-label="Main">
          {sectionsFor(session).map(({ to, label, icon: Icon }) => (
            <NavLink key={to} to={to} end={to === '/'}>
              <Icon />
              {label}
            </NavLink>
          ))}
        </nav>
        <dl className="standing">
          <dt>Ledger time {clock.sandbox && <Badge tone="warn">Sandbox</Badge>}</dt>
          <dd>
            <Time of={clock.now} />
          </dd>
          <dt>Signed in as</dt>
          <dd className="clipped" title={key.scopes.join(', ')}>
            <bdi>{key.name}</bdi>
          </dd>
        </dl>
        <div className="sidebar-tools">
          <ThemePicker />
          <button className="button quiet" onClick={signOut} aria-label="Sign out">
            <LogOut />
            <span className="wide-only">Sign out</span>
          </button>
        </div>
      </header>
      <main id="main" ref={main} tabIndex={-1}>
        <Toasts>
          <ActionHost>
            <CrashBoundary key={pathname}>
              <Outlet />
            </CrashBoundary>
          </ActionHost>
        </Toasts>
      </main>
    </div>
  );
}

function ThemePicker(): ReactNode {
  const [chosen, setChosen] = useState(savedTheme);
  return (
    <div className="segments icons" role="group" aria-label="Theme">
      {THEMES.map((theme) => {
        const Icon = THEME_ICONS[theme];
        const label = `Use the ${theme} theme`;
        return (
          <button
            key={theme}
            aria-label={label}
            title={label}
            aria-pressed={theme === chosen}
            onClick={() => {
              chooseTheme(theme);
              setChosen(theme);
            }}
          >
            <Icon />
          </button>
        );
      })}
    </div>
  );
}
