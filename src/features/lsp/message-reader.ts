// LSP's framing. vscode-jsonrpc's own reader parses every message, has no size limit, and loses all messages after
// one line of stray output.
import { ByteQueue } from '../../base/process/byte-queue.ts';

export const MAX_MESSAGE_BYTES = 256 << 20;
const MAX_HEADER_BYTES = 1024;
const HEADER = /(?:content-type:[^\r\n]*\r\n)?content-length: *(\d+) *\r\n(?:[\w-]+:[^\r\n]*\r\n)*\r\n/i;

export interface ReaderListener {
  message(body: Buffer): void;
  /** Output that is no message, such as a JVM's warning. */
  junk(text: string): void;
  /** A message is longer than the limit. Nothing more is read. */
  tooLarge(): void;
}

export const headerOf = (body: Buffer): string => `Content-Length: ${body.length}\r\n\r\n`;

/** Cuts a stream, which arrives in pieces of any size, into the bodies of its messages. */
export class MessageReader {
  private readonly bytes = new ByteQueue();
  /** The length of the body that is being read. */
  private expected?: number;
  private broken = false;

  constructor(private readonly listener: ReaderListener) {}

  write(piece: Buffer): void {
    if (this.broken) return;
    this.bytes.push(piece);
    while (this.bytes.size > 0) {
      this.expected ??= this.readHeader();
      if (this.expected === undefined || this.bytes.size < this.expected) return;
      const body = this.bytes.take(this.expected);
      this.expected = undefined;
      this.listener.message(body);
    }
  }

  /** Passes on what is left as junk. */
  end(): void {
    if (this.expected === undefined && !this.broken) this.skip(this.bytes.size);
  }

  private readHeader(): number | undefined {
    const waiting = this.bytes.peek();
    const found =
      HEADER.exec(waiting.toString('latin1', 0, MAX_HEADER_BYTES)) ?? HEADER.exec(waiting.toString('latin1'));
    if (!found) {
      // The end may be the start of a header.
      this.skip(this.bytes.size - MAX_HEADER_BYTES);
      return undefined;
    }
    this.skip(found.index);
    this.bytes.take(found[0].length);
    const length = Number(found[1]);
    if (length <= MAX_MESSAGE_BYTES) return length;
    this.broken = true;
    this.listener.tooLarge();
    return undefined;
  }

  private skip(count: number): void {
    if (count > 0) this.listener.junk(this.bytes.take(count).toString());
  }
}
