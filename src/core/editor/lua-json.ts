/** JSON that Neovim can decode: it refuses half of a surrogate pair, so that becomes U+FFFD. */
export function toLuaJson(value: unknown): string {
  const text = JSON.stringify(value);
  return text?.includes('\\ud')
    ? text.replace(/(\\\\)|\\ud[\da-f]{3}/g, (_, backslash) => backslash ?? '\ufffd')
    : text;
}
