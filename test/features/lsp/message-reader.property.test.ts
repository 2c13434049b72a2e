import fc from 'fast-check';
import { expect, test } from 'vitest';
import { headerOf, MAX_MESSAGE_BYTES, MessageReader } from '../../../src/features/lsp/message-reader.ts';
import { cut, sizes } from '../../support/pieces.ts';

function read(bytes, sizes) {
  const heard = { bodies: [], junk: '', tooLarge: 0 };
  const reader = new MessageReader({
    message: (body) => heard.bodies.push(body.toString('latin1')),
    junk: (text) => (heard.junk += text),
    tooLarge: () => heard.tooLarge++,
  });
  for (const piece of cut(bytes, sizes)) reader.write(piece);
  reader.end();
  return heard;
}

const body = fc.oneof(
  fc.uint8Array({ maxLength: 50 }).map(Buffer.from),
  fc.string({ unit: 'grapheme' }).map((text) => Buffer.from(text.repeat(40))),
  fc.constant(Buffer.from('Content-Length: 2\r\n\r\n{}')),
);
const TYPE = 'Content-Type: application/vscode-jsonrpc; charset=utf-8\r\n';
const header = fc.constantFrom(
  headerOf,
  ({ length }) => `content-length:${length} \r\n\r\n`,
  (bytes) => TYPE + headerOf(bytes),
  ({ length }) => `Content-Length: ${length}\r\n${TYPE}\r\n`,
);
const noise = fc
  .array(fc.constantFrom('WARNING: x', '\n', '\r\n', 'Content-', 'Content-Length: x', '{"a":1}', 'y'.repeat(700)))
  .map((parts) => parts.join(''));

test('every message comes out whole, and all else as junk, however the stream is cut', () => {
  fc.assert(
    fc.property(fc.array(fc.record({ noise, header, body })), noise, sizes, (parts, last, sizes) => {
      const pieces = parts.flatMap(({ noise, header, body }) => [Buffer.from(noise + header(body)), body]);
      expect(read(Buffer.concat([...pieces, Buffer.from(last)]), sizes)).toEqual({
        bodies: parts.map(({ body }) => body.toString('latin1')),
        junk: parts.map(({ noise }) => noise).join('') + last,
        tooLarge: 0,
      });
    }),
  );
});

test('any bytes give the same messages in pieces as at once', () => {
  const token = fc.constantFrom(
    'Content-Length:',
    TYPE,
    ' ',
    '0',
    '3',
    '17',
    '9999999999',
    '\r\n',
    '\r\n\r\n',
    'a:',
    '\xff',
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 15, size: 'max' }), fc.array(token), sizes, (first, second, sizes) => {
      const bytes = Buffer.from([...first, 'Content-Length: 3', ...second].join(''), 'latin1');
      const { bodies, tooLarge } = read(bytes, [bytes.length]);
      expect(read(bytes, sizes)).toMatchObject({ bodies, tooLarge });
    }),
  );
});

test('a message past the limit is refused at its header, and one that is cut short is dropped', () => {
  const refused = `Content-Length: ${MAX_MESSAGE_BYTES + 1}\r\n\r\nContent-Length: 1\r\n\r\na`;
  expect(read(Buffer.from(refused), [7])).toEqual({ bodies: [], junk: '', tooLarge: 1 });
  const short = `Content-Length: ${MAX_MESSAGE_BYTES}\r\n\r\n{"id"`;
  expect(read(Buffer.from(short), [7])).toEqual({ bodies: [], junk: '', tooLarge: 0 });
});
