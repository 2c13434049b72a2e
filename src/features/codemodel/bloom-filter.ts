// A Bloom filter of the runs of three characters in a file's types, so that a search skips most files unread.

/** Six bits to a character, from `0` on, keep it short in JSON. */
const BITS = 6;
const FIRST = 48;
const MAX_LENGTH = 8192;

const hashOf = (first: number, second: number, third: number): number =>
  Math.imul((first << 14) ^ (second << 7) ^ third, 0x9e3779b1);

/** A hash's upper half picks the character, and the next byte a bit of it. */
const indexOf = (hash: number, length: number): number => ((hash >>> 16) * length) >>> 16;
const bitOf = (hash: number): number => 1 << (((hash & 0xff00) * BITS) >>> 16);

export function bloomFilter(text: string): string {
  const length = Math.min(Math.ceil(text.length / 4), MAX_LENGTH);
  const bytes = Buffer.alloc(length);
  let first = text.charCodeAt(0);
  let second = text.charCodeAt(1);
  for (let at = 2; at < text.length; at++) {
    const third = text.charCodeAt(at);
    const hash = hashOf(first, second, third);
    first = second;
    second = third;
    const index = indexOf(hash, length);
    bytes[index] = (bytes[index] ?? 0) | bitOf(hash);
  }
  for (let index = 0; index < length; index++) bytes[index] = (bytes[index] ?? 0) + FIRST;
  return bytes.toString('latin1');
}

/** Gives a test that is false only for a filter whose text cannot hold the word. */
export function bloomTest(word: string): (filter: string) => boolean {
  const hashes = Array.from({ length: Math.max(word.length - 2, 0) }, (_, at) =>
    hashOf(word.charCodeAt(at), word.charCodeAt(at + 1), word.charCodeAt(at + 2)),
  );
  return (filter) => {
    for (const hash of hashes)
      if (!((filter.charCodeAt(indexOf(hash, filter.length)) - FIRST) & bitOf(hash))) return false;
    return true;
  };
}
