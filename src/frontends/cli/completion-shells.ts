// The scripts hold no command. They ask Shine at each Tab, so a project's scripts and branches complete too.

import { ShineError } from '../../base/errors.ts';
import type { Context } from '../../core/app/context.ts';
import { type Completion, complete } from '../../core/commands/completion.ts';

interface Shell {
  script: string;
  /** One line of the answer. `kept` is the start of the word that the shell will not replace, and `quote` is still open. */
  format(completion: Completion, kept: string, quote: string): string;
}

const SHELLS: Record<string, Shell> = {
  bash: {
    script: `_shine() {
  local IFS=$'\\n' word
  COMPREPLY=()
  while read -r word; do COMPREPLY+=("$word"); done < <(
    shine completion answer -- bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null </dev/null
  )
  if [[ \${COMPREPLY[0]-} == */ ]]; then compopt -o nospace 2>/dev/null; fi
}
complete -F _shine shine oi`,
    format({ word }, kept, quote) {
      const rest = word.slice(kept.length);
      // Bash inserts it as it is, and a file's name such as `$(x)` must not run with the line.
      if (quote === "'") return rest.replaceAll("'", "'\\''");
      if (quote) return rest.replace(/["$\\`]/g, '\\$&').replaceAll('!', `"'!'"`);
      return rest.replace(/[ !"#$&'()*;<>?[\\\]^`{|}]/g, '\\$&');
    },
  },
  zsh: {
    script: `_shine() {
  local -a found folders
  found=(\${(f)"$(shine completion answer -- zsh "\${words[1,CURRENT-1]} $compstate[quote]$PREFIX" 2>/dev/null </dev/null)"})
  folders=(\${(M)found:#*/})
  found=(\${found:#*/})
  _describe shine found -- folders -S ''
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
compdef _shine shine oi`,
    format({ word, summary }) {
      const name = word.replace(/[:\\]/g, '\\$&');
      return word.endsWith('/') || !summary ? name : `${name}:${summary}`;
    },
  },
  fish: {
    script: `function __shine_complete
  set -l before (commandline -opc | string escape)
  set -l lead (commandline -ct)
  shine completion answer -- fish "$before $lead" 2>/dev/null </dev/null
end
complete -c shine -f -a '(__shine_complete)'
complete -c oi -f -a '(__shine_complete)'`,
    format: ({ word, summary }) => `${word}\t${summary}`,
  },
};

export async function answer(ctx: Context, name: string, line: string, end: string): Promise<string[]> {
  const { format } = shellNamed(name);
  const { words, quote } = readShellLine(line);
  const lead = words.pop() ?? '';
  const kept = readShellLine(line.slice(0, line.length - end.length)).words.at(-1) ?? '';
  const found = await complete(ctx, words.slice(1), lead);
  return found
    .filter(({ word }) => !/\p{Cc}/u.test(word))
    .map(({ word, summary }) => format({ word, summary: summary.replace(/\s+/g, ' ') }, kept, quote));
}

/** Takes off a shell's quoting. The last word is the one at the cursor, and may be empty or still in its `quote`. */
export function readShellLine(line: string): { words: string[]; quote: string } {
  const words: string[] = [];
  let word: string | undefined;
  let quote = '';
  for (let at = 0; at < line.length; at++) {
    const char = line.charAt(at);
    if (!quote && /[ \t\n]/.test(char)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    word ??= '';
    const escapes = char === '\\' && (!quote || (quote === '"' && /["\\$`]/.test(line.charAt(at + 1))));
    if (escapes) word += line.charAt(++at);
    else if (char === quote) quote = '';
    else if (!quote && /["']/.test(char)) quote = char;
    else word += char;
  }
  return { words: [...words, word ?? ''], quote };
}

export function shellNamed(name: string): Shell {
  const shell = Object.hasOwn(SHELLS, name) && SHELLS[name];
  if (!shell) throw new ShineError('usage', `There is no completion for "${name}". Choose bash, zsh or fish.`);
  return shell;
}
