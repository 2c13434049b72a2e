// The text that an extension prints for `get-command-definitions`: items of the form NAME|"TEXT" ITEM* end.
import { ShineError } from '../../../base/errors.ts';

export interface Item {
  /** Without its square brackets. */
  name: string;
  /** May hold line breaks. */
  text: string;
  optional: boolean;
  override: boolean;
  children: Item[];
}

export interface Definitions {
  /** A script's own. A plugin prints none. */
  description: string;
  items: Item[];
}

const MAX_NESTING = 32;

/** A script's definitions start with `DESCRIPTION|`. */
export function parseDefinitions(text: string, file: string, form: 'script' | 'plugin'): Definitions {
  const [head = '', quoted, plain] = (form === 'script' && /^\s*"([^"]*)"\s*(?:\||$)|^([^|]*)\|?/.exec(text)) || [];
  return { description: cleanText(quoted ?? plain ?? ''), items: parseItems(text, head.length, file) };
}

/** Line breaks in the text only lay it out; the markers stand for real ones. */
function cleanText(text: string): string {
  if (!/[\r\n]|newline/.test(text)) return text.trim();
  const lines = text.split(/[\r\n]/).flatMap((line) => line.trim() || []);
  return lines.join(' ').replace(/\|\|newline\|\||\[\[\[\[newline\]\]\]\]|\[\[newline\]\]/g, '\n');
}

function parseItems(text: string, start: number, file: string): Item[] {
  const fail = (at: number, problem: string): never => {
    const lines = text.slice(0, at).split('\n');
    const place = `line ${lines.length}, column ${[...(lines.at(-1) ?? '')].length + 1}`;
    throw new ShineError('malformed', `${file} prints malformed definitions, at ${place}: ${problem}. Correct them.`);
  };
  const items: Item[] = [];
  const open: { item: Item; at: number }[] = [];
  const next = /\s*(end(?=\s|$))?/y;
  let surplusEnd: number | undefined;
  for (let at = start; at < text.length; ) {
    next.lastIndex = at;
    const [skipped = '', end] = next.exec(text) ?? [];
    at += skipped.length;
    if (end && !open.pop()) surplusEnd ??= at - end.length;
    if (end || at === text.length) continue;
    if (surplusEnd !== undefined) fail(surplusEnd, 'this "end" closes nothing');
    const bar = text.indexOf('|"', at);
    const written = text.slice(at, Math.max(bar, at)).trim();
    const name = written.replace(/[[\]]/g, '').trim();
    if (!name || /["\n]/.test(name)) fail(at, 'expected NAME|"TEXT" or "end"');
    const close = text.indexOf('"', bar + 2);
    if (close < 0) fail(bar + 1, 'this quote is not closed');
    if (open.length >= MAX_NESTING) fail(at, `items nest deeper than the limit of ${MAX_NESTING}`);
    const override = written.startsWith('[[');
    const optional = !override && written.startsWith('[');
    const item = { name, text: cleanText(text.slice(bar + 2, close)), optional, override, children: [] };
    (open.at(-1)?.item.children ?? items).push(item);
    open.push({ item, at });
    at = close + 1;
  }
  // Published scripts leave out the `end` of a last item. That is only clear when the item holds no others.
  const [unclosed] = open;
  if (unclosed?.item.children.length) fail(unclosed.at, `"${unclosed.item.name}" has no "end"`);
  return items;
}
