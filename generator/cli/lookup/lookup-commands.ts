/** The commands that only read a snapshot. They have a bundle of their own, since loading is most of their time. */
export const LOOKUP_COMMANDS = ['show', 'find', 'search', 'complete'];
