import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ShineError } from '../../../src/base/errors.ts';
import { asconfig } from '../../../src/languages/actionscript/asconfig.ts';
import { sandbox } from '../../support/index.ts';

const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom('src', ['JSNode'], [{ name: 'A::b', value: 1 }]));
const table = (keys, values) => fc.dictionary(fc.constantFrom(...keys), values);
const options = table(['source-path', 'targets', 'define', 'output', 'js-output', 'default-size', 'namespace'], value);
const config = table(
  ['config', 'compilerOptions', 'files', 'mainClass', 'additionalOptions', 'application', 'type'],
  fc.oneof(value, options),
);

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
