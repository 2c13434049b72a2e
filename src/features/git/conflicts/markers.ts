// Finds conflict markers by their look. `merge/model.ts` tells them from text that only looks like them.

export const DEFAULT_MARKER_SIZE = 7;
/** A larger file is not read: it needs a choice, as a binary one does. */
export const MAX_TEXT_BYTES = 16 << 20;

/** The lines of a conflict's markers, from 1. */
export interface Block {
  start: number;
  base?: number;
  middle: number;
  end: number;
}

export interface Markers {
  blocks: Block[];
  /** The lines of opening and closing markers that belong to no block. A lone row of `=` is ordinary text. */
  strays: number[];
}

export function findMarkers(lines: readonly string[], size = DEFAULT_MARKER_SIZE): Markers {
  const found: Markers = { blocks: [], strays: [] };
  let open: Partial<Block> & { start: number } = { start: 0 };
  for (let number = 1; number <= lines.length; number++) {
    const kind = markerOf(lines[number - 1] ?? '', size);
    if (kind === '<') {
      if (open.start) found.strays.push(open.start);
      open = { start: number };
    } else if (kind === '>') {
      if (open.middle) found.blocks.push({ ...open, middle: open.middle, end: number });
      else found.strays.push(...(open.start ? [open.start] : []), number);
      open = { start: 0 };
    } else if (open.start && !open.middle) {
      if (kind === '=') open.middle = number;
      if (kind === '|') open.base ??= number;
    }
  }
  if (open.start) found.strays.push(open.start);
  return found;
}

/** Scans a file's bytes. Markers are ASCII, so dropping the NULs and the byte order mark covers UTF-16 too. */
export function findMarkersIn(bytes: Buffer, size: number): Markers {
  const text = bytes
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '');
  const hasAny = text.includes('<'.repeat(size)) || text.includes('>'.repeat(size));
  return findMarkers(hasAny ? text.split('\n') : [], size);
}

export function markerOf(line: string, size: number): string | undefined {
  if (line.length < size) return undefined;
  const char = line.charAt(0);
  if (char !== '<' && char !== '|' && char !== '=' && char !== '>') return undefined;
  if (!line.startsWith(char.repeat(size))) return undefined;
  const rest = line.slice(size);
  return rest === '' || rest === '\r' || (char !== '=' && rest.startsWith(' ')) ? char : undefined;
}
