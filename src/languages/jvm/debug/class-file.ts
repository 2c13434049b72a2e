// Reads a class file's line tables (The Java Virtual Machine Specification, chapter 4). A JVM tells a class's lines only
// once it has loaded it, which is too late to tell the user where a breakpoint went.

export interface ClassLines {
  /** The name of its source file. */
  source?: string;
  lines: number[];
}

const MAGIC = 0xcafebabe;
const UTF8 = 1;
/** The size of each other kind of constant, by its tag. One of 8 bytes takes two places in the pool. */
const CONSTANT_SIZES = [0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2];
const BRIDGE = 0x40;

/** Nothing for a file that is damaged, or is not a class. */
export function parseClassLines(bytes: Buffer): ClassLines | undefined {
  try {
    return bytes.readUInt32BE() === MAGIC ? read(bytes) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function read(bytes: Buffer): ClassLines {
  let at = 8;
  const skip = (count: number): number => (at += count) - count;
  const short = (): number => bytes.readUInt16BE(skip(2));
  const long = (): number => bytes.readUInt32BE(skip(4));
  const times = (each: () => void): void => {
    for (let count = short(); count > 0; count--) each();
  };

  const texts = new Map<number, Buffer>();
  for (let index = 1, count = short(); index < count; index++) {
    const tag = bytes.readUInt8(skip(1));
    const size = tag === UTF8 ? short() : CONSTANT_SIZES[tag];
    if (tag !== UTF8 && !size) throw new RangeError('Unknown constant');
    const start = skip(size ?? 0);
    if (tag === UTF8) texts.set(index, bytes.subarray(start, at));
    else if (size === 8) index++;
  }
  const text = (): string | undefined => texts.get(short())?.toString();
  const attributes = (wanted?: string, readBody?: () => void): void =>
    times(() => {
      const name = text();
      const end = long() + at;
      if (wanted && name === wanted) readBody?.();
      at = end;
    });

  const found: ClassLines = { lines: [] };
  const readCode = (): void => {
    skip(4);
    skip(long());
    skip(short() * 8);
    attributes('LineNumberTable', () => times(() => found.lines.push(long() & 0xffff)));
  };
  const readMember = (): void => {
    const isBridge = short() & BRIDGE;
    skip(4);
    attributes(isBridge ? undefined : 'Code', readCode);
  };
  skip(6);
  skip(short() * 2);
  // The fields, then the methods.
  times(readMember);
  times(readMember);
  attributes('SourceFile', () => (found.source = text()));
  return found;
}
