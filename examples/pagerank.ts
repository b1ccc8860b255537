// PageRank by power iteration: how often a reader who follows links, and sometimes jumps anywhere, is on each page.
import { coo, type SparseMatrix, vec } from "nonzeros";

/** `links` has a 1 at (i, j) if page i links to page j. */
function pageRank(links: SparseMatrix<"float64">, damping = 0.85): Float64Array {
  const [n] = links.shape;
  const follow = links.normalize({ norm: 1 }).T.toCSR();
  const anywhere = new Float64Array(n).fill(1 / n);
  let rank = anywhere;
  for (let change = 1; change > 1e-12; ) {
    const followed = follow.matvec(rank, { alpha: damping });
    // Whoever did not follow a link, or found none, jumps to any page.
    const next = vec.add(followed, anywhere, { alpha: 1 - vec.sum(followed) });
    change = vec.norm(vec.sub(next, rank), 1);
    rank = next;
  }
  return rank;
}

const pages = ["home", "docs", "api", "blog", "shop"];
const from = [0, 0, 0, 1, 1, 2, 3, 3];
const to = [1, 3, 4, 0, 2, 1, 0, 1];
const rank = pageRank(coo({ shape: [pages.length, pages.length], row: from, col: to, data: from.map(() => 1) }));
for (const page of [...pages.keys()].sort((a, b) => rank[b] - rank[a]))
  console.log(`${rank[page].toFixed(6)}  ${pages[page]}`);
