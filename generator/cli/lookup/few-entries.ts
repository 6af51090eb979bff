import { z } from 'zod';

// For a command that reads few entries, Zod's compiling of a parser for each schema costs more than it saves. Zod reads
// this setting when a schema is made, so this file is imported before the model.
z.config({ jitless: true });
