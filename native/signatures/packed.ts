// The layouts of a prepared matrix, and their products.
import { type Folders, NUMERIC } from "./notation.js";

export const PACKED_KERNELS: Folders = {
  packed: {
    find_runs: { per: NUMERIC, args: { a: "csr", most_entries: "count", starts: "new index[]", heads: "new csr" } },
    multiply_runs: {
      per: NUMERIC,
      args: {
        heads: "csr",
        rows: "index",
        starts: "index[heads.rows + 1]",
        x: "value[heads.cols]",
        y: "out value[rows]",
      },
    },
    tabulate_values: {
      per: NUMERIC,
      args: { n: "index", values: "value[n]", table: "inout value[256]", codes: "out byte[n]", count: "out count" },
    },
    pack_tiles: {
      per: NUMERIC,
      asStruct: true,
      args: {
        t: "pattern",
        values: "value[t.nnz]?",
        codes: "byte[t.nnz]?",
        places: "out index[t.nnz]",
        tile_values: "out value[t.nnz]?",
        tile_codes: "out byte[t.nnz]?",
        bands: "new index[]",
        offsets: "new index[]",
      },
    },
    pack_bundles: {
      per: NUMERIC,
      asStruct: true,
      args: {
        a: "pattern",
        values: "value[a.nnz]?",
        codes: "byte[a.nnz]?",
        bundle_values: "out value[a.nnz]?",
        bundle_codes: "out byte[a.nnz]?",
        windows: "new index[]",
        words: "new index[]",
      },
    },
    multiply_bundles: {
      per: NUMERIC,
      asStruct: true,
      args: {
        rows: "index",
        cols: "index",
        entries: "index",
        windows: "index[]",
        words: "index[]",
        values: "value[]",
        codes: "byte[entries]?",
        x: "value[cols]",
        y: "out value[rows]",
      },
    },
    multiply_tiles: {
      per: NUMERIC,
      asStruct: true,
      args: {
        rows: "index",
        cols: "index",
        entries: "index",
        bands: "index[]",
        offsets: "index[]",
        places: "index[entries]",
        values: "value[]",
        codes: "byte[entries]?",
        x: "value[cols]",
        y: "out value[rows]",
      },
    },
  },
};
