import { join } from 'node:path';
import { isFolder, shortPath } from '../../../base/fs/paths.ts';
import { columns } from '../../../base/text/format-text.ts';
import type { Context } from '../../../core/app/context.ts';
import type { Feature } from '../../../core/app/feature.ts';
import { command, type Parameter } from '../../../core/commands/command.ts';
import type { ProjectInfo } from '../../project/language-api.ts';
import { GLOBAL } from '../layers.ts';
import { namesOf } from '../names.ts';
import { DEFAULT_LANGUAGE, DISABLED_LANGUAGES, ENABLED_LANGUAGES, isEnabled } from './enabled.ts';

const manage = () => import('./manage.ts');
const queries = () => import('./queries.ts');
const snippets = () => import('./snippets.ts');
const session = () => import('./session.ts');

const mayHavePlugins = ({ config }: Context): boolean =>
  config.layers.some(({ folder }) => isFolder(join(folder, 'languages')));

const LANGUAGE: Parameter = {
  name: 'LANGUAGE',
  summary: "A language's name",
  complete: async (ctx) => (await manage()).languageIds(ctx),
};
const LANGUAGE_OR_SUFFIX: Parameter = { ...LANGUAGE, summary: "A language's name, or a suffix such as .py" };
const SNIPPET: Parameter = {
  name: 'NAME',
  summary: "The snippet's name",
  complete: async (ctx, [typed]) => namesOf(await (await snippets()).listSnippets(ctx, typed)),
};
const POSITION: Parameter = { name: 'POSITION', summary: 'FILE|LINE|COLUMN; in Neovim, the cursor', optional: true };

