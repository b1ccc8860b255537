// The web's types, as the user's program has them from "dom" or @types/node. With neither, each is the little that we use.

type InstanceOf<Name extends string, Otherwise> =
  typeof globalThis extends Record<Name, { prototype: infer Instance }> ? Instance : Otherwise;

/** A `URL`. */
export type WebURL = InstanceOf<"URL", { readonly href: string; readonly protocol: string; readonly pathname: string }>;

/** An `AbortSignal`. */
export type WebAbortSignal = InstanceOf<"AbortSignal", { readonly aborted: boolean; readonly reason: unknown }>;

/** A `ReadableStream<Uint8Array>`. A class's prototype has lost its type argument, so this takes a stream that has it. */
export type WebByteStream =
  InstanceOf<"TextEncoderStream", unknown> extends { readonly readable: infer Stream }
    ? Stream
    : InstanceOf<"ReadableStream", AsyncIterable<Uint8Array>>;
