import { readFileSync } from "node:fs";
import { checkFlag, checkFunction, checkOptions, checkString } from "../arguments.js";
import type { CustomEntry } from "../backend/backend.js";
import { platformName } from "../backend/native/libc.js";
import { checkDType, type DType, type IType } from "../dtype/table.js";
import { messageOf, NonzerosError } from "../errors.js";
import type { CacheEntry } from "../host/user-cache.js";
import type { Types } from "../matrix/csr.js";
import { checkIType } from "../matrix/indices.js";
import type { WebURL } from "../web-types.js";
import { bind } from "./bind.js";
import { kernelEntry } from "./cache.js";
import { COMPILE_OPTIONS, type CompileOptions, checkPath, recipeOf } from "./compile-options.js";
import { compile, hasCompiler, MissingCompiler } from "./compiler.js";
import { checkIdentifier, parseParameters } from "./parameters.js";
import { canLoad, load, run } from "./run.js";
import { type Definition, sourceOf } from "./source.js";
import type { ArgumentSpecs, KernelArguments, KernelResults } from "./types.js";
import type { UserText } from "./user-text.js";

/** The settings of `defineKernel`. */
export interface KernelOptions<Specs extends ArgumentSpecs = ArgumentSpecs> extends CompileOptions {
  /** A C identifier, for messages and for the files of the cache. */
  readonly name: string;
  readonly args: Specs;
  /** The template of a C99 function's body. It can read `dtype` and `itype`. */
  readonly body?: string;
  /** A file that holds the body. */
  readonly file?: string | WebURL;
  /** A template that goes before the function. */
  readonly header?: string;
  /** Whether `AT(x, i)` checks its index; true by default. */
  readonly boundsCheck?: boolean;
  /** By default `NONZEROS_CACHE_DIR`, and then `nonzeros` in the user's cache folder. */
  readonly cacheDir?: string | WebURL;
  /** Runs instead where there is no compiler or no native back end. What it gives is the call's result. */
  readonly fallback?: (args: KernelArguments<Specs>) => unknown;
}

/** By default `float64` and `int32`. */
export interface KernelTypes {
  readonly dtype?: DType;
  readonly itype?: IType;
}

/** A shared library in the cache, and whether it was there already. */
export interface Compiled {
  readonly path: string;
  readonly cached: boolean;
}

/** What `defineKernel` gives. */
export interface CustomKernel<Specs extends ArgumentSpecs = ArgumentSpecs> {
  <Given extends KernelArguments<Specs>>(args: Given): KernelResults<Specs, Given>;
  /** Compiles now, rather than on first use. */
  compile(options?: KernelTypes & { readonly force?: boolean }): Compiled;
  /** The whole C file. */
  source(options?: KernelTypes): string;
  /** What ran the last call or, before any, what would run one in the default types. */
  readonly backend: "native" | "fallback";
}

const WHERE = "defineKernel";
const OPTIONS = ["name", "args", "body", "file", "header", "boundsCheck", "cacheDir", "fallback"] as const;

function bodyOf({ body, file }: Partial<KernelOptions>): UserText {
  if ((body === undefined) === (file === undefined))
    throw new NonzerosError("ERR_ARGUMENT", `${WHERE}: give either body or file`);
  if (file === undefined) return { name: "body", text: checkString(`${WHERE}: body`, body) };
  const name = checkPath(`${WHERE}: file`, file);
  try {
    return { name, text: readFileSync(name, "utf8").replace(/^\uFEFF/, ""), isFile: true };
  } catch (cause) {
    throw new NonzerosError("ERR_ARGUMENT", `${WHERE}: file cannot be read: ${messageOf(cause)}`, {
      file: name,
      cause,
    });
  }
}

/** A cache folder that cannot be made, as on a read-only machine, fails so. With no compiler that does not matter. */
function isSystemError(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).syscall !== undefined;
}

