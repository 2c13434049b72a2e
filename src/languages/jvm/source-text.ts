const COMMENTS = ['//', '/*'];

/**
 * Java, Groovy or Kotlin source with comments blanked, and the inside of strings too unless `keepStrings` is set.
 * Every character keeps its place, and line ends stay.
 */
export function codeOf(text: string, keepStrings = false): string {
  const opener = /\/\/|\/\*|"""|'''|["']/g;
  let code = '';
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const [mark] = match;
    const isComment = COMMENTS.includes(mark);
    const start = isComment ? match.index : opener.lastIndex;
    const end = isComment ? commentEnd(text, mark, opener.lastIndex) : stringEnd(text, mark, start);
    const inside = text.slice(start, end);
    code += text.slice(code.length, start) + (keepStrings && !isComment ? inside : inside.replace(/[^\r\n]/g, ' '));
    opener.lastIndex = !isComment && text.startsWith(mark, end) ? end + mark.length : end;
  }
  return code + text.slice(code.length);
}

function commentEnd(text: string, mark: string, from: number): number {
  const closer = mark === '//' ? /(?=[\r\n])/g : /\*\//g;
  closer.lastIndex = from;
  return closer.exec(text) ? closer.lastIndex : text.length;
}

/** A one-line string that is never closed ends with its line. */
function stringEnd(text: string, quote: string, from: number): number {
  let at = from;
  while (at < text.length && !text.startsWith(quote, at) && (quote.length > 1 || !/[\r\n]/.test(text.charAt(at)))) {
    at += text[at] === '\\' ? 2 : 1;
  }
  return Math.min(at, text.length);
}

/** Where the brace at `open` is closed. `code` has its strings blanked. */
export function blockEnd(code: string, open: number): number {
  let depth = 0;
  for (let at = open; at < code.length; at++) {
    if (code[at] === '{') depth++;
    else if (code[at] === '}' && --depth === 0) return at;
  }
  return code.length;
}
