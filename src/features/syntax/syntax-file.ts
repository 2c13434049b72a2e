import { ShineError } from '../../base/errors.ts';
import { readTextFile } from '../../base/fs/text-file.ts';
import { isRecord } from '../../base/type-guards.ts';
import type { Language } from '../../core/app/language.ts';

const VERSION = 1;
const MAX_BYTES = 1 << 20;

/**
 * Reads a plugin's `syntax.json`: one grammar, or a list of them. The first takes its filetype and suffixes from the
 * language, unless it has its own. An error names the file and the rule at fault.
 */
export async function readSyntaxFile(file: string, { id, extensions }: Pick<Language, 'id' | 'extensions'>) {
  const { validateGrammar } = await import('./validate.ts');
  const { parseJson } = await import('../../base/text/json.ts');
  const content = parseJson(readTextFile(file, MAX_BYTES).text, file);
  return [content].flat().map((entry, index) => {
    const at = Array.isArray(content) ? `[${index}]` : '';
    if (!isRecord(entry)) return validateGrammar(entry, file, at);
    const { version = VERSION, ...fields } = entry;
    if (version !== VERSION) {
      const next = 'Update Shine, or correct "version"';
      throw new ShineError('bad-syntax', `${file}: this Shine reads only version ${VERSION}. ${next}.`);
    }
    const defaults = index === 0 ? { filetype: id.toLowerCase().replace(/[^\w-]/g, '_'), extensions } : {};
    return validateGrammar({ ...defaults, ...fields }, file, at);
  });
}
