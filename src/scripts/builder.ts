import { startBuilder } from '../browser/builder/builder-form.ts';

const root = document.querySelector<HTMLElement>('.builder');
const result = root?.querySelector<HTMLElement>('.builder-result');
const output = result?.querySelector('code');
const data = root?.querySelector('script')?.textContent;
if (root && result && output && data) startBuilder(root, result, output, JSON.parse(data));
