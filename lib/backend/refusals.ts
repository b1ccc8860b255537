// A runtime may forbid a back end whose file is sound. No reinstalling or compiling helps then, so these say what does.

/** Carries the way out. */
export class Forbidden extends Error {
  constructor(
    reason: string,
    readonly advice: string,
  ) {
    super(reason);
  }
}

export function addonsForbidden(): Forbidden {
  const isPermissionModel = Reflect.get(process, "permission") !== undefined;
  return isPermissionModel
    ? new Forbidden(
        "Node's permission model (--permission) forbids addons",
        "For the native back end under --permission, start Node with --allow-addons.",
      )
    : new Forbidden("addons are switched off", "For the native back end, start Node without --no-addons.");
}

export function wasmAbsent(): Forbidden {
  return new Forbidden("this runtime has no WebAssembly", "WebAssembly is switched off, as by Node's --jitless.");
}

/** How V8, SpiderMonkey and JavaScriptCore say that the page or the host allows no compiling. */
const COMPILING_REFUSED = /disallowed by embedder|Content.Security.Policy|\bCSP\b|unsafe-eval|code evaluation/i;

export function compilingForbidden(reason: string): Forbidden | undefined {
  if (!COMPILING_REFUSED.test(reason)) return undefined;
  return new Forbidden(
    reason,
    "This runtime forbids compiling WebAssembly. On a page, allow 'wasm-unsafe-eval' in the Content-Security-Policy. " +
      'For Cloudflare Workers, bundle with the export condition "workerd", which imports the module already compiled.',
  );
}
