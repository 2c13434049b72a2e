import { expect, test } from 'vitest';
import { browserProfiles, requestedHosts, withBrowser } from '../../support/browser.ts';
import { sandbox } from '../../support/index.ts';
import { haxeMain } from '../../support/projects.ts';
import { debugSession } from './client.ts';
import { listeningAddresses, processesIn } from './processes.ts';

const MAIN = `import shop.Cart;
class Main {
	static function main() {
		var cart = new Cart("é😀");
		trace("starting");
		for (i in 0...Std.parseInt("4"))
			cart.add(i);
		js.Browser.window.setTimeout(() -> later(cart), 1);
	}
	static function later(cart:Cart) {
		js.Lib.debug();
		js.Syntax.code("helper()");
		throw new js.lib.Error("bad " + cart.total);
	}
}
`;

const CART = `package shop;
class Cart {
	public static var limit = 9;
	public var total = 0;
	var name:String;
	public function new(name:String) {
		this.name = name;
	}
	function unused() {
		trace("never");
	}
	public function add(n:Int) {
		total += n % limit;
	}
}
`;

const haxePage = () =>
  sandbox({
    'build.hxml': '-cp src\n-main Main\n-dce full\n-js a b é/app.js\n--next\n-cp src\n-main Lazy\n-js a b é/lazy.js\n',
    'a b é/index.html': '<!doctype html><script src="helper.js"></script><script src="app.js?v=1"></script>',
    'a b é/helper.js': 'function helper() {\n  debugger;\n}\n',
    'src/Main.hx': MAIN,
    'src/shop/Cart.hx': CART,
    'src/Lazy.hx': haxeMain('trace(1);').replace('Main', 'Lazy'),
    'src/Unused.hx': 'class Unused {}\n',
  });

test('a Haxe page is debugged in its sources from its first line, through a rebuild, and leaves nothing', async () => {
  const box = withBrowser(haxePage());
  const session = await debugSession(box);
  const logged = [];
  session.on('output', ({ body }) => logged.push(body.output));
  const changes = [];
  session.on('breakpoint', ({ body }) => changes.push(body.breakpoint));
  const [{ id }] = await session.breakAt('src/Lazy.hx', 3);
  // The one port is the page's.
  expect(listeningAddresses(box)).toEqual(['127.0.0.1']);
  await session.breakAt('src/Main.hx', 4, { line: 7, logMessage: 'i={i}' }, 8);
  expect(
    await session.breakAt('src/shop/Cart.hx', 10, { line: 13, condition: 'total > 0', hitCondition: '2' }),
  ).toMatchObject([{ verified: false, message: 'No code here' }, { verified: true }]);
  expect(await session.breakAt('src/Unused.hx', 1)).toMatchObject([{ verified: false }]);
  await session.setExceptionBreakpointsRequest({ filters: ['uncaught'] });

  expect(await session.begin()).toBe('breakpoint Main.hx:4');
  expect(await session.go('stepIn')).toMatch(/^step Cart.hx:/);
  expect(await session.go('stepOut')).toBe('step Main.hx:5');
  expect(await session.locals('cart')).toEqual({ total: '0', name: '"é😀"' });
  expect(await session.go('continue')).toBe('breakpoint Cart.hx:13');
  expect(logged).toEqual([0, 1, 2, 3].map((i) => `i=${i}\n`));
  await expect.poll(session.shine.output).toContain('src/Main.hx:5: starting\n');
  expect(await session.value('[n, total, name, limit, Cart.limit, shop.Cart.limit, "Cart"]')).toBe(
    '[3, 3, "é😀", 9, 9, 9, "Cart"]',
  );
  await expect(session.value('while (true) {}')).rejects.toThrow('did not return within 5 seconds');
  expect(await session.set('n', 'limit - 4')).toBe('5');
  expect(await session.locals()).toMatchObject({ n: '5' });

  // One line holds a call, and the function that it passes.
  expect(await session.go('continue')).toBe('breakpoint Main.hx:8');
  expect(await session.go('continue')).toBe('breakpoint Main.hx:8');
  expect(await session.go('continue')).toBe('breakpoint Main.hx:11');
  expect(await session.go('continue')).toBe('breakpoint helper.js:2');
  expect(await session.go('continue')).toBe('exception Main.hx:13');
  expect(session.stop.text).toBe('Uncaught Error: bad 8');
  await session.continueRequest({ threadId: session.threadId });
  await expect.poll(session.shine.output).toMatch(/Uncaught Error: bad 8\n +at .*later \(src\/Main.hx:13:\d+\)/);
  await expect.poll(() => changes).toMatchObject([{ id, verified: false, message: 'The page has not loaded lazy.js' }]);
  await session.go('pause');
  expect(await session.value('document.scripts.length')).toBe('3');

  box.write({ 'src/Main.hx': MAIN.replace('var cart', 'trace("new");\n\t\tvar cart') });
  await session.breakAt('src/Main.hx', { line: 5, condition: 'nope > 1' });
  await box.json(['build']);
  await expect.poll(() => logged.join('')).toContain('will load the new build');
  expect(await session.go('continue')).toBe('breakpoint Main.hx:5');
  expect(session.stop.text).toContain('nope is not defined');
  await expect.poll(session.shine.output).toContain('src/Main.hx:4: new\n');
  await expect.poll(() => requestedHosts(box)).toEqual(['127.0.0.1']);

  await session.disconnectRequest();
  expect((await session.shine.done).status).toBe(0);
  await expect.poll(() => processesIn(box)).toEqual([]);
  expect(browserProfiles(box)).toEqual([]);
  expect(requestedHosts(box).filter((host) => host !== '127.0.0.1')).toEqual([]);
});

