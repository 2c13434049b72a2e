export {};

declare module '../../core/editor/lua-api.ts' {
  interface Views {
    /** Each label's command. An empty one stands for the whole tree. */
    menu: { labels: string[]; commands: (readonly string[])[] };
  }
}
