// A package is COMMAND.* and COMMAND-files/, with its manifest in COMMAND-files/package.json.
import { basename, dirname, join, parse } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { listFolder } from '../../../base/fs/folders.ts';
import { isFile } from '../../../base/fs/paths.ts';
import { readTextFile } from '../../../base/fs/text-file.ts';
import { parseObject, recordsOf, stringsOf, textOf } from '../json.ts';
import { isPlainName } from '../names.ts';

export const TARGETS = ['script', 'rscript', 'language', 'language-script', 'language-rscript'];

export type Moment = `${'pre' | 'post'}-${'install' | 'uninstall'}`;

export interface Manifest {
  id: string;
  version: string;
  command: string;
  name: string;
  description: string;
  target: string;
  /** Of a language's script. */
  language: string;
  dependencies: { id: string; versions: string[] }[];
  /** Lines of the script protocol. */
  actions(moment: Moment, scope: 'local' | 'global'): string[];
}

/** A package's entries, side by side in a folder. */
export interface Package {
  folder: string;
  manifest: Manifest;
}

export const manifestFile = (folder: string, command: string): string =>
  join(folder, `${command}-files`, 'package.json');

/** `origin` names the file in messages. */
export function readManifest(file: string, origin = file): Manifest {
  const json = parseObject(readTextFile(file).text, origin);
  const refuse = (problem: string): never => {
    throw new ShineError('bad-package', `${origin}: ${problem}. Correct the manifest.`);
  };
  const required = (key: string): string => textOf(json[key]).trim() || refuse(`"${key}" is missing`);
  const fileName = (key: string): string =>
    isPlainName(required(key)) ? required(key) : refuse(`"${key}" must be fit to name a file`);
  const target = required('target').toLowerCase();
  if (!TARGETS.includes(target)) refuse(`"target" must be one of ${TARGETS.join(', ')}`);
  const command = fileName('command');
  if (basename(dirname(file)) !== `${command}-files`)
    refuse(`"command" is ${command}, so it belongs in ${command}-files`);
  return {
    id: fileName('id'),
    version: required('version'),
    command,
    name: textOf(json.name),
    description: textOf(json.description),
    target,
    language: target.startsWith('language-') ? fileName('language') : '',
    dependencies: recordsOf(json.dependencies).map(({ id, versions }) => ({
      id: textOf(id),
      versions: stringsOf(versions),
    })),
    actions: (moment, scope) => recordsOf(json[`${moment}-actions`]).flatMap((action) => textOf(action[scope]) || []),
  };
}

/** The names of a command's entries in a folder, its NAME-files last. */
export function entriesFor(folder: string, command: string): string[] {
  const entries = listFolder(folder);
  const files = entries.filter((entry) => !entry.isDirectory() && parse(entry.name).name === command);
  return [...files, ...entries.filter(({ name }) => name === `${command}-files`)].map(({ name }) => name);
}

/** The commands in a folder that have a manifest. */
export function commandsIn(folder: string): string[] {
  const commands = listFolder(folder).flatMap(({ name }) => /^(.+)-files$/.exec(name)?.[1] ?? []);
  return commands.filter((command) => isFile(manifestFile(folder, command)));
}

/** Where a package goes, below a layer's folder. */
export function targetFolder({ target, language }: Manifest): string {
  return language ? join('languages', `${language}-files`, `${target.slice('language-'.length)}s`) : `${target}s`;
}
