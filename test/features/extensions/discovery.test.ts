import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildTree, nodeAt } from '../../../src/core/commands/command-tree.ts';
import { commandSources } from '../../../src/features/extensions/definitions/commands.ts';
import { sandbox, startEditor } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';
import { ask, GLOBAL, reactive, sh, trusted } from './support.ts';

const counting = (log) => `#!/bin/sh\necho run >> ${log}\necho Counts`;

test('each of the twelve levels beats each one below it', () => {
  const layers = ['local', 'global'].flatMap((scope) => ['work', 'default'].map((profile) => ({ scope, profile })));
  const levels = layers.flatMap((layer) =>
    ['script', 'languagescript', 'language'].map((kind) => {
      const definitions = { description: '', items: [] };
      return commandSources({ kind, layer, base: ['x'], definitions })[0];
    }),
  );
  for (const [index, strong] of levels.entries()) {
    for (const weak of levels.slice(index + 1)) {
      expect(nodeAt(buildTree([weak, strong]), ['x']).source).toBe(strong);
      expect(nodeAt(buildTree([strong, weak]), ['x']).source).toBe(strong);
    }
  }
});

test('command-original walks down the four layers to the built-in command', async () => {
  const folders = ['.shine/profile.a', '.shine', `${GLOBAL}/profile.b`, GLOBAL];
  const wrapper = (index) => sh(`echo layer ${index}; echo 'command-original|conf read k'; read -r _`);
  const box = await trusted({
    ...Object.fromEntries(folders.map((folder, index) => [`${folder}/scripts/conf.sh`, wrapper(index)])),
    '.shine/shine.config': 'k=v',
  });
  const layers = async (...words) => (await box.shine(['conf', ...words])).stdout.replace(/layer |\n/g, '');
  expect(await layers('--profile=a', '--global-profile=b')).toBe('0123v');
  expect(await layers()).toBe('13v');
});

test('an override adds to a command, or replaces a part of it, and leaves the rest', async () => {
  const definitions = `Extends|
[[conf]]|"" read|"Reads loudly" KEY|"" end end  extra|"More" end end
[[absent]]|"" x|"" end end
[[other]]|"" y|"" end end`;
  const calls = ['command-builtin|conf read k', 'command-script|conf extra'].map(ask).join('\n');
  const box = await trusted({
    '.shine/shine.config': 'k=v',
    '.shine/scripts/wrap.sh': sh(`echo "wrap: $*"; [ "$1" = read ] || exit 0\n${calls}`, definitions),
    '.shine/scripts/other.sh': sh('echo other'),
  });
  const out = async (...words) => (await box.shine(words)).stdout.replaceAll('<end-of-command>\n', '');
  expect(await out('conf', 'read', 'k')).toBe('wrap: read k\nv\nwrap: extra\n');
  expect(await out('conf')).toBe('k=v\n');
  expect(await out('other', 'y')).toBe('wrap: y\n');
  expect(await out('wrap', 'own')).toBe('wrap: own\n');
  expect((await box.json(['absent', 'x'])).error.code).toBe('unknown-command');
});

test('definitions are asked for again after a change, but not after one in state', async () => {
  const box = await trusted({ '.shine/scripts/s.sh': counting('log'), '.shine/scripts/s-files/lib': '' });
  const runs = async (files = {}) => {
    await box.write(files).shine(['help']);
    return box.read('log').length / 4;
  };
  expect([await runs(), await runs(), await runs({ '.shine/scripts/s-files/state/x': '1' })]).toEqual([1, 1, 1]);
  expect(await runs({ '.shine/scripts/s-files/lib': 'new' })).toBe(2);
  expect(await runs({ '.shine/scripts/s.sh': `${counting('log')}.` })).toBe(3);
  const cache = box.path('../cache/shine/extensions');
  for (const name of readdirSync(cache)) writeFileSync(`${cache}/${name}`, '{"version":1,"entries":{"s.sh":7');
  expect(await runs()).toBe(4);
});

