import { ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { loadLanguages } from '../../../core/app/feature.ts';
import { execute } from '../../../core/commands/execute.ts';

/** OpenIDE ends every reply with an empty line, but for these. */
const WITHOUT_EMPTY_LINE = ['get-token-path', 'rscript-state'];

/** The reply to a `request|` line, without its terminator. */
export async function answerRequest(ctx: Context, words: readonly string[]): Promise<string[]> {
  const [target, first, ...rest] = words;
  if (target === 'languages') {
    if (first) return answerRequest(ctx, ['codemodel', first, 'query', ...rest]);
    return [...(await loadLanguages(ctx)).map(({ id }) => id), ''];
  }
  if (target !== 'editor' && target !== 'codemodel') {
    throw new ShineError(
      'bad-request',
      `request|${target} is unknown. Ask editor, codemodel, languages or last-command.`,
    );
  }
  try {
    const { render } = await execute(ctx, words, ({ kind }) => kind === 'builtin');
    return [...render(), ...(WITHOUT_EMPTY_LINE.includes(first ?? '') ? [] : [''])];
  } catch (error) {
    // The terminator alone is how a script finds out that no editor runs.
    if (error instanceof ShineError && error.code === 'no-editor') return [];
    throw error;
  }
}
