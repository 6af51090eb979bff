/** Red, green and blue, each from 0 to 255. */
type Colour = number[];

// Bounds of relative luminance that leave text above 4.5:1 on the page, a panel and a wash of the accent itself.
const BRIGHTEST_ON_LIGHT = 0.115;
const DIMMEST_ON_DARK = 0.4;
const STEPS = 100;
// The weights of the channels in relative luminance, and the sRGB curve below, are those of WCAG 2.
const WEIGHTS = [0.2126, 0.7152, 0.0722];

const linear = (channel: number): number => (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4);
const luminanceOf = (colour: Colour): number =>
  colour.reduce((sum, channel, index) => sum + linear(channel / 255) * (WEIGHTS[index] ?? 0), 0);

function parseColour(hex: string): Colour {
  const digits = hex.replace('#', '');
  return [...Buffer.from(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 'hex')];
}

/** Moves each channel toward 0 (black) or 255 (white), just far enough to make the colour readable. */
function mixUntil(colour: Colour, toward: number, readable: (luminance: number) => boolean): string {
  let mixed = colour;
  for (let step = 1; !readable(luminanceOf(mixed)); step++) {
    mixed = colour.map((channel) => Math.round(channel + ((toward - channel) * step) / STEPS));
  }
  return `#${Buffer.from(mixed).toString('hex')}`;
}

/** A stylesheet that makes the site's accent this colour, darkened or lightened as each theme needs to read it. */
export function accentStylesheet(hex: string): string {
  const colour = parseColour(hex);
  const onLight = mixUntil(colour, 0, (luminance) => luminance <= BRIGHTEST_ON_LIGHT);
  const onDark = mixUntil(colour, 255, (luminance) => luminance >= DIMMEST_ON_DARK);
  return `:root { --accent: light-dark(${onLight}, ${onDark}); }\n`;
}
