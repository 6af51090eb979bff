const KEY = 'atlas-theme';

// A browser may forbid storage, above all to a page from a folder; the choice then lasts for this page.
export function restoreTheme(): void {
  try {
    const theme = localStorage.getItem(KEY);
    if (theme) document.documentElement.dataset.theme = theme;
  } catch {}
}

export function startThemeSwitch(): void {
  const button = document.getElementById('theme');
  const { dataset } = document.documentElement;
  const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
  const isDark = (): boolean => (dataset.theme ? dataset.theme === 'dark' : systemIsDark.matches);
  const showState = (): void => button?.setAttribute('aria-pressed', String(isDark()));
  showState();
  systemIsDark.addEventListener('change', showState);
  button?.addEventListener('click', () => {
    dataset.theme = isDark() ? 'light' : 'dark';
    showState();
    try {
      // Going back to the system's theme means following the system again.
      if (isDark() === systemIsDark.matches) localStorage.removeItem(KEY);
      else localStorage.setItem(KEY, dataset.theme);
    } catch {}
    if (isDark() === systemIsDark.matches) delete dataset.theme;
  });
}
