const NAMESPACES = Object.entries({ command: 'dev/command/', maml: '', dev: 'dev/' })
  .map(([prefix, path]) => `xmlns:${prefix}="http://schemas.microsoft.com/maml/${path}2004/10"`)
  .join(' ');

/** One command of a MAML file. `inner` is XML to go after its details. */
export const mamlCommand = (name, synopsis, inner = '') =>
  `<command:command ${NAMESPACES}><command:details><command:name>${name}</command:name>
  <maml:description><maml:para>${synopsis}</maml:para></maml:description></command:details>${inner}</command:command>`;

export const maml = (name, synopsis, inner = '', head = '<?xml version="1.0" encoding="utf-8"?>') =>
  `${head}\n<helpItems schema="maml" xmlns="http://msh">${mamlCommand(name, synopsis, inner)}</helpItems>`;
