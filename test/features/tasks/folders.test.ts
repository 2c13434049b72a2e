import { describe, expect, test } from 'vitest';
import { sandbox, startEditor } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';
import { sh } from '../extensions/support.ts';

const MAKEFILE = `RAN := $(shell touch ran)
TOOL = greet
.PHONY: all check
all: $(TOOL) ## Build everything
$(TOOL): greet.in
\t$(MAKE) -C lib
\tcp greet.in $@
check:
\t@echo "greet.in:2: expected more" >&2; exit 1
%.copy: %.in
\tcp $< $@
`;
const MAKE = {
  Makefile: MAKEFILE,
  'greet.in': '#!/bin/sh\necho "hello $*"\n',
  'lib/Makefile': 'all:\n\t@cat messages >&2; ! grep -q error messages\n',
  'lib/messages': 'greet.in:3:7: warning: unused\n',
  'lib/greet.in': '',
};
const names = ({ tasks }) => tasks.map(({ name }) => name);

describe('a Makefile', () => {
  test('is listed without running it, and builds, runs and tests', async () => {
    const box = sandbox(MAKE);
    expect((await box.json(['task'])).tasks).toMatchObject([
      { name: 'all', detail: 'Build everything' },
      { name: 'greet' },
      { name: 'check' },
    ]);
    expect(box.exists('ran')).toBe(false);
    expect(await box.json(['build'])).toMatchObject({
      ok: true,
      diagnostics: [{ file: box.path('lib/greet.in'), line: 3, column: 7, severity: 'warning', message: 'unused' }],
    });
    expect((await box.shine(['run', '--', 'a b'])).stdout).toContain('hello a b\n');
    expect(await box.json(['test'])).toMatchObject({
      ok: false,
      diagnostics: [{ file: box.path('greet.in'), line: 2 }],
    });
    expect(await box.json(['task', 'greet.copy'])).toMatchObject({ ok: true, commands: [['make', 'greet.copy']] });
    expect(await box.shine(['task', 'chekc'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no task "chekc". Did you mean "check"?'),
    });
    box.write({ Makefile: 'run:\n\t@printf "<%s>" $(ARGS)\n' });
    expect((await box.shine(['run', '--', "it's $HOME; x", '-v'])).stdout).toContain("<it's $HOME; x><-v>");
  });

  test('gets variables whose names a shell would drop', async () => {
    const box = sandbox({ Makefile: 'all:\n\t@echo "$(a.b)" >got\n' });
    await box.json(['build'], { env: { 'a.b': '1' } });
    expect(box.read('got')).toBe('1\n');
  });

  test("has a sub-make's findings in that folder, also when Shine reads them late", async () => {
    const box = sandbox({
      ...MAKE,
      Makefile: 'all:\n\t@touch waits; until [ -e go ]; do sleep 0.05; done\n\t$(MAKE) -C lib\n\t@touch left\n',
    });
    for (const name of Object.keys(box.env)) if (!/^[a-z_]\w*$/i.test(name)) delete box.env[name];
    const shine = box.startShine(['--json', 'build']);
    await expect.poll(() => box.exists('waits')).toBe(true);
    shine.child.kill('SIGSTOP');
    box.write({ go: '' });
    await expect.poll(() => box.exists('left')).toBe(true);
    shine.child.kill('SIGCONT');
    expect(JSON.parse((await shine.done).stdout).diagnostics).toMatchObject([{ file: box.path('lib/greet.in') }]);
    expect((await box.shine(['build'])).stderr).toContain('warning: unused');
  });

  test.each([
    ['docs/Makefile', 'html:\n', 'make'],
    ['docs/.classpath', '<classpath/>', 'java'],
  ])('%s leaves the keys to the project around it, until it is opened', async (file, text, type) => {
    const box = sandbox({ ...haxeProject(), Makefile: '', [file]: text });
    const typeOfDocs = async () => (await box.json(['project', 'info', 'docs'])).type;
    expect(await typeOfDocs()).toBe('haxe');
    await box.json(['project', 'open', file]);
    expect(await typeOfDocs()).toBe(type);
    await box.json(['project', 'close', 'docs']);
    expect(await typeOfDocs()).toBe('haxe');
  });

  test('is not built by a first target that does other work', async () => {
    const box = sandbox({ Makefile: 'deploy:\n\ttouch deployed\nrun:\n\t@echo running\n' });
    expect((await box.shine(['run'])).stdout).toContain('running');
    expect((await box.json(['build'])).error.message).toContain('no build target');
    box.write({ Makefile: `${box.read('Makefile')}all:\n` });
    expect((await box.json(['build'])).commands).toEqual([['make', 'all']]);
    expect(box.exists('deployed')).toBe(false);
  });

  test('inside a project adds its tasks', async () => {
    const box = sandbox({ ...haxeProject(), 'docs/Makefile': 'html:\n\ttouch made\n' });
    box.dir = box.path('docs');
    expect(await box.json(['task', 'html'])).toMatchObject({ ok: true });
    expect(box.exists('made')).toBe(true);
  });

  test('is not deleted with its folder when a folder below it is named', async () => {
    const box = sandbox({ Makefile: '', 'old/notes.txt': '', 'old/.classpath': 'a.jar:b.jar\n' });
    expect((await box.json(['project', 'delete', '--yes', 'old'])).error.code).toBe('refused');
    expect(box.exists('Makefile')).toBe(true);
  });

  test('has the keys in Neovim, and a picker of its tasks', async () => {
    const box = sandbox({ ...MAKE, 'lib/messages': 'greet.in:1:1: error: broken\n' });
    const init = `vim.ui.select = function(items, _, done) done(items[3], 3) end`;
    const editor = await startEditor(box, { args: ['greet.in'], init });
    expect(await editor.event('ShineProjectOpened')).toMatchObject({ type: 'make', root: box.dir });
    expect(box.exists('ran')).toBe(false);
    await editor.keys('<F7>');
    expect(await editor.event('ShineBuildDone')).toMatchObject({ ok: false });
    expect(await editor.quickfix()).toMatchObject([{ file: box.path('lib/greet.in'), type: 'E', text: 'broken' }]);
    box.write({ 'lib/messages': '' });
    await editor.keys('<F5>');
    expect(await editor.event('ShineRunDone')).toMatchObject({ ok: true });
    await editor.type('task');
    await expect.poll(() => editor.quickfix()).toMatchObject([{ line: 2, text: 'expected more' }]);
  });
});

test("a package's scripts are its tasks, and the folder's own scripts come first", async () => {
  const scripts = { build: 'echo "a.ts(1,2): error TS1005: no" && exit 2', test: 'exit 1', say: 'echo said' };
  const box = sandbox({
    'package.json': `\ufeff${JSON.stringify({ scripts, main: 'main.js' })}`,
    'main.js': 'console.log("main", process.argv[2])',
    'a.ts': '',
    'test.sh': 'exit 0',
  });
  expect(names(await box.json(['task']))).toEqual(['test', 'build', 'npm:test', 'say']);
  expect(await box.json(['build'])).toMatchObject({
    ok: false,
    diagnostics: [{ file: box.path('a.ts'), line: 1, column: 2, severity: 'error', message: 'TS1005: no' }],
  });
  expect((await box.shine(['task', 'say', '--', '--loud'])).stdout).toContain('said --loud');
  expect(await box.json(['test'])).toMatchObject({ ok: true });
  expect((await box.json(['task', 'xyzzy'])).error.message).toContain('The nearest is "say"');
  box.write({ 'package.json': '{ "main": "main.js" }' });
  expect((await box.shine(['run', 'x'])).stdout).toContain('main x');
  expect((await box.json(['build'])).error.message).toContain('package.json has no build script');
  box.write({ 'package.json': '{\n"scripts" }' });
  expect((await box.json(['task'])).error.message).toContain('package.json:2: bad JSON');
});

test('a script that waits for trust says so, then has the keys, the range and a list of its places', async () => {
  const box = sandbox({
    '.shine/scripts/build.sh': sh('grep -Hn BAD notes.txt; exit 1'),
    '.shine/scripts/lines.sh': sh(
      'echo "$SHINE_FILE:$SHINE_RANGE_START: to $SHINE_RANGE_END $(xargs < "${SHINE_RANGE_FILE:-/dev/null}")"',
    ),
    'notes.txt': 'one\ntwo\nthree\n',
  });
  const editor = await startEditor(box, { args: ['notes.txt'] });
  for (const name of ['build', 'lines', 'lines']) {
    await expect(editor.run(name)).rejects.toMatchObject({
      code: 'untrusted',
      message: expect.stringContaining(`${name}.sh cannot run until you trust`),
    });
  }
  await editor.run('trust');
  await editor.keys('jABAD<Esc>Vj:Shine lines<CR>');
  const file = box.path('notes.txt');
  await expect.poll(() => editor.quickfix()).toMatchObject([{ file, line: 2, text: 'to 3 twoBAD three' }]);
  await editor.until('return vim.fn.getqflist({ winid = 0 }).winid ~= 0');
  await editor.keys('<F7>');
  expect(await editor.event('ShineBuildDone')).toMatchObject({ ok: false });
  expect(await editor.quickfix()).toMatchObject([{ file, line: 2, type: 'E', text: 'twoBAD' }]);
});
