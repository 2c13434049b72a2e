export {};

declare module '../../core/editor/lua-api.ts' {
  interface Views {
    menu: { words?: string[] };
  }
}
