import type { Style } from '../../../generator/views/builder/command-text.ts';
import type { Verdict } from '../../../generator/views/builder/progress.ts';
import { byId, create } from '../elements.ts';
import { copyButton } from '../page/copy-buttons.ts';
import { radioGroup, selectedRadio, selectRadio } from './radios.ts';

/** The bar at the bottom of the window, which shows the command. */
export interface Bar {
  element: HTMLElement;
  style(): Style;
  setStyle(style: Style): void;
  show(command: string, verdict: Verdict, machine: string): void;
  copy(): void;
  focusCopy(): void;
}

interface BarActions {
  onStyle(): void;
  onMachine(machine: string): void;
  onClear(): void;
}

export function addBar(machines: string[], { onStyle, onMachine, onClear }: BarActions): Bar {
  const output = create('pre', { tabIndex: 0 });
  const status = create('p', { role: 'status' });
  const styles = radioGroup('Style', [
    ['line', 'Line'],
    ['splat', 'Splat'],
  ]);
  styles.oninput = onStyle;
  selectRadio(styles, 'line');
  const machineList = create(
    'select',
    { ariaLabel: 'Machine of the command', autocomplete: 'off' },
    ...machines.map((machine) => new Option(`For ${machine}`, machine)),
  );
  machineList.oninput = () => onMachine(machineList.value);
  const copy = Object.assign(copyButton(output), { className: 'builder-copy' });
  const element = create(
    'section',
    { className: 'builder', ariaLabel: 'Your command', hidden: true },
    create('div', {}, output, status),
    machines.length > 0 && machineList,
    styles,
    create('button', { type: 'button', onclick: onClear }, 'Clear'),
    create('span', {}, copy, create('small', {}, 'or ', create('kbd', {}, 'Enter'))),
  );
  byId('main').append(element);

  return {
    element,
    style: () => selectedRadio(styles) as Style,
    setStyle: (style) => selectRadio(styles, style),
    show(command, { state, message }, machine) {
      output.textContent = command;
      // The status is only written when it changes, or a screen reader would repeat it at every key.
      if (status.textContent !== message) status.textContent = message;
      status.className = state;
      machineList.value = machine;
    },
    copy: () => copy.click(),
    focusCopy: () => copy.focus(),
  };
}
