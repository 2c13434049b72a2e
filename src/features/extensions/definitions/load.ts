import { ShineError } from '../../../base/errors.ts';
import type { Context } from '../../../core/app/context.ts';
import { warnOnce } from '../../../core/editor/ui.ts';
import type { Extension } from '../files.ts';
import { isNested } from '../nesting.ts';
import { type Answer, probeEach } from '../probe-cache.ts';
import type { Definitions } from './parse.ts';

/** A broken extension has empty definitions and a problem that names its file. */
export type Defined<T extends Extension> = T & { definitions: Definitions; problem?: string };

/** Language scripts answer as scripts do. */
type Form = 'script' | 'plugin';

const VERB = 'get-command-definitions';
const NONE: Definitions = { description: '', items: [] };

const parsed = new WeakMap<Answer, Definitions>();

/** Adds each extension's definitions, from the cache where it has not changed, and warns about the broken ones. */
export async function withDefinitions<T extends Extension>(
  ctx: Context,
  extensions: readonly T[],
  form: Form,
  { retry = false } = {},
): Promise<Defined<T>[]> {
  if (extensions.length === 0) return [];
  const call = (file: string) =>
    form === 'script' ? { file, args: [ctx.cwd, VERB], probe: true } : { file, args: [VERB] };
  const files = extensions.map(({ file }) => file);
  const answers = await probeEach(ctx, files, {
    topic: `definitions ${ctx.app.version}`,
    call,
    retry,
    convert: (file, printed) => convert(file, printed, form),
  });
  return extensions.map((extension, index) => {
    const problem = answers[index]?.problem;
    if (problem && !isNested(ctx)) warnOnce(ctx.ui, problem);
    return { ...extension, definitions: definitionsIn(answers[index]), problem };
  });
}

/** The cache holds definitions as JSON, which a process that has just started reads far faster than it parses them. */
async function convert(file: string, printed: string, form: Form): Promise<string> {
  const { MalformedDefinitions, parsePluginDefinitions, parseScriptDefinitions } = await import('./parse.ts');
  try {
    return JSON.stringify((form === 'script' ? parseScriptDefinitions : parsePluginDefinitions)(printed));
  } catch (error) {
    if (!(error instanceof MalformedDefinitions)) throw error;
    throw new ShineError('malformed', `${file} prints malformed definitions, at ${error.message}. Correct them.`);
  }
}

function definitionsIn(answer: Answer | undefined): Definitions {
  if (!answer?.text) return NONE;
  const definitions = parsed.get(answer) ?? JSON.parse(answer.text);
  parsed.set(answer, definitions);
  return definitions;
}
