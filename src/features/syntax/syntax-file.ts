import { ShineError } from '../../base/errors.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { isRecord } from '../../base/type-guards.ts';
import type { Grammar, SyntaxPart } from './language-api.ts';

const VERSION = 1;
const MAX_BYTES = 1 << 20;

/** What the first grammar of a file takes from its language, unless it says otherwise. */
interface Owner {
  id: string;
  extensions: readonly string[];
}

/** The `syntax` part of a language plugin. Nothing is read until the grammars are needed. */
export function syntaxPartOf(file: string, owner: Owner): SyntaxPart {
  return { grammars: () => readSyntaxFile(file, owner) };
}

/** Reads a `syntax.json`: one grammar, or a list of them. An error names the file and the rule at fault. */
export async function readSyntaxFile(file: string, { id, extensions }: Owner): Promise<Grammar[]> {
  const { validateGrammar } = await import('./validate.ts');
  const { parseJson } = await import('../../base/text/json.ts');
  const content = parseJson(readTextFile(file, MAX_BYTES).text, file);
  return [content].flat().map((entry, index) => {
    const at = Array.isArray(content) ? `[${index}]` : '';
    if (!isRecord(entry)) return validateGrammar(entry, file, at);
    const { version = VERSION, ...fields } = entry;
    if (version !== VERSION) {
      throw new ShineError(
        'bad-syntax',
        `${file}: this Shine reads only version ${VERSION}. Update Shine, or correct "version".`,
      );
    }
    const defaults = index === 0 ? { filetype: id.toLowerCase().replace(/[^\w-]/g, '_'), extensions } : {};
    return validateGrammar({ ...defaults, ...fields }, file, at);
  });
}
