// The lines that `crawl-source` prints, in each layout that OpenIDE has had.
import type { Position } from '../../core/editor/diagnostic.ts';

export interface Signature extends Position {
  parent: string;
  signature: string;
  name: string;
  kind: string;
  scope: string;
  /** Whatever JSON the plugin attached. */
  custom: string;
  /** Type search finds it. */
  searchable: boolean;
}

export interface Reference extends Position {
  signature: string;
}

const isNumber = (field: string | undefined): boolean => field !== undefined && /^-?\d{1,15}$/.test(field);

/** Plugins also send 0 and -1, for a place that they do not know. */
const place = (field: string | undefined): number => Math.max(Number(field), 1);

export function fieldsOf(line: string): string[] {
  const fields = line.split('|');
  return /\s/.test(line) ? fields.map((field) => field.trim()) : fields;
}

/** Whether a signature has the layout of OpenIDE's releases, with a parent in front, rather than that of its wiki. */
export function hasParent(fields: readonly string[]): boolean {
  return isNumber(fields[6]) && isNumber(fields[7]) && (fields.length > 8 || !isNumber(fields[5]));
}

export function parseSignature(fields: readonly string[]): Signature | undefined {
  const first = hasParent(fields) ? 2 : 1;
  const [signature, name, kind = '', scope = '', line, column, ...rest] = fields.slice(first);
  if (!name || !isNumber(line) || !isNumber(column)) return undefined;
  const searchable = takeFlag(rest, 'typesearch');
  return {
    parent: first === 2 ? (fields[1] ?? '') : '',
    signature: signature || name,
    name,
    kind,
    // The wiki's layout has an offset there.
    scope: isNumber(scope) ? '' : scope,
    line: place(line),
    column: place(column),
    custom: rest.join('|'),
    searchable,
  };
}

export type Skimmed = Pick<Signature, 'name' | 'signature' | 'searchable'>;

const RELEASED_SIGNATURE = /^signature\|[^|]*\|([^|]*)\|([^|]+)\|[^|]*\|[^|]*\|-?\d{1,15}\|-?\d{1,15}\|/;

/**
 * What an index needs of a signature line in the layout of OpenIDE's releases, at a quarter of `parseSignature`'s cost.
 * Gives nothing for a line that needs the full reading.
 */
export function skimSignature(line: string): Skimmed | undefined {
  const match = RELEASED_SIGNATURE.exec(line);
  const name = match?.[2]?.trim();
  const searchable = line.endsWith('|typesearch');
  if (!name || (!searchable && /typesearch/i.test(line))) return undefined;
  return { name, signature: match?.[1]?.trim() || name, searchable };
}

/** `mayHaveOffset` allows the wiki's layout. A plugin that prints parents never uses it, but may add fields of its own. */
export function parseReference(fields: readonly string[], mayHaveOffset = false): Reference | undefined {
  const [line, column] = fields.slice(mayHaveOffset && isNumber(fields[4]) ? 3 : 2);
  const signature = fields[1];
  if (!signature || !isNumber(line) || !isNumber(column)) return undefined;
  return { signature, line: place(line), column: place(column) };
}

/** Reads a `project` or a `file` record. File search finds it if it is `searchable`. */
export function parsePath([, path, ...rest]: readonly string[]) {
  const searchable = takeFlag(rest, 'filesearch');
  return path && !path.includes('\0') ? { path, custom: rest.join('|'), searchable } : undefined;
}

export function formatSignature(found: Signature): string {
  const { parent, signature, name, kind, scope, line, column, custom } = found;
  return `signature|${parent}|${signature}|${name}|${kind}|${scope}|${line}|${column}|${custom}`;
}

export const formatReference = ({ signature, line, column }: Reference): string =>
  `reference|${signature}|${line}|${column}`;

function takeFlag(fields: string[], flag: string): boolean {
  const at = fields.findLastIndex((field) => field !== '');
  if (fields[at]?.toLowerCase() !== flag) return false;
  fields.length = at;
  return true;
}