const commands = [
  command({
    words: ['language', 'list'],
    summary: 'List the built-in languages and the plugins',
    run: async (ctx) => (await manage()).listLanguages(ctx),
    render(all) {
      const rows = all.map(({ id, name, author, description, origin, enabled, trusted }) => {
        const state = [origin, enabled ? [] : 'disabled', trusted ? [] : 'not trusted'].flat().join(', ');
        return [id, `${name}${author ? `, by ${author}` : ''} (${state})${description ? `\n${description}` : ''}`];
      });
      return columns(rows, 79);
    },
  }),
  ...['enable', 'disable'].map((word) =>
    command({
      words: ['language', word],
      summary: word === 'enable' ? 'Use a language again' : 'Stop using a language, built-in or plugin',
      params: [LANGUAGE],
      options: [GLOBAL],
      run: async (ctx, args) => (await manage()).setEnabled(ctx, args, word === 'enable'),
      render: ({ id, file }, { cwd }) => `${id} is ${word}d, in ${shortPath(cwd, file)}`,
    }),
  ),
  command({
    words: ['language', 'new'],
    summary: 'Make a working language plugin to build on',
    params: [{ name: 'NAME', summary: 'Its name. It is written for Node, or as NAME.py in Python' }],
    options: [GLOBAL, { name: 'suffix', value: 'SUFFIX', summary: "Its source files' suffix, if not .NAME" }],
    run: async (ctx, args) => (await manage()).newLanguage(ctx, args),
    render: ({ file, suffix }, { cwd }) => `Made ${shortPath(cwd, file)}, for ${suffix} files`,
  }),
  command({
    words: ['language', 'attach'],
    summary: "Tell the plugin language of the editor's file",
    hidden: true,
    async run(ctx) {
      // Asking also brings the cache that Lua reads up to date.
      const language = await (await manage()).findLanguageOf(ctx, ctx.file ?? '');
      return language?.plugin ? { id: language.id, builds: language.build !== undefined } : null;
    },
  }),
  command({
    words: ['snippet', 'list'],
    summary: 'List the snippets',
    params: [{ ...LANGUAGE_OR_SUFFIX, optional: true }],
    run: async (ctx, { params }) => (await snippets()).listSnippets(ctx, params[0]),
    render: (all, { ui }) =>
      all.length
        ? columns(all.map(({ language, name, text }) => [language, name, text.split('\n')[0] ?? '']))
        : `No snippets. Make one with: ${ui.commandPrefix} snippet new LANGUAGE NAME`,
  }),
  command({
    words: ['snippet', 'expand'],
    summary: 'Expand the word at the cursor, or pick a snippet',
    params: [
      { ...SNIPPET, optional: true, complete: async (ctx) => namesOf(await (await snippets()).snippetsFor(ctx)) },
    ],
    run: async (ctx, { params }) => (await snippets()).expandSnippet(ctx, params[0]),
  }),
  command({
    words: ['snippet', 'new'],
    summary: 'Make a snippet',
    params: [LANGUAGE_OR_SUFFIX, { name: 'NAME', summary: 'The word that expands to it' }],
    options: [GLOBAL],
    run: async (ctx, args) => (await snippets()).newSnippet(ctx, args),
    render: ({ file }, { cwd }) => `Made ${shortPath(cwd, file)}`,
  }),
  command({
    words: ['snippet', 'edit'],
    summary: 'Open a snippet',
    params: [LANGUAGE_OR_SUFFIX, SNIPPET],
    run: async (ctx, { params }) => (await snippets()).editSnippet(ctx, params),
    render: ({ file, opened }) => (opened ? [] : file),
  }),
  command({
    words: ['snippet', 'rm'],
    summary: 'Delete a snippet',
    params: [LANGUAGE_OR_SUFFIX, SNIPPET],
    run: async (ctx, { params }) => (await snippets()).removeSnippet(ctx, params),
    render: ({ file }, { cwd }) => `Deleted ${shortPath(cwd, file)}`,
  }),
  command({
    words: ['codemodel'],
    summary: 'Query the index of files, signatures and references',
    raw: true,
    params: [
      { ...LANGUAGE_OR_SUFFIX, optional: true },
      {
        name: 'ACTION',
        summary: "query gives that plugin's output for ARGS; command carries the output out",
        optional: true,
        complete: ['query', 'command'],
      },
      { name: 'ARGS', summary: 'The words for the plugin', optional: true, rest: true },
    ],
    run: async (ctx, { params }) => (await queries()).forwardToPlugin(ctx, params),
    render: (lines) => lines,
  }),
  command({
    words: ['codemodel', 'signature-from-position'],
    summary: 'Ask a plugin what the name at a position stands for',
    params: [POSITION],
    run: async (ctx, { params }) => (await (await queries()).askAt(ctx, params[0])).referenced,
    render(found) {
      const positions = [found?.start, found?.end].flatMap((at) => (at ? `${at.line}|${at.column}` : []));
      return [found?.file ?? [], found?.signature ?? [], positions].flat();
    },
  }),
  command({
    words: ['codemodel', 'goto-definition'],
    summary: 'Go to the declaration of the name at a position, by its plugin',
    params: [POSITION],
    run: async (ctx, { params }) => (await queries()).gotoDefinition(ctx, params[0]),
    render: ({ file, line, column }) => `${file}|${line}|${column}`,
    view: () => '',
  }),
  command({
    words: ['codemodel', 'members-from-signature'],
    summary: "Ask a plugin for a signature's members",
    params: [LANGUAGE_OR_SUFFIX, { name: 'SIGNATURE', summary: 'As the plugin crawls it' }],
    run: async (ctx, { params: [language = '', signature = ''] }) =>
      (await queries()).findMembers(ctx, language, signature),
    render: (all) => all.map(({ name, description }) => `${name}|${description.replaceAll('\n', '[[newline]]')}`),
  }),
];

export const plugins: Feature = {
  groups: { language: 'List, switch and make languages', snippet: 'Expand and edit snippets' },
  settings: [ENABLED_LANGUAGES, DISABLED_LANGUAGES, DEFAULT_LANGUAGE],
  commands,
  sources: async (ctx) => (mayHavePlugins(ctx) ? (await import('./sources.ts')).pluginSources(ctx) : []),
  languages: async (ctx, languages) =>
    mayHavePlugins(ctx)
      ? (await import('./languages.ts')).withPlugins(ctx, languages)
      : languages.filter(({ id }) => isEnabled(ctx, id)),
  async onEvent({ ui }, name, data) {
    if (!ui.resident) return;
    // A plugin that stays may have lost its trust, or been disabled.
    if (name === 'TrustChanged' || name === 'SettingsChanged') await (await session()).endSessions();
    if (name === 'ProjectClosed') await (await session()).endSessions((data as ProjectInfo).root);
  },
  shutDown: async () => (await session()).endSessions(),
};
