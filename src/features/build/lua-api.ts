export {};

declare module '../../core/editor/lua-api.ts' {
  interface Views {
    console: null;
  }
}
