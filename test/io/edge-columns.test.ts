import { readGraph } from "nonzeros";
import { expect, it } from "vitest";
import { entriesOf } from "../support/graphs.js";
import { expectError } from "../support/values.js";

function edgesIn(text: string, options?: any) {
  const { matrix, labels } = readGraph(Buffer.from(text), options);
  return entriesOf(matrix)
    .map(([i, j, weight]) => `${labels?.[i]}>${labels?.[j]}:${weight}`)
    .join(" ");
}

it.each([
  ["head,relation,tail\nParis,capital_of,France\n", "Paris>France:1"],
  ["tail,head,cost\nParis,Lyon,4\n", "Paris>Lyon:4"],
  ["ACTIONID\tUSERID\tTARGETID\tTIMESTAMP\n0\t5\t6\t0.0\n1\t5\t7\t6.0\n", "5>6:1 5>7:1"],
  ...["key", "ts", "year", "type", "start_date"].map((name) => [`source,target,${name}\na,b,0\n`, "a>b:1"]),
  ['a b {"weight": 2}\nb c {"weight" : 3}\n', "a>b:2 b>c:3"],
  ["a b {'x': {'weight': 9}, 'note': \"it's 'weight': 8\", 'weight': 2}\nb c {'n': 'weight'}\n", "a>b:2 b>c:1"],
  ["source,target\n", ""],
  ["# FromNodeId\tToNodeId\n", ""],
])("finds the ends and the weight in %j", (text, expected) => {
  expect(edgesIn(text)).toBe(expected);
});

it.each([
  ["timestamp,sender,amount,receiver\n1600000000,a,5,b\n1600000001,b,6,c\n", "which are the ends"],
  ["Date,HomeTeam,AwayTeam,Goals\n2020-01-01,Ajax,PSV,2\n", "which are the ends"],
  ["tx_id,payer,payee,amount\n1,ann,bo,5\n", "which are the ends"],
  [",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "an adjacency matrix"],
  ["a b {'weight': np.float64( )}\nb c {'weight': 3}\n", ":1: "],
  ["source,target,time\na,b,7\n", "a duration or a moment"],
  ["source,target\n#ai,#ml\n#ml,#data\n", "a comment or an edge"],
])("refuses to guess in %j", (text, words) => {
  expectError(() => edgesIn(text), "ERR_FORMAT", words);
});

it("takes those columns when they are chosen", () => {
  expect(edgesIn("source,target,time\na,b,7\n", { columns: { value: "time" } })).toBe("a>b:7");
  expect(edgesIn("date,payer,payee\n1,ann,bo\n", { columns: { row: "payer", col: "payee" } })).toBe("ann>bo:1");
  expect(edgesIn('a b {"cost": 2}\n', { columns: { value: "cost" } })).toBe("a>b:2");
});
