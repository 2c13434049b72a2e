import { ShineError } from '../../base/errors.ts';
import type { Language } from '../../core/app/language.ts';
import type { Arguments } from '../../core/commands/command.ts';
import { isQualifiedName } from '../project/class-name.ts';
import type { Variables } from './fill.ts';

/** Fails unless the language allows this qualified name for a type. */
export function checkTypeName(qualified: string, { name: language, templates }: Language): void {
  const refuse = (cause: string): never => {
    const problem = `"${qualified}" is no valid identifier in ${language}: ${cause}`;
    throw new ShineError('bad-name', `${problem}. Choose a name such as shop.Cart.`);
  };
  const parts = qualified.split('.');
  if (!isQualifiedName(qualified)) refuse('each part is letters, digits and _, and starts with no digit');
  const reserved = parts.find((part) => templates?.reserved?.includes(part));
  if (reserved) refuse(`${reserved} is a reserved word`);
  if (templates?.capitalised && !/^([a-z_]\w*\.)*[A-Z]\w*$/.test(qualified))
    refuse('a type starts with a capital from A to Z, and a package does not');
}

/** What a file template's tokens stand for, in a type of this package and name. */
export function typeVariables(packageName: string, fileName: string, language: Language, args: Arguments): Variables {
  const { modifiers = [], visibilities = [], repeatsKeyword, noSemicolons } = language.templates ?? {};
  const listed = (option: string): string[] =>
    args.values(option).flatMap((value) => value.split(/,(?![^<]*>)/).flatMap((item) => item.trim() || []));
  const imports = new Map<string, string>([[fileName, '']]);

  const shortened = (type: string): string => {
    const qualified = type.replace(/\.?<.*/s, '');
    if (!isQualifiedName(qualified) || /[^\p{L}\p{N}_$.<>,? [\]]/u.test(type)) {
      throw new ShineError('bad-name', `"${type}" is not a type's name. Write one such as shop.Cart.`);
    }
    const dot = qualified.lastIndexOf('.');
    const simple = qualified.slice(dot + 1);
    if (dot < 0 || (imports.get(simple) ?? qualified) !== qualified) return type;
    imports.set(simple, qualified);
    return type.slice(dot + 1);
  };
  const clause = (keyword: string): string => {
    const types = listed(keyword).map(shortened);
    return types.length ? `${keyword} ${types.join(repeatsKeyword ? ` ${keyword} ` : ', ')}` : '';
  };

  const asked = [...new Set(listed('modifier').flatMap((value) => value.split(/\s+/)))];
  const known = [...visibilities, ...modifiers];
  const unknown = asked.find((word) => known.length > 0 && !known.includes(word));
  if (unknown) {
    const offered = known.filter(Boolean).join(', ');
    throw new ShineError('usage', `${language.name} has no modifier "${unknown}" for a type. There are: ${offered}.`);
  }
  const [modifierB = '', ...rest] = asked.filter((word) => !visibilities.includes(word));
  const clauses = { extends: clause('extends'), implements: clause('implements') };
  const foreign = [...imports].filter(([simple, qualified]) => qualified && qualified !== `${packageName}.${simple}`);
  return {
    ...clauses,
    packageName,
    fileName,
    imports: foreign.map(([, qualified]) => `import ${qualified}${noSemicolons ? '' : ';'}`).join('\n'),
    modifierA: asked.find((word) => visibilities.includes(word)) ?? visibilities[0] ?? '',
    modifierB,
    modifierC: rest.join(' '),
  };
}