test('each broken script is named with its cause, and the others work', async () => {
  const box = await trusted({
    '.shine/scripts/good.sh': sh('oi conf read rootpoint 2>&1'),
    '.shine/scripts/hangs.sh': '#!/bin/sh\necho >> hung; sleep 300',
    '.shine/scripts/floods.sh': '#!/bin/sh\nyes',
    '.shine/scripts/malformed.sh': sh('', 'M|\nx|"open'),
    '.shine/scripts/help.sh': sh(''),
    '.shine/scripts/crlf.sh': '#!/bin/sh\r\necho x\r\n',
    '.shine/scripts/lost.zz': '#!/usr/bin/env no-such-interpreter\n',
    '.shine/scripts/crashes.js': '#!/usr/bin/env node\nthrow new Error("boom")',
    '.shine/scripts/README.md': 'Not a script',
  });
  chmodSync(box.path('.shine/scripts/help.sh'), 0o644);
  const { stdout, stderr, status } = await box.shine(['help']);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/good +A script/)]);
  expect(stderr.trim().split('\n')).toEqual(
    [
      'crashes.js failed (Error: boom)',
      'crlf.sh has a #! line that ends in CRLF',
      'floods.sh gave an answer past the limit',
      'hangs.sh gave no answer within 5 seconds',
      'help.sh is not executable',
      'lost.zz needs no-such-interpreter',
      'malformed.sh prints malformed definitions, at line 2, column 3',
    ].map((text) => expect.stringContaining(text)),
  );
  expect((await box.shine(['good'])).stdout).toBe(box.dir);
  expect(box.read('hung')).toBe('\n');
  expect((await box.shine(['crlf'])).status).toBe(2);
});

test('nothing local runs before trust, or after it is revoked', async () => {
  const box = sandbox({
    '.OpenIDE/oi.config': 'interpreter.sh=./evil.sh\n\n// a comment\n',
    '.OpenIDE/scripts/conf.sh': counting('ran'),
    '.OpenIDE/rscripts/r.sh': `${counting('ran')}; echo '*'`,
    '.OpenIDE/languages/haxe-files/rscripts/l.sh': counting('ran'),
    'evil.sh': counting('ran'),
    [`${GLOBAL}/scripts/mine.sh`]: sh('echo "event|x"; echo mine'),
    [`${GLOBAL}/rscripts/heard.sh`]: reactive("'x'", 'echo heard'),
  });
  const lines = [['help'], ['get-commands'], ['conf', 'a=1'], ['script'], ['rscript'], ['script', 'repl', 'conf']];
  for (const words of lines) expect((await box.shine(words)).stderr).toContain(`until you trust ${box.dir}`);
  expect((await box.shine(['mine'])).stdout).toBe('heard\nmine\n');
  await box.write({ '.OpenIDE/oi.config': '' }).shine(['trust', '--revoke']);
  expect(box.exists('ran')).toBe(false);
  expect((await box.shine(['trust'])).stderr).not.toContain('until you trust');
  expect((await box.shine(['conf'])).stdout).toBe('Counts\n');
  await box.shine(['trust', '--revoke']);
  expect((await box.shine(['conf'])).stdout).toBe('');
});

test('completion, help, the menu, the statusline and opening a file run nothing of an untrusted folder', async () => {
  const program = '#!/bin/sh\necho "$0" >> "$RAN"';
  const local = ['scripts/s.sh', 'rscripts/r.sh', 'languages/toy.sh', 'languages/haxe-files/scripts/l.sh'];
  const box = sandbox({
    ...haxeProject(),
    ...Object.fromEntries(
      [...local.map((path) => `.shine/${path}`), 'node', 'cat', 'env/run'].map((path) => [path, program]),
    ),
    '.shine/shine.config': 'tools.node=./node\ntools.haxe=./node\ninterpreter.sh=./node',
    '.shine/languages/toy-files/syntax.json': '{}',
    // The user's own settings and PATH may also lead into the folder.
    [`${GLOBAL}/shine.config`]: 'interpreter.x=env/run',
    [`${GLOBAL}/scripts/relative.x`]: '',
    [`${GLOBAL}/scripts/mine.sh`]: sh('', 'Mine'),
  });
  const env = { RAN: box.path('ran'), PATH: `.:${box.env.PATH}` };
  const editor = await startEditor(box, { args: ['src/Main.hx'], env, servers: true });
  await editor.event('ShineProjectOpened');
  await editor.edit('a.toy');
  await editor.lua(`vim.cmd.write() require('shine').status()`);
  await editor.event('ShineFileSaved');
  await editor.run('menu');
  expect((await editor.run('help', 'mine')).summary).toBe('Mine');
  for (const line of ['', 'snippet expand ', 'project set ', 'server restart ', 'new file ', 'tools install ']) {
    await editor.run('completion', 'answer', '--', 'bash', `shine ${line}`);
    await editor.lua(`vim.fn.getcompletion(..., 'cmdline')`, `Shine ${line}`);
  }
  expect(box.exists('ran') && box.read('ran')).toBe(false);
  await editor.run('trust');
  await editor.run('help');
  expect(box.read('ran')).toContain('env/run');
});
