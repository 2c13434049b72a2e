import { rmSync } from 'node:fs';
import { extname, join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { createFiles } from '../../../base/fs/new-files.ts';
import { toSlashes } from '../../../base/fs/paths.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Language } from '../../../core/app/language.ts';
import type { Arguments } from '../../../core/commands/command.ts';
import { editFile, showFile } from '../../../core/editor/show-file.ts';
import { choose, confirm } from '../../../core/editor/ui.ts';
import { strongest } from '../files.ts';
import { readOrWarn } from '../json.ts';
import { layerFor } from '../layers.ts';
import { namesOf, notFound } from '../names.ts';
import { checkName, findLanguageOf, languageNamed } from './manage.ts';
import { parseSnippet } from './snippet-file.ts';

interface SnippetFile {
  name: string;
  /** A language's id, a suffix, or `*` for every file. */
  language: string;
  file: string;
}

type Snippet = SnippetFile & ReturnType<typeof parseSnippet>;

const MAX_BYTES = 1 << 20;
const STARTER = '{name}\n-1|-1\nLine 1 lists the placeholders, such as {name}. Replace this line with the text.\n';

/** The snippets for a source file. A broken one is reported and left out. */
export async function snippetsFor(ctx: Context, file = ctx.file ?? ''): Promise<Snippet[]> {
  return readAll(ctx, filesFor(ctx, await findLanguageOf(ctx, file), extname(file)));
}

export async function listSnippets(ctx: Context, typed: string | undefined): Promise<Snippet[]> {
  return readAll(ctx, typed === undefined ? allFiles(ctx) : await findFilesNamed(ctx, typed));
}

export async function newSnippet(ctx: Context, args: Arguments): Promise<{ file: string }> {
  const [typed = '', name = ''] = args.params;
  checkName(name, 'snippet');
  const folder = typed.startsWith('.') ? checkName(typed.slice(1), 'suffix') : (await languageNamed(ctx, typed)).id;
  const file = join((await layerFor(ctx, args.has('global'))).folder, 'snippets', folder, `${name}.snippet`);
  createFiles([{ path: file, content: STARTER }]);
  await showFile(ctx, file);
  return { file: toSlashes(file) };
}

export async function editSnippet(ctx: Context, [typed = '', name = '']: readonly string[]) {
  return editFile(ctx, named(ctx, await findFilesNamed(ctx, typed), name).file);
}

export async function removeSnippet(ctx: Context, [typed = '', name = '']: readonly string[]) {
  const { file } = named(ctx, await findFilesNamed(ctx, typed), name);
  await confirm(ctx, `Delete ${file}?`);
  rmSync(file);
  return { file };
}

/** Expands the named snippet, else the one named by the word at the cursor, else one that the user picks. */
export async function expandSnippet(ctx: Context, name: string | undefined): Promise<Snippet> {
  const { editor, commandPrefix } = ctx.ui;
  if (!editor || !ctx.file || !ctx.cursor) {
    const message = `A snippet needs a file open in Neovim. See them with: ${commandPrefix} snippet list`;
    throw new ShineError('no-editor', message);
  }
  const spot = await editor.call('snippet.spot');
  const snippets = await snippetsFor(ctx);
  if (snippets.length === 0) {
    const next = `${commandPrefix} snippet new ${extname(ctx.file) || 'LANGUAGE'} NAME`;
    throw new ShineError('no-snippet', `There are no snippets for this file. Make one with: ${next}`);
  }
  const triggered = name === undefined ? snippets.find((snippet) => snippet.name === spot.word) : undefined;
  const choices = snippets.map((value) => ({ label: value.name, detail: value.text.split('\n')[0], value }));
  const snippet = triggered ?? (name ? named(ctx, snippets, name) : await choose(ctx, 'Snippet:', choices, ''));
  await editor.call('snippet.insert', spot, snippet.body, triggered !== undefined);
  return snippet;
}

/** Every snippet file, strongest first. */
function allFiles({ config }: Context): SnippetFile[] {
  const filesIn = (folder: string, language: string): SnippetFile[] =>
    listFolder(folder).flatMap((entry) => {
      const name = /^([^.].*)\.snippet$/is.exec(entry.name)?.[1];
      return name ? { name, language, file: toSlashes(join(folder, entry.name)) } : [];
    });
  return config.layers.flatMap(({ folder }) => [
    ...listFolder(join(folder, 'snippets')).flatMap(({ name }) => filesIn(join(folder, 'snippets', name), name)),
    ...listFolder(join(folder, 'languages')).flatMap(({ name }) =>
      filesIn(join(folder, 'languages', name, 'snippets'), name.replace(/-files$/, '')),
    ),
    ...filesIn(join(folder, 'snippets'), '*'),
  ]);
}

function filesFor(ctx: Context, language: Language | undefined, ...suffixes: string[]): SnippetFile[] {
  const plain = (key: string): string => key.toLowerCase().replace(/^\./, '');
  const keys = ['*', language?.id ?? [], suffixes].flat().map(plain);
  return strongest(allFiles(ctx).filter((snippet) => keys.includes(plain(snippet.language))));
}

/** The snippets of a language, or of a suffix, which need not be any language's. */
async function findFilesNamed(ctx: Context, typed: string): Promise<SnippetFile[]> {
  if (typed.startsWith('.')) return filesFor(ctx, await findLanguageOf(ctx, typed), typed);
  const language = await languageNamed(ctx, typed);
  return filesFor(ctx, language, ...language.extensions);
}

function readAll(ctx: Context, files: readonly SnippetFile[]): Snippet[] {
  const parse = (found: SnippetFile) => (text: string) => ({ ...found, ...parseSnippet(text, found.file) });
  return files.flatMap((found) => readOrWarn(ctx, found.file, parse(found), MAX_BYTES));
}

function named<T extends SnippetFile>(ctx: Context, snippets: readonly T[], name: string): T {
  const found = snippets.find((snippet) => snippet.name === name);
  if (found) return found;
  throw notFound(ctx, 'no-snippet', 'snippet', name, namesOf(snippets), 'snippet list');
}
