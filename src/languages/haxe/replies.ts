// What `haxe --wait stdio` writes to its standard error: each reply is its length in four bytes, low byte first, and
// then its text. A macro can print to the same stream, so any text may stand between two replies.
import { ByteQueue } from '../../base/process/byte-queue.ts';

export interface Reply {
  ok: boolean;
  /** What macros and the interpreter printed. */
  stdout: string;
  /** The compiler's messages, or its answer to a display request. */
  stderr: string;
}

/** The lowest byte that text has. The last byte of a length is lower. */
const BELL = 7;

/** Cuts a stream, which arrives in pieces of any size, into replies. */
export class ReplyReader {
  private readonly bytes = new ByteQueue();
  /** The length of the reply that is being read. */
  private expected?: number;

  constructor(private readonly onReply: (reply: Reply) => void) {}

  write(piece: Buffer): void {
    this.bytes.push(piece);
    while (this.bytes.size >= (this.expected ?? 4)) {
      if (this.expected === undefined) {
        const { next, length } = findLength(this.bytes.peek());
        this.bytes.take(next);
        this.expected = length;
        if (length === undefined) return;
      } else {
        this.onReply(parseReply(this.bytes.take(this.expected).toString()));
        this.expected = undefined;
      }
    }
  }
}

/** The first length in these bytes, if they tell, and where to read on. */
function findLength(bytes: Buffer): { next: number; length?: number } {
  let at = 0;
  for (; at + 4 <= bytes.length; at++) {
    if (bytes.readUInt8(at + 3) >= BELL) continue;
    const length = bytes.readUInt32LE(at);
    // Some text and the start of a length look like a length too. But then the real one's zero byte follows.
    const end = at + 4 + Math.min(length, 3);
    if (bytes.subarray(at + 4, end).includes(0)) continue;
    return end <= bytes.length ? { next: at + 4, length } : { next: at };
  }
  return { next: at };
}

/** A line that starts with byte 1 is printed text, with more such bytes for its line ends. Byte 2 marks failure. */
function parseReply(text: string): Reply {
  const reply = { ok: true, stdout: '', stderr: '' };
  for (const line of text.replace(/\n$/, '').split('\n')) {
    if (line.startsWith('\x01')) reply.stdout += line.slice(1).replaceAll('\x01', '\n');
    else if (line.startsWith('\x02')) reply.ok = false;
    else if (line) reply.stderr += `${line}\n`;
  }
  return reply;
}
