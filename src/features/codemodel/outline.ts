// Finds declarations by their look and by the nesting of braces. It never fails: broken code gives a partial outline.
import type { Position } from '../../core/editor/diagnostic.ts';
import type { Declaration, Outline } from './language-api.ts';

export interface OutlineSymbol {
  name: string;
  kind: string;
  isType: boolean;
  /** Offsets in the text: of the declaration's start, of its name, and just past its end. */
  start: number;
  nameStart: number;
  end: number;
  children: OutlineSymbol[];
}

export interface FileOutline {
  package: string;
  symbols: OutlineSymbol[];
}

/** What stands between a pair of braces. */
interface Body {
  symbol?: OutlineSymbol;
  members: OutlineSymbol[];
  /** An enum's constants are being read. */
  listing?: boolean;
}

/** Only so much of a statement's head is matched, which bounds the work of any pattern. */
const MAX_HEAD = 500;
export const MAX_OUTLINE_DEPTH = 100;
/** How far from a mark the text is looked at, to tell whether the statement goes on. */
const NEAR = 200;
const MAX_CLAUSE = ' implements'.length;
const OPEN_END = /(?:,|\b(?:extends|implements|throws))$/;
const CLAUSE = /^\s*(?:\{|(?:extends|implements|throws)\b)/;
const CONSTANT = [{ pattern: /^(?<name>[\p{ID_Continue}$]+)\s*(?:\(|$)/du, kind: 'enummember' }];

/** By their length. Joined from an array, a string is flat, and so quicker to copy than one from `repeat`. */
const BLANKS = Array.from({ length: 160 }, (_, length) => new Array(length + 1).join(' '));
const spaces = ({ length }: string): string => BLANKS[length] ?? ' '.repeat(length);

/** Spaces in place of a text, with its line ends kept. */
export const blanked = (text: string): string =>
  /[\r\n]/.test(text) ? text.replace(/[^\r\n]+/g, spaces) : spaces(text);

/** For `Outline.codeOf`. The pattern matches each comment and string, and needs the `g` flag. */
export const blanking =
  (opaque: RegExp) =>
  (text: string): string =>
    text.replace(opaque, blanked);

export function outlineOf(outline: Outline, file: string, text: string): FileOutline {
  const component = outline.component?.(file, text);
  const code = outline.codeOf(component?.code ?? text);
  const symbols = declarationsIn(outline, code);
  const whole = { kind: 'class', isType: true, start: 0, nameStart: 0, end: text.length, children: symbols };
  return {
    package: outline.package.exec(code)?.[1] ?? '',
    symbols: component ? [{ ...whole, name: component.name }] : symbols,
  };
}

/** The symbols and all that they hold, in the order of the text. */
export const flatten = (symbols: readonly OutlineSymbol[]): OutlineSymbol[] =>
  symbols.flatMap((symbol) => [symbol, ...flatten(symbol.children)]);

/** Turns offsets into positions. It is quickest when they come in rising order. */
export function positionsIn(text: string): (offset: number) => Position {
  let at = 0;
  let position = { line: 1, column: 1 };
  return (offset) => {
    if (offset < at) [at, position] = [0, { line: 1, column: 1 }];
    const lines = text.slice(at, offset).split(/\r\n|\r|\n/);
    const width = [...(lines.at(-1) ?? '')].length;
    position = { line: position.line + lines.length - 1, column: (lines.length > 1 ? 1 : position.column) + width };
    at = offset;
    return position;
  };
}

function declarationsIn(outline: Outline, code: string): OutlineSymbol[] {
  const top: Body = { members: [] };
  const open: Body[] = [];
  const closings = closingsIn(code);
  const marks = outline.linesEndStatements ? /[{};(,\r\n]/g : /[{};(,]/g;
  let start = 0;
  for (let found = marks.exec(code); start < code.length; found = marks.exec(code)) {
    const { 0: mark = ';', index: at = code.length } = found ?? {};
    const body = open.at(-1) ?? top;
    const resumeAt = innerMarkEnd(code, mark, at, closings[at] || at + 1, body);
    if (resumeAt !== undefined) {
      marks.lastIndex = resumeAt;
      continue;
    }
    const declarations = body.listing ? [...CONSTANT, ...outline.declarations] : outline.declarations;
    const { symbol, role } = declarationAt(declarations, code, start, at) ?? {};
    if (symbol && symbol.name === body.symbol?.name && /method|enummember/.test(symbol.kind))
      symbol.kind = 'constructor';
    if (symbol) body.members.push(symbol, ...laterFields(symbol, code));
    if (mark === ';' || (symbol && symbol.kind !== 'enummember')) body.listing = false;
    start = at + 1;
    if (mark === '}') {
      const closed = open.pop()?.symbol;
      if (closed) closed.end = start;
    } else if (mark === '{') {
      const nests = role !== undefined && open.length < MAX_OUTLINE_DEPTH;
      const listing = outline.listsConstants && symbol?.kind === 'enum';
      if (nests) open.push({ symbol, members: symbol?.children ?? body.members, listing });
      else start = marks.lastIndex = closings[at] || code.length;
      if (symbol) symbol.end = nests ? code.length : start;
    }
  }
  return top.members;
}

/** Where to read on after a mark that does not end its statement. `past` is after it, or after its brackets. */
function innerMarkEnd(code: string, mark: string, at: number, past: number, { listing }: Body): number | undefined {
  const before = (): string => code.slice(Math.max(at - NEAR, 0), at).trimEnd();
  switch (mark) {
    case '(':
      return past;
    case ',':
      return listing && !/<[\w\s.]*$/.test(before()) ? undefined : at + 1;
    case '{':
      // A structure's type, as in `extends Base<{ id:Int }>`.
      return /[<:,]$/.test(before()) ? past : undefined;
    case '\r':
    case '\n':
      return OPEN_END.test(before().slice(-MAX_CLAUSE)) || CLAUSE.test(code.slice(at, at + NEAR)) ? at + 1 : undefined;
    default:
      return undefined;
  }
}

function declarationAt(declarations: readonly Declaration[], code: string, from: number, to: number) {
  const statement = code.slice(from, to);
  // What stands between parentheses, such as an annotation's arguments, declares nothing here.
  const plain = statement.replace(/@:?[\w.]+(?:\s*\((?:[^()]|\([^()]*\)){0,2000}\))?/g, (found) =>
    found === '@interface' ? found : blanked(found),
  );
  const start = from + plain.length - plain.trimStart().length;
  const head = plain.trim().slice(0, MAX_HEAD);
  for (const { pattern, kind = '', role } of head ? declarations : []) {
    const match = pattern.exec(head);
    if (!match) continue;
    const name = match.groups?.name;
    if (!name) return { role };
    const nameStart = start + (match.indices?.groups?.name?.[0] ?? 0);
    const end = from + statement.trimEnd().length;
    const isType = role === 'type';
    return { symbol: { name, kind: match.groups?.kind ?? kind, isType, start, nameStart, end, children: [] }, role };
  }
  return undefined;
}

/** The fields that a statement declares after its first, as `b` in `int a = f(1, 2), b;`. */
function laterFields(first: OutlineSymbol, code: string): OutlineSymbol[] {
  if (first.kind !== 'field') return [];
  const tail = code.slice(first.nameStart, Math.min(first.end, first.nameStart + MAX_HEAD));
  const fields: OutlineSymbol[] = [];
  let depth = 0;
  for (const { 0: mark, 1: name, index } of tail.matchAll(
    /[([{]|[)\]}]|(?<=\w)<|(?<![-\s])>|,\s*([\p{ID_Start}_$][\p{ID_Continue}$]*)(?=\s*(?:[=,:[]|$))/gu,
  )) {
    if (name && depth === 0)
      fields.push({ ...first, name, nameStart: first.nameStart + index + mark.length - name.length, children: [] });
    else if (!name) depth += '([{<'.includes(mark) ? 1 : -1;
  }
  return fields;
}

/** At each opening bracket's offset, the offset after its partner; 0 if it has none. */
function closingsIn(code: string): Uint32Array {
  const closings = new Uint32Array(code.length);
  const [parentheses, braces]: [number[], number[]] = [[], []];
  for (const brackets = /[(){}]/g; brackets.test(code); ) {
    const at = brackets.lastIndex - 1;
    const stack = code[at] === '(' || code[at] === ')' ? parentheses : braces;
    if (code[at] === '(' || code[at] === '{') stack.push(at);
    else if (stack.length > 0) closings[stack.pop() ?? 0] = at + 1;
  }
  return closings;
}
