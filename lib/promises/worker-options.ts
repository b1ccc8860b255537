// The flags that a worker takes from its process. Most are meant for the main script: --input-type would stop a worker,
// and a preloaded module may do what only the main thread can. But under Yarn's Plug'n'Play, no dependency is found
// without Yarn's own hooks.

/** A word of NODE_OPTIONS, in which double quotes keep spaces. */
const WORD = /(?:[^\s"]|"(?:[^"\\]|\\.)*")+/g;
const PRELOADING_FLAG = /^(-r|--require|--import|--loader|--experimental-loader)(=|$)/;
const YARN_HOOK = /\.pnp\.(c?js|loader\.mjs)"?$/;

function quoted(word: string): string {
  return /[\s"]/.test(word) ? JSON.stringify(word) : word;
}

/** The NODE_OPTIONS of a worker, from those of the process and from its command line. */
export function workerOptions(nodeOptions: string, execArgv: readonly string[]): string {
  const words = [...(nodeOptions.match(WORD) ?? []), ...execArgv.map(quoted)];
  const kept: string[] = [];
  for (const [k, word] of words.entries()) {
    if (!PRELOADING_FLAG.test(word.replace(/^"/, ""))) continue;
    const option = word.includes("=") ? word : `${word} ${words[k + 1]}`;
    if (YARN_HOOK.test(option)) kept.push(option);
  }
  return kept.join(" ");
}
