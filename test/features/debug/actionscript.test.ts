import { expect, test } from 'vitest';
import { sandbox } from '../../support/index.ts';
import { debugSession } from './client.ts';

const MAIN = `package {
	public class Main {
		private var count:int = 2;
		public function Main() {
			var name:String = [process.argv[2], process.env.MARK].join("");
			var text:String = Greeter.greeting(name);
			console.log(text);
			throw new Error("bad " + count);
		}
		private static const LIMIT:int = 9;
		public var name:String = "field";
		private function twice(n:int):int { return n * count; }
	}
}
`;

test('ActionScript on Node stops in its own sources, steps, and shows variables', async () => {
  const box = sandbox();
  box.dir = (await box.json(['new', 'project', 'as3', 'a b é/Hello'])).root;
  box.write({ 'src/Main.as': MAIN.replaceAll('\n', '\r\n') });
  const session = await debugSession(box, ['--env=MARK=!', '--', 'é😀']);
  expect(
    await session.breakAt('src/Main.as', { line: 5, condition: 'count > 2' }, { line: 6, condition: 'count == 2' }),
  ).toMatchObject([{ verified: true }, { verified: true, line: 6 }]);
  await session.setExceptionBreakpointsRequest({ filters: ['uncaught'] });
  expect(await session.begin()).toBe('breakpoint Main.as:6');
  expect(await session.locals()).toMatchObject({ name: '"é😀!"' });
  expect(await session.locals('this')).toEqual({ count: '2', name: '"field"' });
  expect(await session.value('[this.count, twice(LIMIT), name, this.name, ".count"]')).toBe(
    '[2, 18, "é😀!", "field", ".count"]',
  );
  expect(await session.value('count = 3')).toBe('3');
  await expect(session.value('nope')).rejects.toThrow('nope is not defined');
  expect(await session.go('stepIn')).toBe('step Greeter.as:4');
  expect(session.places()).toEqual(['Greeter.as:4', 'Main.as:6']);
  expect(await session.go('stepOut')).toBe('step Main.as:7');
  expect(await session.go('next')).toBe('step Main.as:8');
  expect(await session.go('continue')).toBe('exception Main.as:8');
  expect(session.stop.text).toBe('Uncaught Error: bad 3');
  expect(await session.finish()).toBe(1);
  expect((await session.shine.done).stdout).toContain('Hello, é😀!!');
});
