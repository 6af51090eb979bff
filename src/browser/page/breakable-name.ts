import { wordsOfName } from '../../../generator/core/model/name-breaks.ts';
import { create } from '../elements.ts';

/** A name as nodes between which a line may break. */
export const breakableName = (name: string): (string | Node)[] =>
  wordsOfName(name).flatMap((word, index) => (index > 0 ? [create('wbr'), word] : word));
