// LSP counts from 0, in UTF-16 units. Shine and most compilers count from 1, in code points.
import type * as lsp from 'vscode-languageserver-protocol';
import type { Diagnostic, Position } from '../../core/editor/diagnostic.ts';
import type { Documents, TextDocument } from './documents.ts';
import type { Findings } from './language-api.ts';

export const SEVERITIES = { error: 1, warning: 2, info: 3 } as const;
const SEVERITY_NAMES = ['error', 'warning', 'info'] as const;
const WORD = /[\p{L}\p{N}_$]/u;

export const TOP = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** A server that names no severity means an error. */
export const isError = ({ severity }: lsp.Diagnostic): boolean => (severity ?? SEVERITIES.error) === SEVERITIES.error;

/** An error about a whole file. */
export const errorAtTop = (message: string): lsp.Diagnostic => ({ range: TOP, severity: SEVERITIES.error, message });

/** A line without its line end. `line` counts from 0. */
export function lineText(document: TextDocument, line: number): string {
  const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
  return document.getText(range).replace(/\r?\n$|\r$/, '');
}

export function countCodePoints(text: string): number {
  return text.length - (text.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
}

export function toLspPosition(document: TextDocument, { line, column }: Position): lsp.Position {
  const index = Math.max(line - 1, 0);
  const before = [...lineText(document, index)].slice(0, Math.max(column - 1, 0));
  return { line: index, character: before.join('').length };
}

export function fromLspPosition(document: TextDocument, { line, character }: lsp.Position): Position {
  return { line: line + 1, column: countCodePoints(lineText(document, line).slice(0, character)) + 1 };
}

/** The identifier at or just before a position. Its text is empty when there is none. */
export function wordAt(document: TextDocument, { line, character }: lsp.Position): { text: string; range: lsp.Range } {
  const text = lineText(document, line);
  let start = Math.min(character, text.length);
  let end = start;
  while (WORD.test(text.charAt(start - 1))) start--;
  while (WORD.test(text.charAt(end))) end++;
  return { text: text.slice(start, end), range: { start: { line, character: start }, end: { line, character: end } } };
}

/** A compiler's diagnostics as `HostedServer.diagnose` gives them. One without an end covers the word at its start. */
export function toFindings(documents: Documents, diagnostics: readonly Diagnostic[], source: string): Findings {
  const findings: Findings = new Map();
  const read = new Map<string, TextDocument>();
  for (const diagnostic of diagnostics) {
    const { file, severity, message } = diagnostic;
    const document = read.get(file) ?? documents.read(file);
    read.set(file, document);
    const start = toLspPosition(document, diagnostic);
    const end = diagnostic.end ? toLspPosition(document, diagnostic.end) : wordAt(document, start).range.end;
    if (!findings.has(file)) findings.set(file, []);
    findings.get(file)?.push({ range: { start, end }, severity: SEVERITIES[severity], message, source });
  }
  return findings;
}

/** The reverse, in the order of files and lines. */
export function fromFindings(documents: Documents, findings: Findings): Diagnostic[] {
  const all = [...findings].flatMap(([file, found]) => {
    if (found.length === 0) return [];
    const document = documents.read(file);
    return found.map(({ range, severity, message }) => ({
      file,
      ...fromLspPosition(document, range.start),
      end: fromLspPosition(document, range.end),
      severity: SEVERITY_NAMES[(severity ?? SEVERITIES.error) - 1] ?? 'info',
      message: typeof message === 'string' ? message : message.value,
    }));
  });
  return all.sort((a, b) => (a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1));
}
