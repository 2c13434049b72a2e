export {};

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'debug.has_client'(): boolean;
    /** `again` is the command that nvim-dap's "run last" repeats. */
    'debug.start'(socket: string, name: string, again: { line: string; file: string }): void;
  }
}
