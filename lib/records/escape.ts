const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const ORIGINALS: Record<string, string> = { '\\': '\\', t: '\t', n: '\n', r: '\r' };

export function escapeField(text: string): string {
  return /[\\\t\n\r]/.test(text) ? text.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]) : text;
}

/** A backslash before any other character stands for itself. */
export function unescapeField(field: string): string {
  if (!field.includes('\\')) return field;
  return field.replace(/\\([\\tnr])/g, (_, letter: string) => ORIGINALS[letter]);
}

/** Undoes a spreadsheet's quoting, if the cell has it. */
export function unquote(cell: string): string {
  return /^\s*"(.*)"\s*$/s.exec(cell)?.[1].replaceAll('""', '"') ?? cell;
}
