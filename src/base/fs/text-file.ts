import { readFileSync, statSync } from 'node:fs';
import { ShineError } from '../errors.ts';
import { writeAtomically } from './atomic-write.ts';

const MAX_TEXT_BYTES = 8 << 20;

export interface Encoding {
  name: 'utf8' | 'utf16le' | 'utf16be' | 'latin1';
  bom: boolean;
}

/** A file's text without its byte order mark, and all that is needed to write it back as it was. */
export interface TextFile {
  path: string;
  text: string;
  encoding: Encoding;
  bytes: Buffer;
}

export function decodeText(bytes: Buffer): Pick<TextFile, 'text' | 'encoding'> {
  const name = encodingOf(bytes);
  const raw = name === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(name);
  const bom = raw.startsWith('\ufeff');
  return { text: bom ? raw.slice(1) : raw, encoding: { name, bom } };
}

export function encodeText(text: string, { name, bom }: Encoding): Buffer {
  const whole = bom ? `\ufeff${text}` : text;
  return name === 'utf16be' ? Buffer.from(whole, 'utf16le').swap16() : Buffer.from(whole, name);
}

export function readTextFile(path: string, limit = MAX_TEXT_BYTES): TextFile {
  const info = statSync(path);
  if (!info.isFile()) throw new ShineError('not-a-file', `${path} is not a regular file. Check the path.`);
  if (info.size > limit) {
    throw new ShineError('too-large', `${path} is larger than the limit of ${limit >> 20} MB. Is it the right file?`);
  }
  const bytes = readFileSync(path);
  return { path, bytes, ...decodeText(bytes) };
}

/** Replaces a file's text in its own encoding, unless the file changed on disk since it was read. */
export function rewriteTextFile(file: TextFile, text: string): void {
  if (text === file.text) return;
  const bytes = encodeText(text, file.encoding);
  if (file.encoding.name === 'latin1' && bytes.toString('latin1') !== text) {
    throw new ShineError(
      'encoding',
      `${file.path} is in Latin-1, which cannot hold that text. Save it as UTF-8 first.`,
    );
  }
  writeAtomically(file.path, bytes, { expected: file.bytes });
}

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

/** The lines with their ends, so that joining them gives the text again. */
export const linesWithEnds = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];

/** The line end that a text uses. */
export const lineEndOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';

function encodingOf(bytes: Buffer): Encoding['name'] {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    const [first, second] = bytes;
    // Without a mark, UTF-16 shows in the zero half of an ASCII first character.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf16le';
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf16be';
  }
  return Buffer.from(bytes.toString('utf8')).equals(bytes) ? 'utf8' : 'latin1';
}
