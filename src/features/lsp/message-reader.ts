// LSP's framing. vscode-jsonrpc's own reader parses every message, has no size limit, and loses all messages after
// one line of stray output.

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
  private pieces: Buffer[] = [];
  private size = 0;
  /** The length of the body that is being read. */
  private expected?: number;
  private broken = false;

  constructor(private readonly listener: ReaderListener) {}

  write(piece: Buffer): void {
    if (this.broken) return;
    this.pieces.push(piece);
    this.size += piece.length;
    while (this.size > 0) {
      this.expected ??= this.readHeader();
      if (this.expected === undefined || this.size < this.expected) return;
      const body = this.take(this.expected);
      this.expected = undefined;
      this.listener.message(body);
    }
  }

  /** Passes on what is left as junk. */
  end(): void {
    if (this.expected === undefined && !this.broken) this.skip(this.size);
  }

  private readHeader(): number | undefined {
    const waiting = this.joined();
    const found =
      HEADER.exec(waiting.toString('latin1', 0, MAX_HEADER_BYTES)) ?? HEADER.exec(waiting.toString('latin1'));
    if (!found) {
      // The end may be the start of a header.
      this.skip(this.size - MAX_HEADER_BYTES);
      return undefined;
    }
    this.skip(found.index);
    this.take(found[0].length);
    const length = Number(found[1]);
    if (length <= MAX_MESSAGE_BYTES) return length;
    this.broken = true;
    this.listener.tooLarge();
    return undefined;
  }

  private skip(count: number): void {
    if (count > 0) this.listener.junk(this.take(count).toString());
  }

  private take(count: number): Buffer {
    const all = this.joined();
    this.pieces = count < all.length ? [all.subarray(count)] : [];
    this.size -= count;
    return all.subarray(0, count);
  }

  private joined(): Buffer {
    const [only, another] = this.pieces;
    const all = only && !another ? only : Buffer.concat(this.pieces);
    this.pieces = [all];
    return all;
  }
}
