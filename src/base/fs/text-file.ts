import { readFileSync, statSync } from 'node:fs';
import { ShineError } from '../errors.ts';
import { type DecodedText, decodeText, encodeText } from '../text/encoding.ts';
import { writeAtomically } from './atomic-write.ts';

const MAX_TEXT_BYTES = 8 << 20;

/** A file's text, and all that is needed to write it back as it was. */
export interface TextFile extends DecodedText {
  path: string;
}

export function readTextFile(path: string, limit = MAX_TEXT_BYTES): TextFile {
  const info = statSync(path);
  if (!info.isFile()) throw new ShineError('not-a-file', `${path} is not a regular file. Check the path.`);
  if (info.size > limit) {
    throw new ShineError('too-large', `${path} is larger than the limit of ${limit >> 20} MB. Is it the right file?`);
  }
  return { path, ...decodeText(readFileSync(path)) };
}

/** A changed text as bytes, in the file's own encoding. */
export function encodeLike(file: TextFile, text: string): Buffer {
  const bytes = encodeText(text, file);
  if (bytes) return bytes;
  throw new ShineError('encoding', `${file.path} is in Latin-1, which cannot hold that text. Save it as UTF-8 first.`);
}

/** Replaces a file's text in its own encoding, unless the file changed on disk since it was read. */
export function rewriteTextFile(file: TextFile, text: string): void {
  if (text !== file.text) writeAtomically(file.path, encodeLike(file, text), { expected: file.bytes });
}

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

/** The lines with their ends, so that joining them gives the text again. */
export const linesWithEnds = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g) ?? [];

/** The line end that a text uses. */
export const lineEndOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';
