/** The commands that only read a snapshot. Each has a bundle of its own, since loading is most of their time. */
export const LOOKUP_COMMANDS = ['show', 'find', 'search', 'complete'];
