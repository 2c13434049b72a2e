import { expect, test } from 'vitest';
import { sandbox } from '../../support/index.ts';

test("a plugin's files are built from a folder above them, unless that is the home folder or they are ignored", async () => {
  const box = sandbox({ 'deep/down/a.pip': 'print hi\n' });
  await box.json(['language', 'new', 'pip', '--global']);
  expect(await box.json(['build'])).toMatchObject({ ok: true });
  expect((await box.json(['build'], { env: { HOME: box.dir } })).error.code).toBe('no-project');
  box.write({ '../config/shine/shine.config': 'oi.ignore.directories=deep/down\n' });
  expect((await box.json(['build'])).error.code).toBe('no-project');
});
