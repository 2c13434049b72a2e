// Turns a file's bytes into text and back. A byte order mark decides the encoding, then an XML declaration. A file with
// neither is UTF-8 if it is valid as such, and else Latin-1, which keeps any bytes.
import { isAscii, isUtf8 } from 'node:buffer';

export interface DecodedText {
  /** Without the byte order mark. */
  text: string;
  bytes: Buffer;
  encoding: { name: 'utf8' | 'utf16le' | 'utf16be' | 'latin1'; bom: boolean; declared?: string };
}

const XML_DECLARATION =
  /^\s*(?:<!--(?:(?!-->).)*-->\s*)*<\?xml\s[^>]*?encoding\s*=\s*["'](?!utf|ucs|unicode)([\w.:-]+)/is;
/** A delimiter of XML, or what lies between two. Only ISO-2022 uses their bytes inside characters, after ESC $. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: that escape
const RUNS = /(?:\x1b\$[^\x1b]*|[^<>"'\r\n\x1b]+|\x1b)+|./gs;

// Loading it costs a quarter of a command's start, and most files do not need it.
const iconv = (): typeof import('iconv-lite') => require('iconv-lite');

export function decodeText(bytes: Buffer): DecodedText {
  const name = unicodeOrLatin1(bytes);
  const raw = name === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(name);
  const bom = raw.startsWith('\ufeff');
  const declared = XML_DECLARATION.exec(bytes.toString('latin1', 0, 4096))?.[1];
  const original = { bytes, encoding: { name, bom, declared } };
  if (!declared || isPlain(bytes)) return { ...original, text: bom ? raw.slice(1) : raw };
  return { ...original, text: decodeRuns(original).reduce((text, run) => text + run.text, '') };
}

/** A changed text in the encoding of its original. Gives nothing if that encoding cannot hold it. */
export function encodeText(text: string, original: DecodedText): Buffer | undefined {
  const { name, bom, declared } = original.encoding;
  if (declared) return encodeDeclared(text, original, declared);
  if (name === 'latin1' && Buffer.from(text, name).toString(name) !== text) return undefined;
  const whole = bom ? `\ufeff${text}` : text;
  return name === 'utf16be' ? Buffer.from(whole, 'utf16le').swap16() : Buffer.from(whole, name);
}

function unicodeOrLatin1(bytes: Buffer): DecodedText['encoding']['name'] {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    const [first, second] = bytes;
    // Without a mark, UTF-16 shows in the zero half of an ASCII first character.
    if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf16le';
    if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf16be';
  }
  return isUtf8(bytes) ? 'utf8' : 'latin1';
}

const isPlain = (bytes: Buffer): boolean => isAscii(bytes) && !bytes.includes(0x1b);

/** Another encoding is read as if none were declared, and gains only ASCII. To iconv-lite, "ascii" is windows-1252. */
const isKnown = (declared: string): boolean => !/ascii/i.test(declared) && iconv().encodingExists(declared);

function decodeRuns({ bytes, encoding: { name, declared = '' } }: Omit<DecodedText, 'text'>) {
  const charset = isKnown(declared) ? declared : name;
  return (bytes.toString('latin1').match(RUNS) ?? []).map((run) => {
    const own = Buffer.from(run, 'latin1');
    return { bytes: own, text: iconv().decode(own, charset, { stripBOM: false }) };
  });
}

/**
 * What did not change keeps its bytes, since some encodings have two spellings of a character, and a file may hold
 * invalid bytes. A character that the encoding lacks becomes a character reference.
 */
function encodeDeclared(text: string, original: DecodedText, declared: string): Buffer {
  const charset = isKnown(declared) ? declared : 'utf8';
  const fit = (char: string): string => {
    const bytes = iconv().encode(char, charset);
    // Browsers and iconv-lite read some of ISO-8859's control codes as Windows does. Other XML parsers do not.
    const isControl = /8859|latin/i.test(declared) && bytes.some((byte) => byte < 0xa0);
    const fits = charset === declared && !isControl && iconv().decode(bytes, charset) === char;
    return fits ? char : `&#${char.codePointAt(0)};`;
  };
  const [old, runs] = [decodeRuns(original), text.match(RUNS) ?? []];
  const byText = new Map(old.map((run) => [run.text, run]));
  const firstChange = runs.findIndex((run, at) => run !== old[at]?.text);
  const pieces = runs.map((run, at) => {
    const opposite = old[at < firstChange ? at : at + old.length - runs.length];
    const same = opposite?.text === run ? opposite : byText.get(run);
    return same?.bytes ?? iconv().encode(run.replace(/\P{ASCII}/gu, fit), charset);
  });
  return Buffer.concat(pieces);
}
