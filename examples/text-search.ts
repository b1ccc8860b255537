// Finds the texts that are most like a query: by their words (TF-IDF), and by their topics (latent semantic analysis).
import { type CSRMatrix, coo, fromDense, type SparseMatrix, svds, vec } from "nonzeros";

const TEXTS = [
  "the ship sailed from the harbour in a storm",
  "a boat left the harbour before the storm",
  "sailors steer a boat across the sea",
  "bake the bread in a hot oven",
  "the oven must be hot for a cake",
  "knead the dough and bake a loaf of bread",
];
const QUERY = "ship in storm";

const wordsOf = (text: string): string[] => text.split(" ").filter((word) => word.length > 3);
const vocabulary = new Map([...new Set(TEXTS.flatMap(wordsOf))].map((word, column) => [word, column]));

/** One row for each text, with how often it has each word. Repeated triplets add up. */
function countWords(texts: readonly string[]): CSRMatrix<"float64"> {
  const columns = texts.map((text) => wordsOf(text).flatMap((word) => vocabulary.get(word) ?? []));
  const row = columns.flatMap((list, i) => list.map(() => i));
  return coo({ shape: [texts.length, vocabulary.size], row, col: columns.flat(), data: row.map(() => 1) }).toCSR();
}

// A word weighs more the fewer texts have it. Rows of unit length make their product a cosine.
const rarity = countWords(TEXTS)
  .countNonzero(0)
  .map((texts) => Math.log(TEXTS.length / texts));
const weigh = (texts: readonly string[]): CSRMatrix<"float64"> =>
  countWords(texts).log1p().scaleCols(rarity).normalize();
const [documents, query] = [weigh(TEXTS), weigh([QUERY])];

function showBest(title: string, cosines: SparseMatrix<"float64">): void {
  const { indices, data } = cosines.topK(3).getRow(0);
  console.log(`${title}; the best is text ${indices[vec.argmax(data)]}:`);
  for (const [k, text] of indices.entries()) console.log(`  ${data[k].toFixed(3)}  ${TEXTS[text]}`);
}

showBest(`"${QUERY}", by words`, query.matmul(documents.T));

// The first singular vectors are topics, which also join texts that share no word with the query.
const { v: topics } = svds(documents, { k: 2 });
const byTopic = (rows: CSRMatrix<"float64">): CSRMatrix<"float64"> => fromDense(rows.matmul(topics)).normalize();
showBest(`"${QUERY}", by topics`, byTopic(query).matmul(byTopic(documents).T));
