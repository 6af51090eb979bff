// What the names of folders and files say about the functions in them, for a module whose exports are not known.

/** `Public`, `Functions-Public`, `02_ExportedCommands`, `External` */
const PUBLIC_FOLDER =
  /^(\d+[ ._-]*)?((functions?[ ._-]?)?(public|exported)([ ._-]?(functions?|commands|cmdlets))?|exports?|external)$/i;
/** `Private`, `_internal`, `HelperFunctions` */
const PRIVATE_FOLDER =
  /^(\d+[ ._-]*|_)?((functions?[ ._-]?)?(private|internals?|helpers?)([ ._-]?(functions?|commands))?)$/i;
/** These two names mean private even below a public folder. */
const ALWAYS_PRIVATE_FOLDER = /^(private|internal)$/i;
/** `_Format-Row.ps1`, `Format-Row.private.ps1` */
const PRIVATE_FILE = /^_|[._-]private\.ps1$/i;
/** `Functions`, `10-Cmdlets` */
const COMMANDS_FOLDER = /^(\d+[ ._-]*)?(functions?|cmdlets|commands)$/i;

/** The kinds of location that a file can have in a module, from the most to the least likely to hold its exports. */
export const LOCATION_KINDS = ['public', 'commands', 'other', 'private'] as const;
export type LocationKind = (typeof LOCATION_KINDS)[number];

/** `folders` are the names of the folders between the module's folder and the file, the outermost first. */
export function locationKindOf(folders: string[], fileName: string): LocationKind {
  if (PRIVATE_FILE.test(fileName) || folders.some((folder) => ALWAYS_PRIVATE_FOLDER.test(folder))) return 'private';
  // The outermost match decides, because a folder below Public is named after a subject, which may be "Helpers".
  for (const folder of folders) {
    if (PUBLIC_FOLDER.test(folder)) return 'public';
    if (PRIVATE_FOLDER.test(folder)) return 'private';
  }
  return folders.some((folder) => COMMANDS_FOLDER.test(folder)) ? 'commands' : 'other';
}

/** Whether a folder's name says that it holds functions, public or private. */
export const isFunctionFolder = (name: string): boolean =>
  [PUBLIC_FOLDER, PRIVATE_FOLDER, COMMANDS_FOLDER].some((pattern) => pattern.test(name));
