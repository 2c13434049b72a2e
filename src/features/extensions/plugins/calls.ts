// The calls that the code model makes to a plugin, and the parsers of their answers.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Context } from '../../../core/app/context.ts';
import type { Position } from '../../../core/editor/diagnostic.ts';
import type { Call } from '../call.ts';
import { publish } from '../publish.ts';
import { askPlugin, callPlugin, type Plugin } from './session.ts';

/** What the name at a position stands for. Some plugins give only the signature. */
export interface Referenced {
  signature: string;
  /** The file that declares it. */
  file?: string;
  start?: Position;
  end?: Position;
}

export interface Member {
  /** As the plugin wrote it, such as `Parse(string[])`. */
  name: string;
  description: string;
}

/** A file whose text in the editor is not that on disk. */
export interface Unsaved {
  file: string;
  text: string;
}

export const CRAWL_SILENCE_SECONDS = 60;
/** Each event may start a reactive script, so a crawl of more files than a save touches is not announced. */
const MAX_ANNOUNCED_FILES = 20;

export async function crawl(ctx: Context, plugin: Plugin, files: readonly string[], onLine: (line: string) => void) {
  await withTemporaryFile('files.txt', `${files.join('\n')}\n`, (list) =>
    callPlugin(ctx, plugin, { args: ['crawl-source', list], seconds: CRAWL_SILENCE_SECONDS }, onLine),
  );
  // A reactive script may query the model in turn, which waits for this crawl to end.
  for (const file of ctx.ui.resident && files.length <= MAX_ANNOUNCED_FILES ? files : []) {
    void publish(ctx, ['codemodel', 'file-crawled', file]);
  }
}

/** With `unsaved` text, the position that the plugin gets is in a copy. */
export function signatureFromPosition(
  ctx: Context,
  plugin: Plugin,
  at: Position & { file: string },
  unsaved?: Unsaved,
) {
  const { file, line, column } = at;
  return withCopy(unsaved, async (env) => {
    const path = env?.SHINE_UNSAVED ?? file;
    const args = ['signature-from-position', `${path}|${line}|${column}`];
    const found = parseReferenced(await askPlugin(ctx, plugin, { args, env }));
    return found?.file ? { ...found, file: found.file === path ? file : resolve(plugin.root, found.file) } : found;
  });
}

export function membersFromSignature(ctx: Context, plugin: Plugin, signature: string, unsaved?: Unsaved) {
  const args = ['members-from-signature', signature];
  return withCopy(unsaved, async (env) => parseMembers(await askPlugin(ctx, plugin, { args, env })));
}

/** Variables name the file and its copy, since more arguments could confuse a plugin that was written for OpenIDE. */
function withCopy<T>(unsaved: Unsaved | undefined, work: (env?: Call['env']) => Promise<T>): Promise<T> {
  if (!unsaved) return work();
  const { file, text } = unsaved;
  return withTemporaryFile(basename(file), text, (copy) => work({ SHINE_FILE: file, SHINE_UNSAVED: copy }));
}

export function parseReferenced(lines: readonly string[]): Referenced | undefined {
  const [first, signature, start, end] = answerLines(lines);
  if (first === undefined) return undefined;
  return signature ? { file: first, signature, start: positionOf(start), end: positionOf(end) } : { signature: first };
}

export function parseMembers(lines: readonly string[]): Member[] {
  return answerLines(lines).flatMap((line) => {
    const [name = '', ...rest] = line.split('|');
    const description = rest
      .join('|')
      .replace(/\[\[\[\[newline\]\]\]\]|\[\[newline\]\]/g, '\n')
      .replace(/^(\\t)+/gm, (tabs) => '\t'.repeat(tabs.length / 2));
    return name.trim() ? { name: name.trim(), description } : [];
  });
}

function answerLines(lines: readonly string[]): string[] {
  return lines.map((line) => line.trim()).filter((line) => line && !/^(error|warning|comment)\|/.test(line));
}

function positionOf(text = ''): Position | undefined {
  const [, line, column] = /^(\d+)\s*\|\s*(\d+)$/.exec(text) ?? [];
  return line ? { line: Number(line), column: Number(column) } : undefined;
}

async function withTemporaryFile<T>(name: string, text: string, work: (path: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'shine-plugin-'));
  try {
    writeFileSync(join(folder, name), text);
    return await work(join(folder, name));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
