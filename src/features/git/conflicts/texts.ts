// Reads the three versions of a conflict, and its file, as text of one kind.
import { isUtf8 } from 'node:buffer';
import { mapVersions, type Versions } from '../merge/versions.ts';
import { readObjects } from '../objects.ts';
import { GITLINK } from '../porcelain.ts';
import type { Repository } from '../repository.ts';
import type { Conflict } from './list.ts';
import { findMarkers, MAX_TEXT_BYTES } from './markers.ts';

const iconv = (): typeof import('iconv-lite') => require('iconv-lite');

/** The versions of each conflict, from one process. One that is missing is empty. */
export async function readVersions(repo: Repository, conflicts: readonly Conflict[]): Promise<Versions<Buffer>[]> {
  const sides = conflicts.flatMap(({ stages }) => stages);
  const oids = sides.flatMap((side) => (side && side.mode !== GITLINK ? side.oid : []));
  const objects = await readObjects(repo, oids, MAX_TEXT_BYTES + 1);
  const byOid = new Map(oids.map((oid, at) => [oid, objects[at]]));
  return conflicts.map(({ stages: [base, ours, theirs] }) =>
    mapVersions({ base, ours, theirs }, (side) => byOid.get(side?.oid ?? '') ?? Buffer.of()),
  );
}

/** The markers of a renamed file are one longer. */
export const markerSizeIn = ({ stages, markerSize }: Conflict, text: string): number =>
  !stages[0] && findMarkers(text.split('\n'), markerSize + 1).blocks.length > 0 ? markerSize + 1 : markerSize;

/** A version as an editor shows the file. With a `working-tree-encoding`, git stores it as UTF-8. */
export function decodeAsShown({ encoding }: Conflict, bytes: Buffer, shownAs: string): string {
  if (encoding || /^(utf-8|)$/.test(shownAs)) return bytes.toString();
  const name = shownAs.replace(/^(8bit|2byte)-/, '');
  return name !== 'latin1' && iconv().encodingExists(name) ? iconv().decode(bytes, name) : bytes.toString('latin1');
}

interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const UTF8: Codec = { decode: (bytes) => bytes.toString(), encode: (text) => Buffer.from(text) };

/** In an unknown encoding, each byte beyond ASCII stands as a letter. As Latin-1, one of them would be a space. */
const LETTERS = 0x4e00;
const shift = (by: number) => (char: string) => String.fromCharCode(char.charCodeAt(0) + by);
const BYTES: Codec = {
  decode: (bytes) => bytes.toString('latin1').replace(/\P{ASCII}/gu, shift(LETTERS)),
  encode: (text) => Buffer.from(text.replace(/\P{ASCII}/gu, shift(-LETTERS)), 'latin1'),
};

function declaredCodec(declared: string, file: Buffer): Codec | undefined {
  const order = file[0] === 0xfe || file.subarray(0, 3).equals(Buffer.of(0, 0, 0xfe)) ? 'BE' : 'LE';
  const name = declared.replace(/-BOM$/i, '').replace(/^UTF-?(16|32)$/i, `$&${order}`);
  if (!iconv().encodingExists(name)) return undefined;
  return {
    decode: (bytes) => iconv().decode(bytes, name, { stripBOM: false }),
    encode: (text) => Buffer.from(iconv().encode(text, name)),
  };
}

/** The texts for the resolver, and the way back to bytes. Nothing, if that way would change any. */
export function decodeForMerging({ encoding }: Conflict, versions: Versions<Buffer>, file: Buffer) {
  const stored = encoding || [file, ...Object.values(versions)].every((bytes) => isUtf8(bytes)) ? UTF8 : BYTES;
  const own = encoding ? declaredCodec(encoding, file) : stored;
  const result = own?.decode(file);
  if (!own || result === undefined || (encoding && !own.encode(result).equals(file))) return undefined;
  // Git adds the byte order mark of such an encoding only to the working file.
  const bom = encoding && result.startsWith('\ufeff') ? '\ufeff' : '';
  return {
    versions: mapVersions(versions, stored.decode),
    result: result.slice(bom.length),
    encode: (text: string): Buffer => own.encode(bom + text),
  };
}
