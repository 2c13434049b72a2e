/** Bytes that arrive in pieces. They are joined only when read, so that a long message is copied once. */
export class ByteQueue {
  size = 0;
  private pieces: Buffer[] = [];

  push(piece: Buffer): void {
    this.pieces.push(piece);
    this.size += piece.length;
  }

  peek(): Buffer {
    const all = (this.pieces.length === 1 && this.pieces[0]) || Buffer.concat(this.pieces);
    this.pieces = [all];
    return all;
  }

  take(count: number): Buffer {
    const all = this.peek();
    this.pieces = count < all.length ? [all.subarray(count)] : [];
    this.size -= count;
    return all.subarray(0, count);
  }
}
