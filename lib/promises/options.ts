// How an options object crosses to a worker. A copy of its own properties would lose what it inherits.

/** The options in two parts, since only an unknown option among the `listed` ones is an error. */
export interface SentOptions {
  /** What `for…in` lists, inherited or not. */
  readonly listed: Record<string, unknown>;
  /** What the getters of its class give. */
  readonly unlisted: Record<string, unknown>;
}

function gettersOf(options: object): string[] {
  const names: string[] = [];
  // The last prototype is that of all objects.
  for (let owner = options; Object.getPrototypeOf(owner) !== null; owner = Object.getPrototypeOf(owner)) {
    for (const [name, { get, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(owner)))
      if (get && !enumerable) names.push(name);
  }
  return names;
}

/** All the options but the `kept` ones, which stay on this thread. */
export function optionsToSend(options: object, kept: readonly string[]): SentOptions {
  const listed: Record<string, unknown> = {};
  for (const name in options) if (!kept.includes(name)) listed[name] = Reflect.get(options, name);

  const unlisted: Record<string, unknown> = {};
  for (const name of gettersOf(options)) if (!kept.includes(name)) unlisted[name] = Reflect.get(options, name);
  return { listed, unlisted };
}

export function receivedOptions({ listed, unlisted }: SentOptions): object {
  const prototype = {};
  for (const [name, value] of Object.entries(unlisted)) Object.defineProperty(prototype, name, { value });
  return Object.setPrototypeOf(listed, prototype);
}
