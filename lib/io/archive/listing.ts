// The files that unpacking an archive would leave: the last copy of each path, with links followed within the archive.
import type { ByteSource } from "../../host/files.js";
import { formatError } from "../format-error.js";
import { checkMemberCount, type Member, memberName, plainPath } from "./member.js";

/** One record of an archive. */
export type Entry =
  | { readonly kind: "file"; readonly path: string; open(): ByteSource }
  | { readonly kind: "hard link" | "symbolic link"; readonly path: string; target(): string };

/** The entry at each plain path. */
type Tree = ReadonlyMap<string, Entry>;

/** Linux's limits. */
export const LONGEST_LINK = 4096;
const MOST_LINKS = 40;

/** The plain path that `path` leads to, or `undefined` if its symbolic links leave the archive or form a loop. */
function followLinks(tree: Tree, path: string): string | undefined {
  const ahead = path.split("/").reverse();
  // Each item is a whole path, one name longer than the item before it.
  const walked: string[] = [];
  let links = 0;

  for (let name = ahead.pop(); name !== undefined; name = ahead.pop()) {
    if (name === "" || name === ".") continue;
    if (name === "..") {
      if (walked.pop() === undefined) return undefined;
      continue;
    }

    const here = walked.length === 0 ? name : `${walked.at(-1)}/${name}`;
    const entry = tree.get(here);
    if (entry?.kind !== "symbolic link") {
      walked.push(here);
      continue;
    }

    const target = entry.target();
    links++;
    if (links > MOST_LINKS || target.length > LONGEST_LINK || target.startsWith("/")) return undefined;
    ahead.push(...target.split("/").reverse());
  }
  return walked.at(-1) ?? "";
}

function memberOf(archive: ByteSource, tree: Tree, entry: Entry): Member {
  const { path } = entry;
  if (entry.kind === "file") return { path, open: entry.open, identity: () => entry.open };

  function linkedFile(): (Entry & { kind: "file" }) | undefined {
    const end = followLinks(tree, path);
    const found = end === undefined ? undefined : tree.get(end);
    return found?.kind === "file" ? found : undefined;
  }

  return {
    path,
    isSymbolicLink: entry.kind === "symbolic link",
    identity: () => linkedFile()?.open,
    open() {
      const file = linkedFile();
      if (file) return file.open();

      const reason = `it is a ${entry.kind} to ${entry.target()}, which is not a file in the archive`;
      throw formatError(memberName(archive, path), undefined, `${reason}; pack the file itself, as tar -h does`);
    },
  };
}

/** The members come in the order in which their paths first appear. */
export function listMembers(archive: ByteSource, entries: Iterable<Entry>): Member[] {
  const tree = new Map<string, Entry>();
  for (const entry of entries) {
    // A hard link names the copy that came before it, even if a later one replaces that.
    const original = entry.kind === "hard link" ? tree.get(plainPath(entry.target())) : undefined;
    tree.set(plainPath(entry.path), original ? { ...original, path: entry.path } : entry);
    checkMemberCount(archive, tree.size);
  }
  return Array.from(tree.values(), (entry) => memberOf(archive, tree, entry));
}
