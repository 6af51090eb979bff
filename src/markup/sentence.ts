import type { Sentence } from '../../generator/core/model/wording.ts';
import { type Content, code } from './html.ts';

export const sentence = (segments: Sentence): Content =>
  segments.map((segment) => (typeof segment === 'string' ? segment : code(segment.code)));
