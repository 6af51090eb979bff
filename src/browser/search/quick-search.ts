export function startQuickSearch(): void {}
