export {};

declare module '../../core/editor/lua-api.ts' {
  interface LuaApi {
    'syntax.theme.apply'(theme: string): void;
  }
}
