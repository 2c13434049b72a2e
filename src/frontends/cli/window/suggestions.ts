import { asShineError } from '../../../base/errors.ts';
import { splitPartial } from '../../../base/text/words.ts';
import type { Origin } from '../../../core/app/context.ts';
import { longFlag, nextParameter } from '../../../core/commands/arguments.ts';
import { type Completion, complete } from '../../../core/commands/completion.ts';
import { resolveLine } from '../../../core/commands/execute.ts';
import { helpOf } from '../../../core/commands/help.ts';

export interface Suggestions {
  /** Where the word that a completion replaces starts. */
  start: number;
  completions: Completion[];
  help: string[];
}

/** What may follow the text before the cursor, and the help for the command and the parameter being typed. */
export async function suggest(origin: Origin, typed: string): Promise<Suggestions> {
  const { words, lead, start } = splitPartial(typed);
  try {
    return { start, completions: await complete(origin, words, lead), help: await helpFor(origin, words, lead) };
  } catch (error) {
    return { start, completions: [], help: [asShineError(error).message] };
  }
}

async function helpFor(origin: Origin, words: readonly string[], lead: string): Promise<string[]> {
  let { line } = await resolveLine(origin, words);
  // A command's help shows as soon as its last letter is typed.
  if (lead && line.args.params.length === 0 && line.node.children.has(lead)) {
    ({ line } = await resolveLine(origin, [...words, lead]));
  }
  const { node, args, pending } = line;
  if (node.words.length === 0) return args.params.length ? [`There is no command "${args.params[0]}".`] : [];
  const { usage, summary, details } = helpOf(node);
  const param = nextParameter(line);
  const current = pending
    ? `${longFlag(pending)} ${pending.value}: ${pending.summary}`
    : param && `${param.name}: ${param.summary}`;
  return [`shine ${usage}`, summary, current ?? details].filter(Boolean);
}
