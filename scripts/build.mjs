// Bundles Shine into dist/. Each library becomes a file of its own, so that Node reads it only when a command needs it.
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { root, takeStamp, writeStamp } from '../boot/stamp.js';

// Taken first, so that a change made during the build counts as newer than it.
const stamp = takeStamp();

/** @type {import('esbuild').BuildOptions} */
const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  supported: { 'dynamic-import': false },
  write: false,
  logLevel: 'warning',
};

/** @type {Map<string, string>} */
const libraries = new Map();

/** @type {import('esbuild').Plugin} */
const separateLibraries = {
  name: 'separate-libraries',
  setup({ onResolve }) {
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      // Every command needs valibot, and inside the bundle only the few parts in use are kept.
      if (kind === 'entry-point' || isBuiltin(path) || path === 'valibot') return undefined;
      const name = path.replace(/\W+/g, '-');
      libraries.set(name, path);
      return { path: `./vendor/${name}.js`, external: true };
    });
  },
};

/**
 * The neovim package loads winston for its default logger, which costs more than Node's own start. Shine has its own.
 * @type {import('esbuild').Plugin}
 */
const withoutWinston = {
  name: 'without-winston',
  setup({ onLoad }) {
    onLoad({ filter: /neovim[\\/]lib[\\/]utils[\\/]logger\.js$/ }, () => ({
      contents:
        'const no = () => {}; exports.getLogger = () => ({ level: "", debug: no, info: no, warn: no, error: no });',
    }));
  },
};

/**
 * Blessed loads its widgets by names with no suffix, which a bundle cannot look up. Shine uses two of them.
 * @type {import('esbuild').Plugin}
 */
const blessedWidgets = {
  name: 'blessed-widgets',
  setup({ onLoad }) {
    onLoad({ filter: /blessed[\\/]lib[\\/]widget\.js$/ }, () => ({
      contents: 'exports.screen = require("./widgets/screen"); exports.box = require("./widgets/box");',
    }));
  },
};

const main = await build({
  ...common,
  entryPoints: { shine: './src/main.ts' },
  outdir: 'dist',
  minifyWhitespace: true,
  lineLimit: 200,
  plugins: [separateLibraries],
});
const vendor = await build({
  ...common,
  entryPoints: Object.fromEntries(libraries),
  outdir: 'dist/vendor',
  minify: true,
  plugins: [withoutWinston, blessedWidgets],
});

// Blessed looks here for the terminal's description when the system has none.
const terminfo = {
  path: join(root, 'dist/usr/xterm'),
  contents: readFileSync(join(root, 'node_modules/blessed/usr/xterm')),
};

// Renaming keeps a running Shine from reading half a file. The main bundle goes last.
for (const { path, contents } of [terminfo, ...(vendor.outputFiles ?? []), ...(main.outputFiles ?? [])]) {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = join(dirname(path), `.${process.pid}.tmp`);
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}
rmSync(join(root, 'dist/cache'), { recursive: true, force: true, maxRetries: 3 });
writeStamp(stamp);
