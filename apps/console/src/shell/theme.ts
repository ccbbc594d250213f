export const THEMES = ['system', 'light', 'dark'] as const;
export type Theme = (typeof THEMES)[number];

const STORED_THEME = 'credit-ledger.theme';

export function savedTheme(): Theme {
  return THEMES.find((theme) => theme === localStorage.getItem(STORED_THEME)) ?? 'system';
}

export function applyTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
}

export function chooseTheme(theme: Theme): void {
  localStorage.setItem(STORED_THEME, theme);
  applyTheme(theme);
}
