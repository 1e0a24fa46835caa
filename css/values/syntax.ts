/** Splits a value at a separator that lies outside all brackets and quotes. A space stands for any white space. */
export function splitTopLevel(text: string, separator: ' ' | ',' | '/'): string[] {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  let quote = '';
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (quote) quote = character === quote ? '' : quote;
    else if (character === '"' || character === "'") quote = character;
    else if (character === '(') depth++;
    else if (character === ')') {
      // Functions need no space between them.
      if (--depth === 0 && separator === ' ') {
        parts.push(text.slice(start, at + 1));
        start = at + 1;
      }
    } else if (depth === 0 && (separator === ' ' ? character <= ' ' : character === separator)) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  parts.push(text.slice(start));
  return separator === ' ' ? parts.filter((part) => part !== '') : parts.map((part) => part.trim());
}

export const words = (text: string): string[] => splitTopLevel(text, ' ');

/** The items of a list that commas or spaces separate. */
export const listItems = (text: string): string[] =>
  splitTopLevel(text, ',').flatMap((part) => (part ? words(part) : ['']));

/** The name, in lower case, and the inside of a value that is one function. */
export function parseFunction(text: string): { name: string; body: string } | undefined {
  const open = text.indexOf('(');
  if (open < 0 || !text.endsWith(')') || !/^[\w-]*$/.test(text.slice(0, open))) return undefined;
  return { name: text.slice(0, open).toLowerCase(), body: text.slice(open + 1, -1).trim() };
}

export function unquote(text: string): string {
  const inside = /^(["']).*\1$/s.test(text) ? text.slice(1, -1) : text;
  return inside.replace(/\\(?:([\da-f]{1,6})\s?|\r?\n|(.))/gi, (_, hex?: string, plain?: string) =>
    hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : (plain ?? ''),
  );
}

export function parseUrl(text: string): string | undefined {
  const call = parseFunction(text);
  return call?.name === 'url' ? unquote(call.body).trim() : undefined;
}

/** Parses every item, or fails as a whole. */
export function parseEach<T>(
  items: readonly string[],
  parse: (item: string, index: number) => T | undefined,
): T[] | undefined {
  const values = items.map(parse);
  return values.includes(undefined) ? undefined : (values as T[]);
}

/** A number as a browser prints it in a computed value: six significant digits. */
export function formatNumber(value: number): string {
  return String(Number(value.toPrecision(6)));
}
