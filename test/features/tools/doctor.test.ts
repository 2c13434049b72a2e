import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pathWith } from '../../install/machine.ts';
import { sandbox, startEditor, storedSample } from '../../support/index.ts';
import { haxeProject } from '../../support/projects.ts';

/** A machine with Node alone, which also spares asking every compiler for its version. */
function withOnlyNode(files = {}) {
  const box = sandbox(files, { tools: false });
  const { JAVA_HOME, ...env } = box.env;
  box.env = { ...env, PATH: pathWith(box, 'node') };
  return box;
}

const checksOf = ({ sections }) => sections.flatMap(({ checks }) => checks);
const textsAt = (report, wanted) => checksOf(report).flatMap(({ level, text }) => (level === wanted ? text : []));

async function health(editor) {
  await editor.lua('vim.cmd.checkhealth("shine")');
  return (await editor.lines()).join('\n');
}

test("a missing compiler is an error only in that language's project", async () => {
  const box = withOnlyNode({ ...haxeProject(), '../elsewhere/.keep': '' });
  const missing = 'Haxe 4.0 or newer is needed, but none was found. Set tools.haxe, or run: shine tools install haxe';
  expect(textsAt(await box.json(['doctor']), 'error')).toContain(missing);
  expect(textsAt(await box.json(['doctor'], { cwd: '../elsewhere' }), 'warning')).toContain(missing);
  expect((await box.shine(['doctor'])).status).toBe(1);
});

test('bad settings and a broken project file are each reported with their place', async () => {
  const box = withOnlyNode({
    '../config/shine/shine.config': 'keys=loud\ntools.haex=/x\nmy.own.key=1\n',
    'A.hxproj': '<project>\n<oops',
  });
  const report = await box.json(['doctor']);
  const [, settings, project] = report.sections;
  expect(settings.checks).toEqual([
    { level: 'warning', text: expect.stringMatching(/config:2: .* no setting tools.haex. Did you mean "tools.haxe"/) },
    { level: 'error', text: expect.stringMatching(/config:1: keys must be one of/) },
  ]);
  expect(project.checks).toEqual([{ level: 'error', text: expect.stringContaining('A.hxproj:2') }]);
  expect(textsAt(report, 'ok')).toContainEqual(expect.stringMatching(/^Node \d+/));
});

test(':checkhealth shows what doctor does, about the current file', async () => {
  const files = Object.entries(haxeProject()).map(([name, text]) => [`game/${name}`, text]);
  const box = withOnlyNode(Object.fromEntries(files));
  const text = await health(await startEditor(box, { args: ['game/src/Main.hx'] }));
  const checks = checksOf(await box.json(['doctor'], { cwd: 'game' }));
  expect(checks.length).toBeGreaterThan(10);
  for (const check of checks) expect(text).toContain(check.text.replace(/: shine /, ': :Shine '));
});

test.each([
  ['is missing', undefined, 'Node 20 or newer is needed, but none was found'],
  ['is set wrongly', 'vim.g.shine = { tools = { node = "/no/such" } }', 'tools.node is /no/such, but there is no node'],
])(':checkhealth works when Node %s', async (_, init, message) => {
  const editor = await startEditor(sandbox({}, { tools: false }), { init });
  await editor.lua('vim.env.PATH = "/no/such"');
  const text = await health(editor);
  expect(text).toMatch(/OK Neovim 0\.\d+/);
  expect(text).toContain(`ERROR ${message}`);
});

test("version 1 of a tool's remembered answer still spares asking it", async () => {
  const box = withOnlyNode();
  const version = async () => (await box.json(['tools'])).find(({ id }) => id === 'node').version;
  expect(await version()).toBe(process.versions.node);
  const name = readdirSync(box.path('../cache/shine/tools')).find((file) => file.startsWith('node-'));
  const cache = `../cache/shine/tools/${name}`;
  box.write({ [cache]: storedSample('tool-1.json').replace('STAMP', JSON.parse(box.read(cache)).stamp) });
  expect(await version()).toBe('24.9.9');
});
