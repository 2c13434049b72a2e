import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sandbox, startEditor } from '../support/index.ts';
import { below, haxeMain, haxeProject } from '../support/projects.ts';

// Each would make the file "made" if it were read as a shell line, an Ex command, Lua or a statusline.
const NAMES = [
  `a|call writefile([],'made')|%#"%{writefile([],'made')}%!]]..io.open('made','w')..[[`,
  "$(touch made)`touch made`';touch made;'\n!touch made\n\x1b]0;title\x07\x1b[2J",
];

const made = (box) => readdirSync(box.dir, { recursive: true }).filter((path) => /(^|\/)made$/.test(path));

test.each(NAMES)('the name %j stays text in Neovim', async (name) => {
  const files = haxeProject('Sys.println(haxe.Json.stringify(Sys.args()));', { name });
  const box = sandbox(below(name, files));
  const init = `vim.o.statusline = "%{%v:lua.require('shine').status()%}"`;
  const editor = await startEditor(box, { ui: true, init });
  await editor.run('project', 'open', name);
  expect(await editor.lua('return vim.api.nvim_buf_get_name(0)')).toBe(box.path(name, 'src/Main.hx'));
  await editor.run('run', 'config', 'args', '--', name);
  await editor.keys('<F5>');
  const { ok, commands } = await editor.event('ShineRunDone');
  expect([ok, commands.at(-1).at(-1)]).toEqual([true, name]);
  for (const line of ['project info', 'run config', 'doctor']) {
    await editor.type(line);
    await editor.until(`return vim.wo.winbar:find(${JSON.stringify(line)})`);
    await editor.keys('q');
  }
  await editor.type('project settings');
  await editor.until(`return vim.bo.filetype == 'shine-settings'`);
  await editor.keys('q');

  box.write(below(name, { 'src/Main.hx': haxeMain('nope();') }));
  await editor.keys('<F7>');
  await editor.event('ShineBuildDone', 2);
  expect(await editor.quickfix()).toMatchObject([{ file: box.path(name, 'src/Main.hx'), line: 3 }]);
  await editor.screen();
  expect(await editor.isBlocked()).toBe(false);
  expect(await editor.messages()).not.toMatch(/E\d+:|traceback|Unexpected/);
  await editor.run('project', 'close');
  expect(made(box)).toEqual([]);
});

test.each(NAMES)('the name %j stays text in a terminal', async (name) => {
  const box = sandbox(below(name, haxeProject(undefined, { name })));
  const directive = name.replace(/\p{Cc}/gu, '');
  const changed = await box.json(['-C', name, 'project', 'set', 'directives', directive]);
  expect(changed).toMatchObject({ name, options: { directives: directive } });
  const shown = name.slice(0, 12);
  for (const [words, expected] of [
    [['project', 'info'], 0],
    [['build', '--dry-run'], 0],
    [['trust'], 0],
    [['project', 'delete'], 2],
    [[name], 2],
  ]) {
    const { status, stdout, stderr } = await box.shine(['-C', name, ...words]);
    expect([words, status, stdout + stderr]).toEqual([words, expected, expect.stringContaining(shown)]);
    expect(stdout + stderr).not.toContain('\x1b');
  }
  expect(made(box)).toEqual([]);
});
