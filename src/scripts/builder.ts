import { startBuilder } from '../browser/command/builder.ts';
import '../styles/builder.css';

// Published under builder/ with its styles, and loaded on first use, because most readers never build a command.
Object.assign(window, { atlasBuilder: startBuilder });
