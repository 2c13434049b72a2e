import { statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { isAlive, sandbox, startEditor, storedSample } from '../../support/index.ts';
import { at, attached, cursor, request } from '../lsp/support.ts';
import { ask, GLOBAL, plugin, sh, trusted } from './support.ts';

const TOY = `${GLOBAL}/languages/toy.sh`;
const LOCAL_TOY = '.shine/languages/toy.sh';

test('with real files in every layer, each of the twelve levels beats each one below it', async () => {
  const folders = ['.shine/profile.a', '.shine', `${GLOBAL}/profile.b`, GLOBAL];
  const levels = folders.flatMap((folder) =>
    ['script', 'languagescript', 'language'].map((kind) => ({ folder, kind })),
  );
  const pairs = levels.flatMap((_, weak) => levels.slice(0, weak).map((_, strong) => [strong, weak]));
  const nameOf = (pair) => `p${pair.join('v')}`;
  const files = levels.flatMap(({ folder, kind }, level) => {
    const names = pairs.filter((pair) => pair.includes(level)).map(nameOf);
    const items = names.map((name) => `${name}|"" end`).join(' ');
    if (kind === 'language') return [[`${folder}/languages/toy.sh`, plugin(`p*) echo ${level};;`, items)]];
    if (kind === 'script')
      return [[`${folder}/scripts/over${level}.sh`, sh(`echo ${level}`, `|[[toy]]|"" ${items} end`)]];
    return names.map((name) => [`${folder}/languages/toy-files/scripts/${name}.sh`, sh(`echo ${level}`)]);
  });
  const box = await trusted({
    ...Object.fromEntries(files),
    '.shine/scripts/all.sh': sh('for name; do echo "command|toy $name"; read -r _; done'),
  });
  expect(await box.shine(['--profile=a', '--global-profile=b', 'all', ...pairs.map(nameOf)])).toEqual({
    status: 0,
    stdout: pairs.map(([strong]) => `${strong}\n`).join(''),
    stderr: '',
  });
  expect(pairs).toHaveLength(66);
});

test("a plugin's commands, its scripts and each form of command| reach their own kind", async () => {
  const lines = [
    ...['', '-script', '-languagescript', '-language'].map((form) => `command${form}|toy make x`),
    'request|languages toy echo "a b"',
    'request|codemodel .toy query echo c',
  ];
  const box = await trusted({
    '.shine/shine.config': 'default.language=toy',
    [LOCAL_TOY]: plugin(
      `make) echo "comment|plugin $*";; echo) printf '%s\\n' "$2"; exit 4;;`,
      'make|"Makes" WHAT|"A long\n   text" end end echo|"" end help|"Not this one" end',
    ),
    '.shine/languages/toy-files/scripts/make.sh': sh('echo "language script $*"'),
    '.shine/scripts/over.sh': sh('echo "script $*"', '|[[toy]]|"" make|"" end end'),
    '.shine/scripts/s.sh': sh(lines.map(ask).join('\n')),
  });
  expect((await box.shine(['s'])).stdout.split(/<end-of-\w+>\n/)).toEqual([
    ...['script make x\n', 'script make x\n', 'language script x\n', 'plugin make x\n'],
    ...['<a b>\n<>\n', '<c>\n<>\n', ''],
  ]);
  expect(await box.shine(['echo', '$(x) "y"'])).toEqual({ status: 4, stdout: '$(x) "y"\n', stderr: '' });
  expect((await box.shine(['help'])).stdout).toMatch(/toy +Commands of the language toy/);
});

test('languages are listed, disabled and enabled, and a local plugin runs only after trust', async () => {
  const box = sandbox({
    [TOY]: plugin('', 'own|"" end'),
    [`${GLOBAL}/languages/toy-files/package.json`]: '{"name":"Toy","author":"Ada","description":"Small",}',
    '.OpenIDE/oi.config': '',
    '.OpenIDE/languages/local.sh': '#!/bin/sh\necho >> ran; [ $1 != crawl-file-types ] || echo .toy',
    '.OpenIDE/languages/toy-files/scripts/own.sh': '#!/bin/sh\necho >> ran',
    'a.toy': '',
  });
  const enabled = async () => (await box.json(['language', 'list'])).flatMap((one) => (one.enabled ? one.id : []));
  const { stdout } = await box.shine(['language', 'list']);
  expect(stdout).toMatch(/^haxe +Haxe, by Shine \(builtin\)\n +\w/m);
  expect(stdout).toMatch(/^local +local \(local, not trusted\)\ntoy +Toy, by Ada \(global\)\n +Small\n/m);
  for (const line of ['find type x', 'toy own', 'snippet list .toy', 'codemodel local query x', 'build']) {
    await box.shine(line.split(' '));
  }
  const editor = await startEditor(box, { args: ['a.toy'], servers: true });
  await attached(editor);
  await editor.quit();
  expect(box.exists('ran')).toBe(false);

  for (const id of ['TOY', 'haxe']) await box.shine(['language', 'disable', id]);
  expect(await enabled()).toEqual(expect.not.arrayContaining(['toy']));
  expect((await box.json(['toy', 'own'])).error.code).toBe('unknown-command');
  expect((await box.json(['snippet', 'list', 'haxe'])).error.message).toContain('language enable haxe');
  expect((await box.json(['language', 'enable', 'toi'])).error.message).toContain('Did you mean "toy"');

  box.write({ '.OpenIDE/oi.config': 'enabled.languages=local\n' });
  await box.shine(['trust']);
  expect([(await enabled()).slice(-2), box.exists('ran')]).toEqual([['actionscript', 'local'], true]);
  await box.shine(['language', 'enable', 'toy']);
  expect(box.read('.OpenIDE/oi.config')).toBe('enabled.languages=local,toy\n');
});

test.each(['pip', 'pip.py'])('language new %s makes a language that answers every call', async (name) => {
  const box = await trusted({});
  expect(await box.json(['language', 'new', name])).toMatchObject({ id: 'pip', suffix: '.pip' });
  expect((await box.json(['language', 'new', 'Pip'])).error.code).toBe('name-taken');
  // With no sources yet, it is given the root to search.
  expect((await box.shine(['codemodel', 'crawl'])).stderr).toBe('');
  box.write({ 'a.pip': 'type Door\n  def open\n', 'b.pip': 'print é Door.open\n' });
  const out = async (line) => (await box.shine(line.split(' '))).stdout.replaceAll(`${box.dir}/`, '');
  expect(await out('codemodel goto-definition b.pip|1|15')).toBe('a.pip|2|7\n');
  expect(await out('codemodel members-from-signature .pip Door')).toBe('open|A member of Door[[newline]]a.pip:2\n');
  expect(await out('run')).toBe('é Door.open\n');
  expect(await box.write({ 'b.pip': '\nwhat' }).json(['build'])).toMatchObject({
    ok: false,
    diagnostics: [{ file: box.path('b.pip'), line: 2, message: 'unknown statement' }],
  });
});

const SOURCE = 'class Door\n  Open\nuse Door.Open\n';
const RECORDS = `file|a.toy|filesearch
signature|Door|Door|class|6|1|7|typesearch
signature|Door.Open|Open|method|13|2|3
reference|Door|22|3|5
reference|Door.Open|27|3|10`;

test('a plugin that only crawls, in the layout of the wiki, still serves LSP', async () => {
  const box = sandbox({ [TOY]: plugin(`crawl-source) echo '${RECORDS}';;`), 'a.toy': SOURCE });
  const editor = await startEditor(box, { args: ['a.toy'], servers: true });
  await attached(editor);
  const lines = (locations) => locations.map(({ range }) => range.start.line + 1);
  const place = await at(editor, 'Door.Op|en');
  expect(lines(await request(editor, 'textDocument/definition', place))).toEqual([2]);
  const context = { includeDeclaration: true };
  expect(lines(await request(editor, 'textDocument/references', { ...place, context }))).toEqual([2, 3]);
  const { items } = await request(editor, 'textDocument/completion', await at(editor, 'use Door.|'));
  expect(items.map(({ label }) => label)).toEqual(['Open']);
});

test('a plugin that stays gets its calls on its input, starts again if it dies, and ends with Neovim', async () => {
  const stays = `initialize) echo $$ >> ../pids; echo initialized
    while IFS= read -r call; do
      printf '%s\\n' "$call" | sed 's/"\\/.*"/PATH/' >> ../calls
      case $call in
      crawl-source*) echo '${RECORDS}'; echo 'command|crawled all';;
      signature-from*) printf 'a.toy\\r\\nDoor\\r\\n3|5\\r\\n3|9\\r\\n';;
      members*) printf '%s\\n' 'Open(int)|Opens|shuts[[[[newline]]]]\\tint wide' 'Size|How big[[newline]]In cm';;
      *die*) exit 9;;
      esac
      echo end-of-conversation
    done;;
    go) echo "editor goto $PWD/a.toy|2|3"; echo 'editor setfocus';;`;
  const box = await trusted({ [LOCAL_TOY]: plugin(stays, 'go|"" end'), 'a.toy': SOURCE });
  const editor = await startEditor(box, { args: ['a.toy'], servers: true });
  await attached(editor);
  expect(await editor.event('ShineEvent')).toMatchObject({ text: 'crawled all' });
  const { items } = await request(editor, 'textDocument/completion', await at(editor, 'use Door.|'));
  expect(items).toMatchObject([
    { label: 'Open(int)', insertText: 'Open', documentation: 'Opens|shuts\n\tint wide' },
    { label: 'Size', documentation: 'How big\nIn cm' },
  ]);
  await expect(editor.run('codemodel', 'toy', 'query', 'die', 'now')).rejects.toThrow('toy.sh ended');
  await editor.run('codemodel', 'members-from-signature', 'toy', 'Door');
  await editor.run('toy', 'go');
  expect(await cursor(editor)).toEqual({ file: 'a.toy', text: 'Open' });
  await editor.lua('vim.cmd.copen()');
  await editor.run('editor', 'setfocus');
  expect(await cursor(editor)).toEqual({ file: 'a.toy', text: 'Open' });
  await editor.quit();
  const pids = box.read('../pids').trim().split('\n');
  await expect.poll(() => pids.map(isAlive)).toEqual([false, false]);
  expect(box.read('../calls').split('\n')).toEqual([
    ...['crawl-source PATH', 'signature-from-position PATH', 'members-from-signature "Door"'],
    ...[' "die" "now"', 'members-from-signature "Door"', 'shutdown', ''],
  ]);
});

test('with the stored list of plugins another file starts no host, and a damaged list is asked for again', async () => {
  const box = sandbox({ [TOY]: plugin(), 'a.toy': '', 'b.txt': '' });
  const { size, ctimeMs } = statSync(box.path(TOY));
  const sample = storedSample('plugins-1.json')
    .replace('PLUGIN', box.path(TOY))
    .replace('SEEN', `${size}:${Math.floor(ctimeMs / 1000)}`);
  box.write({ '../cache/shine/plugins.json': sample });
  const editor = await startEditor(box, { args: ['b.txt'], servers: true });
  expect(await editor.hostPid()).toBe(null);
  box.write({ '../cache/shine/plugins.json': sample.replace(/\[.*\]/, '7') });
  await editor.edit('a.toy');
  await attached(editor);
  expect(await editor.messages()).toBe('');
});

test('a plugin that exits hears of shutdown, but not once its trust is revoked', async () => {
  const box = await trusted({ [LOCAL_TOY]: plugin('initialize|shutdown|ask) echo $1 >> ../calls;;') });
  await box.shine(['codemodel', 'toy', 'query', 'ask']);
  const editor = await startEditor(box);
  await editor.run('codemodel', 'toy', 'query', 'ask');
  await editor.run('trust', '--revoke');
  await editor.quit();
  await box.hostsGone();
  expect(box.read('../calls')).toBe('initialize\nask\nshutdown\ninitialize\nask\n');
});

test('a plugin that hangs or floods is stopped with a message, and one that cannot start leaves the others', async () => {
  const box = sandbox({
    [TOY]: plugin('members*) echo $$ > pid; exec sleep 300;; flood) yes 0123456789012345678901234567890123456789;;'),
    [`${GLOBAL}/languages/lost.zz`]: '#!/usr/bin/env no-such-interpreter\n',
  });
  const [hung, flooded] = await Promise.all(
    ['members-from-signature toy X', 'toy query flood'].map((line) => box.shine(['codemodel', ...line.split(' ')])),
  );
  expect(hung.stderr).toMatch(/^.*lost.zz needs no-such-interpreter.*\n.*toy.sh gave no answer within 5 seconds.*\n$/);
  expect(flooded.stderr).toContain('toy.sh answered flood with more than the limit of 16 MB');
  expect(isAlive(Number(box.read('pid')))).toBe(false);
});
