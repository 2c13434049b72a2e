import { shortPath } from '../../../base/fs/paths.ts';
import { columns } from '../../../base/text/format-text.ts';
import type { Context } from '../../../core/app/context.ts';
import { type Command, command, type Parameter } from '../../../core/commands/command.ts';
import { GLOBAL, layerLabel, NAMES_ONLY } from '../layers.ts';
import { namesOf } from '../names.ts';
import type { Kind, ScriptInfo } from './manage.ts';

const manage = () => import('./manage.ts');

const nameOf = (kind: Kind): Parameter => ({
  name: 'NAME',
  summary: "The script's name",
  complete: async (ctx) => namesOf((await manage()).findScripts(ctx, kind)),
});

function renderScripts(list: ScriptInfo[] | string[], { ui }: Context): string[] {
  if (list.length === 0) return ui.interactive ? [`No scripts yet. See: ${ui.commandPrefix} help script new`] : [];
  const about = ({ trusted, problem, description }: ScriptInfo): string =>
    trusted ? (problem ? '(broken)' : (description.split('\n')[0] ?? '')) : '(not trusted)';
  const rows = list.map((item) => (typeof item === 'string' ? [item] : [item.name, layerLabel(item), about(item)]));
  return columns(rows, 79);
}

function commandsFor(kind: Kind, noun: string): Command[] {
  const list = command({
    words: [kind, 'list'],
    summary: `List the ${noun}s`,
    options: [NAMES_ONLY],
    async run(ctx, args) {
      // OpenIDE's scripts read the output of a bare `oi rscript` as names.
      const names = args.has('names') || (kind === 'rscript' && process.env.SHINE_DEPTH !== undefined);
      const { findScripts, list } = await manage();
      return names ? namesOf(findScripts(ctx, kind)) : list(ctx, kind);
    },
    render: renderScripts,
  });
  return [
    { ...list, words: [kind], summary: `List, make and edit ${noun}s` },
    list,
    command({
      words: [kind, 'new'],
      summary: `Make a ${noun} from a template, in the active profile`,
      params: [{ name: 'NAME.EXT', summary: 'EXT is py, sh, js or rb' }],
      options: [GLOBAL],
      run: async (ctx, args) => (await manage()).create(ctx, kind, args.params[0] ?? '', args.has('global')),
      render: ({ file }, { cwd }) => `Made ${shortPath(cwd, file)}`,
    }),
    command({
      words: [kind, 'edit'],
      summary: `Open a ${noun}`,
      params: [nameOf(kind)],
      options: [GLOBAL],
      async run(ctx, args) {
        const { file } = (await manage()).findScript(ctx, kind, args.params[0] ?? '', args.has('global'));
        return (await import('../../../core/editor/show-file.ts')).editFile(ctx, file);
      },
      render: ({ file, opened }) => (opened ? [] : file),
    }),
    command({
      words: [kind, 'rm'],
      summary: `Remove a ${noun} with its NAME-files, and keep a copy`,
      params: [nameOf(kind)],
      options: [GLOBAL],
      run: async (ctx, args) => (await manage()).remove(ctx, kind, args.params[0] ?? '', args.has('global')),
      render: ({ file, keptIn }, { cwd }) => `Removed ${shortPath(cwd, file)}. A copy is in ${keptIn}`,
    }),
  ];
}

export const scriptCommands: Command[] = [
  ...commandsFor('script', 'script'),
  ...commandsFor('rscript', 'reactive script'),
  command({
    words: ['script', 'repl'],
    summary: 'Run a script now and after each save, until stopped',
    params: [nameOf('script'), { name: 'ARGS', summary: "The script's arguments", optional: true, rest: true }],
    raw: true,
    run: async (ctx, { params: [name = '', ...args] }) => (await import('./manage.ts')).repl(ctx, name, args),
  }),
  command({
    words: ['script', 'input'],
    summary: 'Send a line to the script that runs in this Neovim',
    params: [{ name: 'TEXT', summary: 'Without it, Shine asks', optional: true, rest: true }],
    options: [{ name: 'end', summary: "End the script's input, as Ctrl-D does in a terminal" }],
    run: async (ctx, args) => (await import('../run-command.ts')).typeLine(ctx, args.params, args.has('end')),
  }),
  command({
    words: ['get-commands'],
    summary: 'Print the words that can follow, as OpenIDE does',
    hidden: true,
    raw: true,
    run: async (ctx, { params }) => (await import('../../../core/commands/completion.ts')).complete(ctx, params, ''),
    render: (found) => found.map(({ word }) => word).join(' '),
  }),
];
