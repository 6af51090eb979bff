/** The content folder that `npm run dev` shows. */
export const DEV_CONTENT = process.env.CMDLET_ATLAS_CONTENT ?? 'content';
