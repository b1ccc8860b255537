// Which file of an archive is meant. The SuiteSparse collection packs NAME/NAME.mtx with NAME/NAME_b.mtx and others.
import { describe } from "../../arguments.js";
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";

export interface Member {
  readonly path: string;
  readonly isSymbolicLink?: boolean;
  open(): ByteSource;
  /** The same value for all the names of one file, and `undefined` for a link that leads to none. */
  identity(): unknown;
}

const MATRIX_EXTENSION = /\.(mtx|mm|rb|hb|[rcip][urshz][ae]|csv|tsv|edges|np[yz]|petsc)(\.gz)?$/i;
/** These count only in an archive that has none of the above. */
const OTHER_EXTENSION =
  /\.(mat|graph|metis|dimacs|gr|col|clq|max|min|asn|(lib)?svm|edgelist|sif)(\.gz)?$|(^|\/)out\.[^/]+$/i;
const MATRIX_MARKET_EXTENSION = /\.(mtx|mm)(\.gz)?$/i;
const TABLE_EXTENSION = /\.(csv|tsv)(\.gz)?$/i;
/** Tables that name a matrix's rows and columns, as barcodes.tsv and features.tsv of 10x Genomics do. */
const LABELS = /(barcode|feature|gene|peak|cell|label|name)s|metadata/i;
const MOST_MEMBERS = 1 << 16;
const MOST_LISTED = 8;

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function stemOf(path: string): string {
  return baseName(path).replace(MATRIX_EXTENSION, "");
}

/** One spelling for each place in an archive: "./a//b" is "a/b". */
export function plainPath(path: string): string {
  return path
    .split("/")
    .filter((name) => name !== "" && name !== ".")
    .join("/");
}

export function memberName(archive: ByteSource, path: string): string {
  return `${archive.name}(${path})`;
}

export function checkMemberCount(archive: ByteSource, count: number): void {
  if (count > MOST_MEMBERS)
    throw formatError(archive.name, undefined, `the archive has more than ${MOST_MEMBERS} files`);
}

function listOf(members: readonly Member[]): string {
  const listed = members.slice(0, MOST_LISTED).map(({ path }) => path);
  return [...listed, ...(members.length > MOST_LISTED ? ["…"] : [])].join(", ");
}

/** Whether the member is the one, whatever else the archive holds. */
function isMeant(path: string, { member, wanted }: ReadSettings): boolean {
  if (member !== undefined) return plainPath(path) === plainPath(member);
  const stem = `${path.split("/").at(-2)}${wanted === "vector" ? "_b" : ""}`;
  return MATRIX_EXTENSION.test(path) && stemOf(path) === stem;
}

/** The matrix files; of those, the one that the others are named after, or for a vector its right-hand side. */
function likeliest(members: readonly Member[], { member, wanted }: ReadSettings): readonly Member[] {
  if (member !== undefined) return members.filter(({ path }) => baseName(path) === member || stemOf(path) === member);
  const matrices = members.filter(({ path }) => MATRIX_EXTENSION.test(path));
  if (matrices.length === 0) {
    const others = members.filter(({ path }) => OTHER_EXTENSION.test(path));
    return others.length > 0 ? others : members;
  }

  const stems = matrices.map(({ path }) => stemOf(path));
  const shortest = stems.reduce((a, b) => (b.length < a.length ? b : a));
  if (!stems.every((stem) => stem === shortest || stem.startsWith(`${shortest}_`))) return matrices;
  const meant = wanted === "vector" && stems.includes(`${shortest}_b`) ? `${shortest}_b` : shortest;
  return matrices.filter((_, k) => stems[k] === meant);
}

/** Keeps one name of each file, the first that is no symbolic link if there is one. */
function withoutAliases(members: readonly Member[]): Member[] {
  const byFile = new Map<unknown, Member>();
  for (const member of members) {
    const file = member.identity() ?? member;
    if (!byFile.has(file) || byFile.get(file)?.isSymbolicLink) byFile.set(file, member);
  }
  return [...byFile.values()];
}

/** Tables of labels beside a Matrix Market file are no matrices. With barcodes, neither are a run's other tables. */
function withoutLabels(members: readonly Member[]): readonly Member[] {
  if (!members.some(({ path }) => MATRIX_MARKET_EXTENSION.test(path))) return members;

  const tables = members.filter(({ path }) => TABLE_EXTENSION.test(path));
  const hasBarcodes = tables.some(({ path }) => /barcodes/i.test(stemOf(path)));
  const labels = new Set(tables.filter(({ path }) => hasBarcodes || LABELS.test(stemOf(path))));
  return members.filter((member) => !labels.has(member));
}

/** If `chosen` is NAME_b, the files such as NAME.mtx.bz2 or NAME.mat, whose right-hand side it may be. */
function ownersOf(chosen: Member, members: readonly Member[]): Member[] {
  const stem = stemOf(chosen.path);
  if (!stem.endsWith("_b")) return [];
  return members.filter(({ path }) => baseName(path).startsWith(`${stem.slice(0, -"_b".length)}.`));
}

function candidatesAmong(members: readonly Member[], settings: ReadSettings): readonly Member[] {
  const meant = members.find(({ path }) => isMeant(path, settings));
  if (meant) return [meant];

  let candidates = likeliest(members, settings);
  if (candidates.length > 1) candidates = likeliest(withoutAliases(candidates), settings);
  if (settings.member !== undefined || settings.wanted === "vector") return candidates;

  if (candidates.length > 1) candidates = likeliest(withoutLabels(candidates), settings);
  return candidates.length === 1 ? [...ownersOf(candidates[0], members), ...candidates] : candidates;
}

export function chooseMember(archive: ByteSource, members: readonly Member[], settings: ReadSettings): ByteSource {
  // macOS adds a hidden twin to each file.
  const files = members.filter(({ path }) => !baseName(path).startsWith(".") && !path.endsWith("/"));
  const candidates = candidatesAmong(files, settings);
  if (candidates.length === 1) return candidates[0].open();

  const reason =
    files.length === 0
      ? "the archive holds no file"
      : candidates.length === 0
        ? `the archive has no file ${describe(settings.member)}; it holds ${listOf(files)}`
        : `the archive holds ${listOf(candidates)}; choose one with { member }`;
  throw formatError(archive.name, undefined, reason);
}
