import type { Change } from '../model/change.ts';
import type { Content } from '../model/documented-module.ts';

export function compareContent(_old: Content, _next: Content): Change[] {
  return [];
}
