import { z } from 'zod';
import { flag, list, strings } from './fields.ts';

/** A call of the documented command in one of its examples, as PowerShell's parser read it. */
export const exampleCallSchema = z.object({
  /** Index into `examples`. */
  example: z.number(),
  splatted: flag,
  /** In order. A parameter has its name as typed; `values` are the literals of a constant argument. */
  elements: list(z.object({ parameter: z.string().optional(), values: strings })),
});

export type ExampleCall = z.output<typeof exampleCallSchema>;
