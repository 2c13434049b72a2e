import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readFrames } from '../../../src/languages/haxe/debug/connection.ts';

function framed(text) {
  const frame = Buffer.from(`size${text}`);
  frame.writeUInt32LE(frame.length - 4);
  return frame;
}

test("the messages of Haxe's debugger do not depend on how the stream is cut", () => {
  const messages = fc.array(fc.string({ unit: 'grapheme' }));
  fc.assert(
    fc.property(messages, fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }), (sent, sizes) => {
      const stream = Buffer.concat(sent.map(framed));
      const received = [];
      const write = readFrames((text) => received.push(text));
      for (let at = 0, turn = 0; at < stream.length; turn++)
        write(stream.subarray(at, (at += sizes[turn % sizes.length])));
      expect(received).toEqual(sent);
    }),
  );
});
