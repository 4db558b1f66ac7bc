// What can be told without the parser.

export function isPythonPath(path: string): boolean {
  return /\.(?:py|ipynb)$/i.test(path);
}

/** A quick test that spares the parser nearly all other Python. */
export function mayDriveMadx(text: string): boolean {
  return /cpymad|\bMadx\(|mad\w{0,20}\.(?:input\(|call\(|globals\b)/.test(text);
}

/** A cell that starts with `%%bash` or `%%writefile` holds something else. */
export function isPythonCell(text: string): boolean {
  return !/^\s*%%(?!time|capture)/.test(text);
}

/** The last part of each string that looks like the name of a file. */
export function namesOfFilesIn(text: string): string[] {
  return Array.from(text.matchAll(/["'/=]\s*([\w+-][\w.+-]{0,200}\.\w+)(?=\\?["';])/g), ([, name]) => name!);
}
