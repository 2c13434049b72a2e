export {};

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'lsp.clients.connect'(server: { key: string; name: string; root: string; socket: string }): void;
    'lsp.clients.forget'(key: string): void;
  }
}
