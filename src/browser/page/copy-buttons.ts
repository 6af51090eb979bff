import { all, create } from '../elements.ts';

const CONFIRMATION_MS = 1500;

async function copy(block: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(block.textContent);
    return true;
  } catch {
    // The clipboard API is missing over plain http. Select the text, so that the reader can press Ctrl+C.
    getSelection()?.selectAllChildren(block);
    return false;
  }
}

export function copyButton(block: HTMLElement): HTMLButtonElement {
  const button = create('button', { type: 'button', ariaLive: 'polite' }, 'Copy');
  button.addEventListener('click', async () => {
    button.textContent = (await copy(block)) ? 'Copied' : 'Selected';
    setTimeout(() => button.replaceChildren('Copy'), CONFIRMATION_MS);
  });
  return button;
}

export function addCopyButtons(): void {
  for (const block of all('pre.code')) {
    const frame = create('div', { className: 'copyable' });
    block.replaceWith(frame);
    frame.append(block, copyButton(block));
  }
}
