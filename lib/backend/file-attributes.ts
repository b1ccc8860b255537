import { encodeUtf8 } from "../host/web-classes.js";
import { hasAttributes } from "./generated/kernels.js";

/** Whether the file has an access control list or extended attributes. Only a native back end on Linux can tell. */
export function hasFileAttributes(path: string): boolean {
  return hasAttributes(encodeUtf8(`${path}\0`)) !== 0;
}
