import { z } from 'zod';
import { settingsSchema } from '../../core/model/settings.ts';

export const SCHEMA_FILE = 'config.schema.json';

/** What editors need to complete and check a config file. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(settingsSchema.extend({ $schema: z.string().optional() }), {
    target: 'draft-7',
    io: 'input',
    override: ({ jsonSchema }) => {
      if (jsonSchema.type === 'array') Object.assign(jsonSchema, { type: ['array', 'string'] });
    },
  });
  // `allowComments` and `allowTrailingCommas` tell VS Code that the file is JSON with comments.
  return { title: 'Cmdlet Atlas config file', ...schema, allowComments: true, allowTrailingCommas: true };
}
