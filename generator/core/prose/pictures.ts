// A picture is stored under a name made from its bytes, at the same path in the content folder and in the site.

export const PICTURE_TYPES = ['png', 'jpg', 'jpeg', 'gif', 'webp', 'avif', 'svg'];
export const PICTURES_FOLDER = 'pictures';
/** Twenty hexadecimal digits of the picture's hash, and its extension. */
const PICTURE_NAME = new RegExp(`^[0-9a-f]{20}\\.(${PICTURE_TYPES.join('|')})$`);

export const isPictureName = (name: string): boolean => PICTURE_NAME.test(name);
export const picturePath = (name: string): string => `${PICTURES_FOLDER}/${name}`;

/** How an entry's Markdown refers to a picture. */
export const pictureAddress = (name: string): string => `picture:${name}`;

/** The path of the picture at an address; undefined for any other address. */
export function pathOfPicture(address: string): string | undefined {
  const name = address.slice('picture:'.length);
  return address === pictureAddress(name) && isPictureName(name) ? picturePath(name) : undefined;
}

/** Markdown cannot size a picture, so an entry keeps the size in the picture's title: `width=250`. */
export function sizeInTitle(title: string | null | undefined): { side: string; pixels: string } | undefined {
  const [, side, pixels = ''] = /^(width|height)=([1-9]\d{0,3})$/.exec(title ?? '') ?? [];
  return side ? { side, pixels } : undefined;
}
