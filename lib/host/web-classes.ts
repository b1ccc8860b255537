// The web's classes that the library uses. Jest's jsdom environment hides Node's globals, but not its modules.

const NODE_MODULES = { TextDecoder: "node:util", TextEncoder: "node:util", ReadableStream: "node:stream/web" } as const;

export function webClass<Name extends keyof typeof NODE_MODULES>(name: Name): (typeof globalThis)[Name] {
  return globalThis[name] ?? Reflect.get(process.getBuiltinModule(NODE_MODULES[name]), name);
}

export function encodeUtf8(text: string): Uint8Array<ArrayBuffer> {
  return new (webClass("TextEncoder"))().encode(text);
}

export function decoderOf(encoding: string, options?: { fatal: boolean }): TextDecoder {
  return new (webClass("TextDecoder"))(encoding, options);
}
