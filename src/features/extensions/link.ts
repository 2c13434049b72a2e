// A `.oilnk` file stands in for an executable: it answers some calls itself, and names a program for the others.

import { dirname, resolve } from 'node:path';
import * as v from 'valibot';
import { ShineError } from '../../base/errors.ts';
import { isFile } from '../../base/fs/paths.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { type Program, stream } from '../../base/process/process.ts';
import { parseObject } from '../../base/text/json.ts';
import { onPath } from '../../core/app/find-tool.ts';
import { isTrusted } from '../../core/config/trust.ts';
import type { Call } from './call.ts';
import { filesFolderOf } from './files.ts';
import { listOf, TEXT } from './json.ts';
import { splitCommand } from './quoting.ts';

type MakeProgram = (file: string, args: readonly string[]) => Program;

const ANY = '|ANY|';
const WORDS = listOf(v.string());
const LINK = v.object({
  handlers: listOf(v.object({ handler: v.optional(v.object({ arguments: WORDS, responses: WORDS })) })),
  link: v.nullish(v.object({ executable: TEXT, params: TEXT, preparer: TEXT }), {}),
});

export async function followLink(call: Call & { cwd: string }, makeProgram: MakeProgram): Promise<Program> {
  const { file, args, cwd } = call;
  const { handlers, link } = parseObject(LINK, readTextFile(file).text, file);
  const fits = (wanted: string[]): boolean =>
    wanted.length === args.length && wanted.every((word, index) => word === ANY || word === args[index]);
  const responses = handlers.find(({ handler }) => handler && fits(handler.arguments))?.handler?.responses;
  if (responses) {
    const text = responses.map((line) => `${line}\n`).join('');
    return makeProgram(process.execPath, ['-e', 'process.stdout.write(process.argv[1])', '--', text]);
  }
  const find = (name: string, folders: string[]): string => {
    const path = folders.map((folder) => resolve(folder, name.replaceAll('\\', '/'))).find(isFile) ?? onPath(name);
    if (path) return path;
    throw new ShineError('cannot-start', `${file} links to "${name}", which was not found. Correct the link.`);
  };
  const [preparer, ...preparerArgs] = call.probe ? splitCommand(link.preparer) : [];
  if (preparer) {
    const folder = filesFolderOf(file);
    await stream({ ...makeProgram(find(preparer, [folder]), preparerArgs), cwd: folder }, () => {});
  }
  // A global link is followed in every folder, and a clone's file must not stand in for the program on PATH.
  const executable = find(link.executable, [dirname(file), ...[cwd].filter(isTrusted)]);
  return makeProgram(executable, call.probe ? args : expand(link.params, { args, ...call.variables }));
}

/** Splits first, so that a value with spaces or quotes stays one word. */
function expand(params: string, variables: Readonly<Record<string, readonly string[]>>): string[] {
  const values = new Map(Object.entries(variables).map(([name, words]) => [`{${name}}`, words]));
  return splitCommand(params).flatMap(
    (word) => values.get(word) ?? word.replace(/\{[\w-]+\}/g, (name) => values.get(name)?.join(' ') ?? name),
  );
}
