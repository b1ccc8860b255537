import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { writeFile } from "./processes.js";

/**
 * A PATH whose cmake compiles nothing, but hands over the file that MOCK_ADDON names. If MOCK_MEETING names a folder,
 * it first waits there for a second cmake.
 */
export function pathWithMockCMake(folder: string) {
  const script = `#!/bin/sh
    [ "$1" = --build ] || exit 0
    if [ -n "$MOCK_MEETING" ]; then
      touch "$MOCK_MEETING/$$"
      while [ "$(ls "$MOCK_MEETING" | wc -l)" -lt 2 ]; do sleep 0.1; done
    fi
    mkdir -p "$2/$4" && cp "$MOCK_ADDON" "$2/$4/nonzeros.node"`;
  chmodSync(writeFile(folder, "bin/cmake", script), 0o755);
  return `${join(folder, "bin")}${delimiter}${process.env.PATH}`;
}
