const HEXADECIMAL = /^0x([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?/i;

/** The value of a numeral, read as C reads it: as far as it makes sense. */
export function numberValue(image: string): number {
  const plain = +image;
  if (plain === plain) return plain;
  const hexadecimal = HEXADECIMAL.exec(image);
  if (!hexadecimal) return parseFloat(image.replace(/d/i, "e")) || 0;
  const [, whole = "", fraction = "", exponent = "0"] = hexadecimal;
  return parseInt(`0${whole}${fraction}`, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}

export function isHexadecimal(image: string): boolean {
  return (image.charCodeAt(1) | 32) === 120;
}

/** MAD-X ends a hexadecimal number properly only after a signed exponent, or at the end of the statement. */
export function endsProperly(image: string, isLast: boolean): boolean {
  return !isHexadecimal(image) || hasSignedBinaryExponent(image) || (isLast && !/[+-]/.test(image));
}

export function hasSignedBinaryExponent(image: string): boolean {
  return /^0x[\da-f.]*p[+-]\d\d?$/i.test(image);
}
