// Which file of an archive is meant. The SuiteSparse collection packs NAME/NAME.mtx with NAME/NAME_b.mtx and others.
import { describe } from "../../arguments.js";
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import type { ReadSettings } from "../options.js";

export interface Member {
  readonly path: string;
  open(): ByteSource;
}

const MATRIX_EXTENSION = /\.(mtx|mm|rb|hb|[rcip][urshz][ae]|csv|tsv|edges|np[yz]|petsc)(\.gz)?$/i;
const MOST_MEMBERS = 1 << 16;
const MOST_LISTED = 8;

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function stemOf(path: string): string {
  return baseName(path).replace(MATRIX_EXTENSION, "");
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

/** Whether the member is sure to be the one, so that the rest of the archive need not be unpacked to list it. */
function isMeant(path: string, { member, wanted }: ReadSettings): boolean {
  if (member !== undefined) return path.replace(/^\.\//, "") === member.replace(/^\.\//, "");
  const stem = `${path.split("/").at(-2)}${wanted === "vector" ? "_b" : ""}`;
  return MATRIX_EXTENSION.test(path) && stemOf(path) === stem;
}

/** The matrix files; of those, the one that the others are named after, or for a vector its right-hand side. */
function likeliest(members: readonly Member[], { member, wanted }: ReadSettings): readonly Member[] {
  if (member !== undefined) return members.filter(({ path }) => baseName(path) === member || stemOf(path) === member);
  const matrices = members.filter(({ path }) => MATRIX_EXTENSION.test(path));
  if (matrices.length === 0) return members;
  const stems = matrices.map(({ path }) => stemOf(path));
  const shortest = stems.reduce((a, b) => (b.length < a.length ? b : a));
  if (!stems.every((stem) => stem === shortest || stem.startsWith(`${shortest}_`))) return matrices;
  const meant = wanted === "vector" && stems.includes(`${shortest}_b`) ? `${shortest}_b` : shortest;
  return matrices.filter((_, k) => stems[k] === meant);
}

export function chooseMember(archive: ByteSource, members: Iterable<Member>, settings: ReadSettings): ByteSource {
  const seen: Member[] = [];
  for (const member of members) {
    // macOS adds a hidden twin to each file.
    if (baseName(member.path).startsWith(".") || member.path.endsWith("/")) continue;
    if (isMeant(member.path, settings)) return member.open();
    checkMemberCount(archive, seen.push(member));
  }
  const candidates = likeliest(seen, settings);
  if (candidates.length === 1) return candidates[0].open();
  const reason =
    seen.length === 0
      ? "the archive holds no file"
      : candidates.length === 0
        ? `the archive has no file ${describe(settings.member)}; it holds ${listOf(seen)}`
        : `the archive holds ${listOf(candidates)}; choose one with { member }`;
  throw formatError(archive.name, undefined, reason);
}
