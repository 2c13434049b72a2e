import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShineError } from '../../../src/base/errors.ts';
import { asconfig, readCompilation } from '../../../src/languages/actionscript/asconfig.ts';
import { sandbox } from '../../support/index.ts';

const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('src', ['JSNode'], [{ name: 'A::b', value: 1 }]));
const table = (keys, values) => fc.dictionary(fc.constantFrom(...keys), values);
const options = table(['source-path', 'targets', 'define', 'output', 'js-output', 'default-size', 'namespace'], value);
const config = table(
  ['config', 'compilerOptions', 'files', 'mainClass', 'additionalOptions', 'application', 'type'],
  fc.oneof(value, options),
);

test('a sound asconfig.json gives its values, however it is laid out', () => {
  const box = sandbox();
  const file = box.path('asconfig.json');
  const name = fc.stringMatching(/^[a-z]{1,4}$/);
  const sound = fc.record({
    sources: fc.uniqueArray(name, { minLength: 1, maxLength: 3 }),
    defines: fc.array(fc.record({ name, value: fc.oneof(fc.boolean(), fc.nat(), name) }), { maxLength: 3 }),
    output: name,
    indent: fc.constantFrom('', '  ', '\t'),
    before: fc.constantFrom('', '\ufeff', '// A comment\n'),
    end: fc.constantFrom('\n', '\r\n'),
  });
  fc.assert(
    fc.property(sound, ({ sources, defines, output, indent, before, end }) => {
      const compilerOptions = { 'source-path': sources, define: defines, output: `bin\\${output}.swf` };
      const json = JSON.stringify({ compilerOptions, files: [`${sources[0]}/app/Main.as`] }, null, indent);
      box.write({ 'asconfig.json': (before + json).replaceAll('\n', end) });
      expect(asconfig.read(file)).toMatchObject({ sources, main: 'app.Main', output: `bin/${output}.swf` });
      expect(readCompilation(file, false).flags.filter((flag) => flag.startsWith('-define'))).toEqual(
        defines.map(({ name, value }) => `-define+=${name},${value}`),
      );
    }),
  );
});

test.each([
  [{ mainClass: { name: 'Main' } }, '"mainClass" must be text'],
  [{ compilerOptions: ['-debug'] }, '"compilerOptions" must be an object'],
  [{ compilerOptions: { 'source-path': [{}] } }, '"compilerOptions.source-path" must be text or a list'],
])('%j is refused with the name of its field', (json, message) => {
  const box = sandbox({ 'asconfig.json': JSON.stringify(json) });
  expect(() => asconfig.read(box.path('asconfig.json'))).toThrow(message);
});

test('any asconfig.json is read, or refused with a message that names it', () => {
  const box = sandbox();
  const file = box.path('asconfig.json');
  fc.assert(
    fc.property(config, fc.option(fc.nat(200), { nil: undefined }), (json, cut) => {
      box.write({ 'asconfig.json': JSON.stringify(json).slice(0, cut) });
      let project;
      try {
        project = asconfig.read(file);
      } catch (error) {
        expect(error).toBeInstanceOf(ShineError);
        expect(error.message).toContain(file);
        return;
      }
      expect(project.sources).not.toEqual([]);
    }),
  );
});
