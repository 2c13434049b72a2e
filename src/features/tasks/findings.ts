// Finds the lines of any tool's output that name a place: `FILE:LINE[:COLUMN]: [error|warning|note:] MESSAGE`.
import { resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { isFile } from '../../base/fs/paths.ts';
import type { Diagnostic, Severity } from '../../core/editor/diagnostic.ts';

const MAX_FINDINGS = 10_000;
const MAX_LINE = 4000;
/** The usual form, then TypeScript's two: `FILE:LINE:COLUMN - MESSAGE` and `FILE(LINE,COLUMN): MESSAGE`. */
const PLACES = [
  /^(.{1,1000}?):(\d{1,9}):(\d{1,9}) - (.*)$/,
  /^(.{1,1000}?):(\d{1,9})(?::(\d{1,9}))?:\s*(.*)$/,
  /^(.{1,1000}?)\((\d{1,9})(?:,\s?(\d{1,9}))?\): (.*)$/,
];
const LEVEL = /^(?:fatal )?(error|warning|note|info)(?::\s*| (?=[A-Z]+\d+:))/i;
/** What a recipe has printed without a line end, such as `Compiling a.c... `, stands before the next line. */
const PROGRESS = /^.*\.{3}\s*/;
/** Before a line that says it is an error or a warning, any words can be that. */
const WORDS = /^.*\s/;
const FOLDER_CHANGE = /make(?:\.exe)?(?:\[\d+\])?: (Entering|Leaving) directory [`'‘](.+)['’]$/;

/** Reads lines in the order in which they were printed. A path starts at the root, or in a folder that make entered. */
export class FindingReader {
  readonly found: Diagnostic[] = [];
  private readonly entered: string[] = [];
  private left?: string;

  /** `unmarked` is the severity of a line that names none. */
  constructor(
    private readonly root: string,
    private readonly unmarked: Severity = 'error',
  ) {}

  read(printed: string): void {
    if (this.found.length >= MAX_FINDINGS) return;
    const text = stripVTControlCharacters(printed.slice(0, MAX_LINE)).trim();
    const [, change, folder = ''] = FOLDER_CHANGE.exec(text) ?? [];
    if (change === 'Entering') this.entered.unshift(folder);
    else if (change) [this.left] = this.entered.splice(Math.max(this.entered.indexOf(folder), 0), 1);
    else if (/\d(:|\): | - )/.test(text)) PLACES.some((form) => this.add(form.exec(text)));
  }

  private add(match: RegExpExecArray | null): boolean {
    const [, path, line, column = '1', rest = ''] = match ?? [];
    if (!path) return false;
    // Errors and make's notices may come through different pipes, so the last error may follow the "Leaving".
    const folders = [...this.entered, this.root, this.left ?? []].flat();
    const [mark = '', level = this.unmarked] = LEVEL.exec(rest) ?? [];
    const paths = new Set([path, path.replace(PROGRESS, ''), mark ? path.replace(WORDS, '') : path]);
    const file = [...paths].flatMap((each) => folders.map((folder) => resolve(folder, each))).find(isFile);
    if (!file) return false;
    const severity = /^error/i.test(level) ? 'error' : /^warning/i.test(level) ? 'warning' : 'info';
    const message = rest.slice(mark.length);
    this.found.push({ file, line: Math.max(Number(line), 1), column: Math.max(Number(column), 1), severity, message });
    return true;
  }
}

export function parseFindings(lines: readonly string[], root: string, unmarked?: Severity): Diagnostic[] {
  const reader = new FindingReader(root, unmarked);
  for (const line of lines) reader.read(line);
  return reader.found;
}
