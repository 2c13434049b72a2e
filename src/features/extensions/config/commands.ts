import { columns } from '../../../base/text/format-text.ts';
import type { Context } from '../../../core/app/context.ts';
import { type Command, command, type Parameter } from '../../../core/commands/command.ts';
import { GLOBAL } from '../layers.ts';
import { namesOf } from '../names.ts';
import type { Reading } from './conf.ts';

const conf = () => import('./conf.ts');
const profiles = () => import('./profiles.ts');

const PATH_KEYS = ['rootpoint', 'cfgpoint', 'cfgfile'];
const keys = async (ctx: Context): Promise<string[]> => (await conf()).options(ctx).map(({ key }) => key);
const pairs = (values: Record<string, string>): string[] => Object.entries(values).map((pair) => pair.join('='));

const NEW_PROFILE: Parameter = { name: 'NAME', summary: "The profile's name" };
const PROFILE: Parameter = {
  ...NEW_PROFILE,
  complete: async (ctx) => namesOf((await profiles()).list(ctx)),
};

function renderReading({ key, value }: { key: string; value: Reading }, { ui }: Context): string | string[] {
  if (value === null) return '';
  if (typeof value !== 'string') return pairs(value);
  if (!PATH_KEYS.includes(key) || process.stdout.isTTY) return value;
  // OpenIDE's scripts use these paths as they come, so no line end may follow.
  ui.output(value);
  return [];
}

const listProfiles = command({
  words: ['profile', 'list'],
  summary: 'List the profiles; * marks the active ones',
  run: async (ctx) => (await profiles()).list(ctx),
  render: (list) => columns(list.map(({ active, name, scope }) => [`${active ? '*' : ' '} ${name}`, scope])),
});

export const configCommands: Command[] = [
  command({
    words: ['init'],
    summary: "Make a .shine folder here, for this project's scripts and settings",
    details:
      "In Neovim, a file from a project elsewhere means that project's root. A folder that was empty becomes trusted.",
    params: [
      { name: 'LANGUAGES', summary: 'Enable only these, with commas; the first is the default', optional: true },
    ],
    run: async (ctx, { params }) => (await import('./init.ts')).init(ctx, params[0]),
    render: ({ folder, created, trusted }, { ui }) =>
      `${created ? 'Made' : 'Already set up:'} ${folder}${trusted ? '' : `. To let its scripts run: ${ui.commandPrefix} trust`}`,
  }),
  command({
    words: ['conf'],
    summary: 'Show the settings in force, or change one in the active profile',
    params: [
      { name: 'KEY=VALUE', summary: 'For a list, also KEY+=ITEM and KEY-=ITEM', optional: true, complete: keys },
    ],
    options: [GLOBAL, { name: 'delete', short: 'd', summary: 'Delete the key' }],
    async run(ctx, args) {
      const [typed] = args.params;
      const how = { global: args.has('global'), remove: args.has('delete') };
      const { readValues, write } = await conf();
      return typed === undefined ? { values: readValues(ctx, how.global) } : write(ctx, typed, how);
    },
    render: (result) => ('values' in result ? pairs(result.values) : []),
    view(result) {
      if ('values' in result) return undefined;
      return result.value === null ? `Deleted ${result.key}` : `${result.key}=${result.value}`;
    },
  }),
  command({
    words: ['conf', 'read'],
    summary: "Print a setting's value",
    params: [
      {
        name: 'KEY',
        summary: 'A key, PREFIX* for several, or rootpoint, cfgpoint or cfgfile for a path',
        complete: async (ctx) => [...PATH_KEYS, ...(await keys(ctx))],
      },
    ],
    options: [GLOBAL],
    async run(ctx, args) {
      const [key = ''] = args.params;
      return { key, value: (await conf()).read(ctx, key, args.has('global')) };
    },
    render: renderReading,
    view: ({ key, value }) => (value === null ? `${key} is not set` : typeof value === 'string' ? value : undefined),
  }),
  command({
    words: ['conf', 'list'],
    summary: "List Shine's and the extensions' settings",
    run: async (ctx) => (await conf()).options(ctx),
    render: (list) => columns(list.map(Object.values<string>), 79),
  }),
  { ...listProfiles, words: ['profile'], summary: 'Switch between sets of scripts and settings' },
  listProfiles,
  ...[false, true].map((clone) =>
    command({
      words: ['profile', clone ? 'clone' : 'init'],
      summary: clone ? 'Make a profile as a copy of the active one' : 'Make an empty profile',
      params: [NEW_PROFILE],
      options: [GLOBAL],
      run: async (ctx, args) => (await profiles()).create(ctx, args.params[0] ?? '', args.has('global'), clone),
      render: ({ name, scope }) => `Made the ${scope} profile ${name}`,
    }),
  ),
  command({
    words: ['profile', 'load'],
    summary: 'Make a profile the active one',
    params: [PROFILE],
    options: [GLOBAL],
    run: async (ctx, args) => (await profiles()).load(ctx, args.params[0] ?? '', args.has('global')),
    render: ({ name, scope }) => `The active ${scope} profile is ${name}`,
  }),
  command({
    words: ['profile', 'rm'],
    summary: 'Remove a profile, and keep a copy',
    params: [PROFILE],
    options: [GLOBAL],
    run: async (ctx, args) => (await profiles()).remove(ctx, args.params[0] ?? '', args.has('global')),
    render: ({ name, keptIn }) => `Removed ${name}. A copy is in ${keptIn}`,
  }),
];
