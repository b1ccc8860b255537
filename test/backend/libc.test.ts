import { expect, it } from "vitest";
import { mapsShowMusl } from "../../lib/backend/native/libc.js";

it.each([
  [["/lib/ld-musl-x86_64.so.1"], true],
  [["/usr/lib/x86_64-linux-musl/libc.so"], true],
  [["/usr/lib/libc.so (deleted)"], true],
  [["/lib/libgcompat.so.0", "/lib/ld-musl-aarch64.so.1"], true],
  [["/usr/lib/x86_64-linux-gnu/libc.so.6"], false],
  [["/lib64/libc-2.28.so", "/usr/lib/x86_64-linux-musl/libc.so"], false],
  [["/opt/ld-musl-tools/node", "/usr/lib/libmylibc.so"], false],
])("tells from %j whether the C library is musl", (files, isMusl) => {
  const maps = files.map((file) => `7f00-7f80 r-xp 00000000 08:01 42    ${file}\n`).join("");
  expect(mapsShowMusl(`${maps}7ffc-7ffd rw-p 00000000 00:00 0    [stack]\n`)).toBe(isMusl);
});
