/** Text as MAD-X sees and prints it: one character a byte. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}
