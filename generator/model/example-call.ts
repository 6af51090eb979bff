import { z } from 'zod';
import { flag, list, strings } from './fields.ts';

/** A call of the documented command in one of its examples, as PowerShell's parser read it. */
export const exampleCallSchema = z.object({
  /** From 1, as the page numbers it. */
  example: z.number(),
  splatted: flag,
  /** The parameters that it names, as they were typed. */
  parameters: strings,
  /** The constants that it gives to parameters with accepted values. */
  values: list(z.object({ parameter: z.string(), value: z.string() })),
});

export type ExampleCall = z.output<typeof exampleCallSchema>;
