import { shortPath } from '../../../base/fs/paths.ts';
import { columns, plural } from '../../../base/text/format-text.ts';
import { type Command, command, type Parameter } from '../../../core/commands/command.ts';
import { GLOBAL, layerLabel, NAMES_ONLY } from '../layers.ts';
import type { Source } from './sources.ts';

const install = () => import('./install.ts');
const installed = () => import('./manifest.ts');
const sources = () => import('./sources.ts');

const LOCATION: Parameter = {
  name: 'PACKAGE',
  summary: 'A .oipkg file, a folder, a URL, or the id of a package in a source',
  complete: 'file',
};
const INSTALLED: Parameter = {
  name: 'ID',
  summary: 'An installed package',
  complete: async (ctx) => (await installed()).listInstalled(ctx).map(({ manifest }) => manifest.id),
};
const EXTENSION: Parameter = { name: 'NAME', summary: 'A script or plugin, or its path', complete: 'file' };
const SOURCE: Parameter = { name: 'NAME', summary: "The source's name" };

const offers = ({ name, packages }: Source): string => `${name} offers ${plural(packages.length, 'package')}`;

function renderSource({ name, origin, packages }: Source): string[] {
  const rows = packages.map(({ id, version, description }) => [`  ${id}`, version, description]);
  return [`${name}: ${origin}`, ...columns(rows, 79)];
}

const list = command({
  words: ['package', 'list'],
  summary: 'List the installed packages',
  options: [NAMES_ONLY],
  async run(ctx, args) {
    const { listInstalled, infoOf } = await installed();
    const packages = listInstalled(ctx).map(infoOf);
    return args.has('names') ? packages.map(({ id }) => id) : packages;
  },
  render(packages, { ui }) {
    if (packages.length === 0) return ui.interactive ? 'No package is installed' : [];
    const rows = packages.map((it) =>
      typeof it === 'string' ? [it] : [it.id, it.version, layerLabel(it), it.description],
    );
    return columns(rows, 79);
  },
});

export const packageCommands: Command[] = [
  { ...list, words: ['package'], summary: 'Install, update and build packages of scripts and plugins' },
  list,
  command({
    words: ['package', 'install'],
    summary: 'Install a package and its dependencies into the active profile',
    params: [LOCATION],
    options: [GLOBAL],
    run: async (ctx, args) => (await install()).install(ctx, args.params[0] ?? '', args.has('global')),
    render: (packages) =>
      `Installed ${packages.map(({ id, version }) => `${id} ${version}`).join(', ') || 'nothing new'}`,
  }),
  command({
    words: ['package', 'update'],
    summary: 'Replace an installed package with another version',
    details: 'preserved-data and state stay. An update that fails leaves the old version.',
    params: [LOCATION],
    options: [GLOBAL],
    run: async (ctx, args) => (await install()).update(ctx, args.params[0] ?? '', args.has('global')),
    render: ({ id, from, version, keptIn }) =>
      `${from === version ? `Reinstalled ${id} ${version}` : `Updated ${id} from ${from} to ${version}`}. The old files are in ${keptIn}`,
  }),
  ...['remove', 'rm'].map((word) =>
    command({
      words: ['package', word],
      summary: 'Remove a package, and keep a copy',
      hidden: word === 'rm',
      params: [INSTALLED],
      options: [GLOBAL],
      run: async (ctx, args) => (await install()).remove(ctx, args.params[0] ?? '', args.has('global')),
      render: ({ id, keptIn }) => `Removed ${id}. A copy is in ${keptIn}`,
    }),
  ),
  command({
    words: ['package', 'edit'],
    summary: "Open a package's manifest",
    params: [INSTALLED],
    async run(ctx, { params }) {
      const { folder, manifest } = (await installed()).requireInstalled(ctx, params[0] ?? '', false);
      const file = (await installed()).manifestFile(folder, manifest.command);
      return (await import('../../../core/editor/show-file.ts')).editFile(ctx, file);
    },
    render: ({ file, opened }) => (opened ? [] : file),
  }),
  command({
    words: ['package', 'init'],
    summary: 'Write a manifest for a script or plugin',
    params: [EXTENSION],
    run: async (ctx, { params }) => (await import('./build.ts')).initPackage(ctx, params[0] ?? ''),
    render: ({ file }, { cwd }) => `The manifest is ${shortPath(cwd, file)}`,
  }),
  command({
    words: ['package', 'build'],
    summary: 'Pack a script or plugin, without its state, as ID.oipkg',
    params: [EXTENSION, { name: 'DIR', summary: 'Where to put it', optional: true, complete: 'folder' }],
    run: async (ctx, { params }) => (await import('./build.ts')).build(ctx, params[0] ?? '', params[1]),
    render: ({ file }, { cwd }) => `Built ${shortPath(cwd, file)}`,
  }),
  command({
    words: ['package', 'src', 'list'],
    summary: 'List the sources, and the packages that they offer',
    run: async (ctx) => (await sources()).listSources(ctx),
    render: (found, { ui }) =>
      found.length
        ? found.flatMap(renderSource)
        : `No sources yet. Add one with: ${ui.commandPrefix} package src add NAME URL`,
  }),
  command({
    words: ['package', 'src', 'add'],
    summary: 'Add a source',
    params: [SOURCE, { name: 'URL', summary: 'Its list of packages; a file will do', complete: 'file' }],
    options: [GLOBAL],
    run: async (ctx, args) =>
      (await sources()).addSource(ctx, args.params[0] ?? '', args.params[1] ?? '', args.has('global')),
    render: offers,
  }),
  command({
    words: ['package', 'src', 'update'],
    summary: "Fetch the sources' lists again",
    params: [{ ...SOURCE, optional: true }],
    run: async (ctx, { params }) => (await sources()).updateSources(ctx, params[0]),
    render: (found) => found.map(offers),
  }),
  command({
    words: ['package', 'src', 'remove'],
    summary: 'Remove a source. Its installed packages stay',
    params: [SOURCE],
    run: async (ctx, { params }) => (await sources()).removeSource(ctx, params[0] ?? ''),
    render: ({ name }) => `Removed the source ${name}`,
  }),
];
