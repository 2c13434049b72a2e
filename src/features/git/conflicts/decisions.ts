// Remembers why the resolver wrote what it did, so that the list and the view can say so.
import { rmSync } from 'node:fs';
import * as v from 'valibot';
import { readStored, type StoredFormat, writeCache } from '../../../core/config/store.ts';
import type { Stages } from '../porcelain.ts';
import type { Repository } from '../repository.ts';

const FILE = 'shine-decisions.json';

/** `row` is where its lines started, from 0, and `text` is their `plainText`. */
const decision = v.object({ reason: v.string(), row: v.number(), text: v.string() });
/** By the objects of a conflict. `print` is that of the whole file, as the resolver left it. */
const schema = v.object({ files: v.record(v.string(), v.object({ print: v.string(), decisions: v.array(decision) })) });
type Decisions = v.InferOutput<typeof schema>;
const FORMAT: StoredFormat<Decisions> = { version: 1, schema };

export type StoredDecision = v.InferOutput<typeof decision>;

export const keyOf = (stages: Stages): string => stages.map((side) => side?.oid).join();

/** Lines as a text that is the same in any encoding, and with any line ends. */
export const plainText = (lines: readonly string[]): string =>
  lines.length > 0 ? `${lines.join('\n')}\n`.replace(/[^!-~\n]+/g, '') : '';

export const readDecisions = (repo: Repository): Decisions['files'] =>
  readStored(repo.shineFile(FILE), FORMAT)?.files ?? {};

export const saveDecisions = (repo: Repository, files: Decisions['files']): void =>
  writeCache(repo.shineFile(FILE), FORMAT, { files });

export const forgetDecisions = (repo: Repository): void => rmSync(repo.shineFile(FILE), { force: true });
