const LONGEST_NAME = 100;

function missingName(): string {
  const parts = location.pathname.split('/').map((part) => part.replace(/\.(html?|md|json)$/i, ''));
  const name = parts.findLast((part) => part !== '' && part !== 'index') ?? '';
  try {
    return name === '404' ? '' : decodeURIComponent(name);
  } catch {
    return name;
  }
}

const name = missingName().slice(0, LONGEST_NAME);
const field = document.querySelector<HTMLInputElement>('#missing-name');
const offer = document.querySelector<HTMLElement>('#missing-search');
const link = offer?.querySelector('a');
if (name && field && offer && link) {
  field.value = name;
  link.search = new URLSearchParams({ q: name }).toString();
  link.textContent = `Search for “${name}”`;
  offer.hidden = false;
}

export {};
