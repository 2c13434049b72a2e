import type { Committed } from './commit.ts';
import type { FileDiff } from './diff.ts';

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'git.askpass.ask'(prompt: string, secret: boolean): Promise<string | undefined>;
  }
  interface Views {
    'git.branches': object;
    'git.conflicts': object;
    'git.diff': FileDiff;
    'git.message': Committed;
    'git.status': object;
  }
}
