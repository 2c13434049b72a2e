import { columns } from '../../base/text/format-text.ts';
import { type Feature, settingsOf } from '../../core/app/feature.ts';
import { checkLine, parseLine } from '../../core/commands/arguments.ts';
import { command } from '../../core/commands/command.ts';
import { loadTree, nodeAt, visibleChildren } from '../../core/commands/command-tree.ts';
import { helpOf, renderHelp } from '../../core/commands/help.ts';
import { FORM_TEXTS } from '../../core/config/form.ts';

const LOCAL = { name: 'local', summary: "This project's settings, not the global ones" };

const menu = () => import('./menu.ts');
const settingsForm = () => import('./settings-form.ts');
const stop = () => import('./stop.ts');

/** Lua acts on these by itself, and passes over a value that it does not know. */
const READ_BY_LUA = ['keys', 'host', 'pairs', 'theme', 'run.focus'];

export const basics: Feature = {
  settings: [
    {
      key: 'keys',
      summary: 'true maps <F7> and <F5> in projects; moonshine adds <C-b> and <C-CR>; false maps nothing',
      default: 'true',
      choices: ['true', 'moonshine', 'false'],
    },
    {
      key: 'host',
      summary: "How Neovim starts Shine's Node process: as its own job, or through Neovim's Node provider",
      default: 'job',
      choices: ['job', 'provider'],
    },
  ],
  commands: [
    command({
      words: ['help'],
      anywhere: true,
      summary: 'Describe a command, or list them all',
      params: [
        {
          name: 'WORDS',
          summary: "A command's words",
          optional: true,
          rest: true,
          async complete(ctx, before) {
            const node = nodeAt(await loadTree(ctx), before);
            return node ? visibleChildren(node).map(([word]) => word) : [];
          },
        },
      ],
      async run(ctx, { params }) {
        const line = parseLine(await loadTree(ctx), ['--help', ...params]);
        checkLine(line, ctx.ui.commandPrefix);
        return helpOf(line.node);
      },
      render: (help, { ui }) => renderHelp(help, ui.commandPrefix),
    }),
    command({
      words: ['menu'],
      summary: "Show a menu of this project's commands, with their keys",
      details: ':Shine alone does the same.',
      run: async (ctx) => ({ entries: await (await menu()).loadMenu(ctx) }),
      render: ({ entries }) =>
        columns(
          entries.map(({ words, summary }) => [words.join(' '), summary]),
          79,
        ),
      view({ entries }) {
        const rows = entries.map(({ words, key, summary }) => [words.join(' '), key, summary.replace(/\s+/g, ' ')]);
        const labels = columns([...rows, ['more...', '', 'Every command']]);
        return { name: 'menu', data: { labels, commands: [...entries.map(({ words }) => words), []] } };
      },
    }),
    command({
      words: ['menu', 'compose'],
      summary: "Ask for a command's required parameters, or with no words, for a command first",
      hidden: true,
      params: [{ name: 'WORDS', summary: "The command's words", optional: true, rest: true }],
      run: async (ctx, { params }) => (await menu()).compose(ctx, params),
    }),
    command({
      words: ['settings'],
      summary: "Edit Shine's settings and SDK paths",
      details: 'In Neovim it is a buffer that :w checks and saves. A terminal lists them, and "conf" changes one.',
      params: [
        {
          name: 'KEY',
          summary: 'The setting to start on',
          optional: true,
          complete: async ({ app }) => settingsOf(app).map(({ key }) => key),
        },
      ],
      options: [LOCAL],
      run: async (ctx, args) => (await settingsForm()).settingsForm(ctx, args.has('local'), args.params[0]),
      render: ({ lines }) => lines.slice(lines.indexOf('') + 1),
      view: (data) => ({ name: 'form', data }),
    }),
    command({
      words: ['settings', 'save'],
      summary: 'Save the settings buffer',
      hidden: true,
      params: FORM_TEXTS,
      options: [LOCAL],
      run: async (ctx, { has, params: [shown = '', edited = ''] }) =>
        (await settingsForm()).saveSettings(ctx, has('local'), shown, edited),
    }),
    command({
      words: ['trust'],
      decidesTrust: true,
      summary: "Let this project's scripts, settings and language servers run",
      details: 'Trust covers the folder and all below it.',
      params: [{ name: 'DIR', summary: "The folder, if not the project's", optional: true, complete: 'folder' }],
      options: [{ name: 'revoke', summary: 'Take the trust back' }],
      run: async (ctx, args) => (await import('./trust.ts')).trust(ctx, args.params[0], !args.has('revoke')),
      render: ({ folder, trusted }) => `${trusted ? 'Trusted' : 'No longer trusted:'} ${folder}`,
    }),
    command({
      words: ['stop'],
      anywhere: true,
      summary: 'Stop the running build, program or other long work',
      details:
        "It stops this project's work, also in another Neovim or terminal. If there is none, it stops all that this Neovim runs.",
      run: async (ctx) => (await stop()).stop(ctx),
      render: ({ stopped }) =>
        stopped.length ? `Stopped ${[...new Set(stopped.map(({ kind }) => kind))].join(', ')}` : 'Nothing is running',
    }),
  ],
  async onEvent({ app, settings, ui }, name) {
    if (name !== 'ProjectOpened' || !ui.editor) return;
    // Reading a bad value throws, and the user sees that as a warning.
    for (const setting of settingsOf(app)) if (READ_BY_LUA.includes(setting.key)) settings.get(setting);
  },
  peerMethods: { stop: async (ctx) => (await stop()).stopHere(ctx) },
};