function checkTypes(where: string, { dtype = "float64", itype }: KernelTypes): Types {
  return { dtype: checkDType(`${where}: dtype`, dtype), itype: checkIType(where, itype) };
}

/** Makes a function of a few lines of C. It is compiled for each pair of types that it is called with, once, and cached. */
export function defineKernel<const Specs extends ArgumentSpecs>(given: KernelOptions<Specs>): CustomKernel<Specs> {
  const options = checkOptions(WHERE, given, [...OPTIONS, ...COMPILE_OPTIONS]) as Partial<KernelOptions>;
  const name = checkIdentifier(`${WHERE}: name`, options.name);
  const definition: Definition = {
    name,
    parameters: parseParameters(options.args),
    body: bodyOf(options),
    header: { name: "header", text: checkString(`${WHERE}: header`, options.header ?? "") },
    boundsCheck: checkFlag(`${WHERE}: boundsCheck`, options.boundsCheck, true),
  };
  const recipe = recipeOf(options);
  const cacheDir = options.cacheDir === undefined ? undefined : checkPath(`${WHERE}: cacheDir`, options.cacheDir);
  const fallback = options.fallback === undefined ? undefined : checkFunction(`${WHERE}: fallback`, options.fallback);
  /** `undefined` stands for the fallback. */
  const entries = new Map<string, CustomEntry | undefined>();
  let lastBackend: CustomKernel["backend"] | undefined;

  const labelOf = ({ dtype, itype }: Types): string => `${name}_${itype}_${dtype}`;

  function cacheEntry(types: Types, source: string): CacheEntry {
    return kernelEntry(cacheDir, labelOf(types), source, recipe, platformName());
  }

  function build(types: Types, force: boolean): Compiled {
    const source = sourceOf(definition, types);
    const entry = cacheEntry(types, source);
    const found = force ? undefined : entry.find();
    const path = found ?? entry.store((library) => compile(name, source, recipe, library), force);
    entries.delete(labelOf(types));
    return { path, cached: found !== undefined };
  }

  function findEntry(types: Types): CustomEntry | undefined {
    if (fallback && !canLoad()) return undefined;
    try {
      return load(name, () => build(types, false).path);
    } catch (error) {
      if (fallback && (error instanceof MissingCompiler || (isSystemError(error) && !hasCompiler(recipe))))
        return undefined;
      throw error;
    }
  }

  function kernel(args: KernelArguments<ArgumentSpecs>): unknown {
    const bound = bind(name, definition.parameters, args);
    const label = labelOf(bound);
    if (!entries.has(label)) entries.set(label, findEntry({ dtype: bound.dtype, itype: bound.itype }));
    const entry = entries.get(label);
    lastBackend = entry ? "native" : "fallback";
    if (!entry) return fallback?.(args);
    run(definition, entry, bound);
    return bound.results;
  }

  function isCached(types: Types): boolean {
    try {
      return cacheEntry(types, sourceOf(definition, types)).find() !== undefined;
    } catch (error) {
      if (isSystemError(error)) return false;
      throw error;
    }
  }

  function expectedBackend(): CustomKernel["backend"] {
    const isNative = !fallback || (canLoad() && (hasCompiler(recipe) || isCached(checkTypes(name, {}))));
    return isNative ? "native" : "fallback";
  }

  const methods: Pick<CustomKernel, "compile" | "source"> = {
    compile(settings) {
      const where = `${name}.compile`;
      const { force, ...types } = checkOptions(where, settings, ["dtype", "itype", "force"]);
      return build(checkTypes(where, types), checkFlag(`${where}: force`, force, false));
    },
    source(settings) {
      const where = `${name}.source`;
      return sourceOf(definition, checkTypes(where, checkOptions(where, settings, ["dtype", "itype"])));
    },
  };
  return Object.defineProperties(Object.assign(kernel, methods), {
    name: { value: name },
    backend: { get: () => lastBackend ?? expectedBackend(), enumerable: true },
  }) as CustomKernel<Specs>;
}
