import { z } from 'zod';

// Entries leave out what is false or empty; these put it back, so that readers need no checks.
export const flag = z.boolean().default(false);
export const text = z.string().default('');
export const list = <Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> =>
  z.array(item).default(() => []);
export const strings = list(z.string());
