import type { TerminalRequest, TerminalResult } from '../../core/editor/ui.ts';

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'terminal.start'(request: Omit<TerminalRequest, 'signal'>): { job: number; pid: number; buf: number };
    'terminal.finished'(job: number): Promise<TerminalResult>;
  }
}