const MXML = `<?xml version="1.0" encoding="utf-8"?>
<js:Application xmlns:fx="http://ns.adobe.com/mxml/2009" xmlns:js="library://ns.apache.org/royale/basic"
	applicationComplete="begin()">
	<fx:Script><![CDATA[
		private var status:String = "ready";
		private function begin():void {
			var text:String = Greeter.greeting(status);
			answer.text = text;
			window["eval"]("debugger;");
			button.element.click();
		}
	]]></fx:Script>
	<js:valuesImpl><js:SimpleCSSValuesImpl /></js:valuesImpl>
	<js:initialView>
		<js:View>
			<js:TextButton id="button" text="Greet" click="answer.text = status" />
			<js:Label id="answer" />
		</js:View>
	</js:initialView>
</js:Application>
`;

test('a Royale page stops in MXML, in its handlers and in ActionScript', async () => {
  const box = withBrowser(sandbox());
  await box.json(['new', 'project', 'mxml', '.', '--name', 'Hello']);
  box.write({ 'src/Main.mxml': MXML });
  const session = await debugSession(box);
  await session.breakAt('src/Main.mxml', 7, 16);
  expect(await session.begin()).toBe('breakpoint Main.mxml:7');
  expect(await session.value('status')).toBe('"ready"');
  expect(await session.go('stepIn')).toBe('step Greeter.as:4');
  expect(await session.value('name')).toBe('"ready"');
  expect(await session.go('stepOut')).toBe('step Main.mxml:8');
  expect(await session.locals()).toMatchObject({ text: '"Hello, ready!"' });
  expect(await session.go('continue')).toBe('breakpoint Main.mxml:9');
  expect(await session.go('continue')).toBe('breakpoint Main.mxml:16');
  expect(await session.value('answer.text')).toBe('"Hello, ready!"');
  await session.disconnectRequest();
  await session.shine.done;
});

test.each([
  ['/no/such/chromium', 'there is no such program'],
  ['false', 'did not start as a Chromium-family browser'],
])('with the browser %s, the error names the setting', async (browser, cause) => {
  const box = haxePage().write({ '../config/shine/shine.config': `browser=${browser}\n` });
  const { error } = await box.json(['debug']);
  expect(error).toMatchObject({ code: 'no-browser', message: expect.stringContaining(cause) });
  expect(error.message).toContain('the setting "browser"');
});
