import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { readGraph, readHeader } from "nonzeros";
import { describe, expect, it } from "vitest";
import { range } from "../support/dense.js";
import { temporaryFolder } from "../support/processes.js";
import { seeded } from "../support/random.js";
import { fileOf, read } from "../support/text.js";
import { expectError } from "../support/values.js";

/** Each entry as "from>to:weight", by rows. */
function edgesOf({ matrix, labels }: any): string {
  const { row, col, data } = matrix.find();
  return Array.from(data, (weight, k) => `${labels[row[k]]}>${labels[col[k]]}:${weight}`).join(" ");
}
const edges = (text: string, options?: any) => edgesOf(readGraph(fileOf(text), options));

describe("an edge list", () => {
  it.each([
    "ann bob 2 / bob cy 0.5",
    "# Friends / % of mine /  ann\t\tbob  2 # old /  / bob cy\t.5\r\n\x1a",
    "ann,bob,2\rbob,cy,0.5\r",
    '\ufeff"ann", "bob" ,"2" / ,, / bob , cy ,0.5,',
    "ann;bob;2 / bob;cy;0,5",
    "ann bob 2,0 / bob cy 0,5",
    "ann|bob|2 / bob|cy|0.5",
    "who whom times / ann bob 2 / bob cy 0.5",
    "My friends,, / ,, / who,whom,times / ann,bob,2 / bob,cy,0.5",
    "Friends / weight\tto\tfrom / 2\tbob\tann / 0.5\tcy\tbob",
    "# target source weight / bob ann 2 / cy bob 0.5",
    ",source,target,weight / 0,ann,bob,2 / 1,bob,cy,0.5",
    ",0,1,2 / 0,ann,bob,2 / 1,bob,cy,0.5",
    '"from" "to" "weight" / "1" "ann" "bob" 2 / "2" "bob" "cy" 0.5',
    "edge_id,source,target,cost,timestamp / 7,ann,bob,2,1082040961 / 8,bob,cy,0.5,1082040962",
    "Source,Target,Type,Id,Label,timeset,Weight / ann,bob,Directed,0,,,2 / bob,cy,directed,1,,,0.5",
    "ann bob {'color': 'red, dark', 'weight': 2} / bob cy {'weight': np.float64(0.5), 'old_weight': 9}",
    "ann,bob,{'weight': 2, 'n': 1} / bob,cy,{'weight': 0.5}",
  ])("has weights in %j", (text) => {
    expect(edges(text)).toBe("ann>bob:2 bob>cy:0.5");
  });

  it.each([
    "ann bob / bob cy",
    "source,target / ann,bob / bob,cy",
    "gene1\tgene2 / ann\tbob / bob\tcy",
    "station_a,station_b / ann,bob / bob,cy",
    "source,,target / ann,,bob / bob,,cy",
    "id,name,friend_name / 1,ann,bob / 2,bob,cy",
    "target,source / bob,ann / cy,bob",
    "parent child / ann bob / bob cy",
    "i,j / ann,bob / bob,cy",
    "ann bob {} / bob cy {'color': 'red'}",
    "source,target,timestamp / ann,bob,1082040961 / bob,cy,1082040962",
    "source,target,date / ann,bob,2020-01-31 / bob,cy,2020-02-01",
    "source,kind,target,width,color / ann,likes,bob,14.5,#FFC0CB / bob,likes,cy,2,#FFC0CB",
  ])("has none in %j", (text) => {
    expect(edges(text)).toBe("ann>bob:1 bob>cy:1");
  });

  it.each([
    ["a b / b 1 / 1 2 / 2 3", ["a", "b", "1", "2", "3"]],
    ["i j / j k", ["i", "j", "k"]],
    ["r c / x y", ["r", "c", "x", "y"]],
    ["node1 node2 / node3 node4", ["node1", "node2", "node3", "node4"]],
    ["r1 c1 / r2 c2", ["r1", "c1", "r2", "c2"]],
    ["start tom / x y", ["start", "tom", "x", "y"]],
    ["v1 v2", ["v1", "v2"]],
    ["source a / a sink", ["source", "a", "sink"]],
    ["user,item / ann,7 / bob,8", ["ann", "7", "bob", "8"]],
    ["# FromNodeId\tToNodeId / 116374117927631468606\t7 / 007\t7.0", ["116374117927631468606", "7", "007", "7.0"]],
    ["Node 1,Node 4 / Node 4,New York City", ["Node 1", "Node 4", "New York City"]],
    ['"Doe, J.","say ""hi""" / say "hi",NA', ["Doe, J.", 'say "hi"', "NA"]],
    ['"New York" C# / "#a" 100%', ["New York", "C#", "#a", "100%"]],
    ["mir|+1\tA,B / mir|+2\tC,D", ["mir|+1", "A,B", "mir|+2", "C,D"]],
    ["Zoë 東京 / __proto__ Zoë", ["Zoë", "東京", "__proto__"]],
    ["source,target", []],
    ["# Nodes: 0", []],
  ])("%j has its labels as they first appear", (text, labels) => {
    const graph = readGraph(fileOf(text));
    expect([graph.labels, graph.matrix.shape]).toEqual([labels, [labels.length, labels.length]]);
  });

  it("may be in UTF-16 or a legacy code page", () => {
    for (const encoding of ["utf16le", "latin1"] as const)
      expect(readGraph(Buffer.from("Zoe,Zoë\nRené,Zoë\n", encoding)).labels).toEqual(["Zoe", "Zoë", "René"]);
  });

  it("sums repeated edges, and mirrors an undirected graph but for its loops", () => {
    const text = "a b 1 / b a 2 / a b 4 / b b 8 / b c 0";
    expect(edges(text)).toBe("a>b:5 b>a:2 b>b:8 b>c:0");
    expect(edges(text, { directed: false })).toBe("a>b:7 b>a:7 b>b:8 b>c:0 c>b:0");
  });

  it.each([
    "# Undirected graph: a.txt / # Nodes: 2 Edges: 1 / 5\t9",
    "% sym unweighted / % 1 9 9 / 5 9 1 1082040961",
    "Source,Target,Type / 5,9,Undirected",
  ])("is undirected if it says so: %j", (text) => {
    expect([readGraph(fileOf(text)).directed, edges(text)]).toEqual([false, "5>9:1 9>5:1"]);
    expect(edges(text, { directed: true })).toBe("5>9:1");
  });

  it("obeys columns, header, dtype and format", () => {
    expect(edges("a likes b / b likes c", { columns: { row: 2, col: 0 } })).toBe("b>a:1 c>b:1");
    expect(edges("p,q,m,n / a,b,3,4", { columns: { row: "q", value: "n" } })).toBe("b>a:4");
    expect(edges("a b 3", { columns: { value: null } })).toBe("a>b:1");
    expect(edges("a b {'cost': 3, 'weight': 4}", { columns: { value: "cost" } })).toBe("a>b:3");
    expect([edges("p q / a b", { header: true }), edges("from to", { header: false })]).toEqual(["a>b:1", "from>to:1"]);
    expect(edges("a b 9007199254740993", { dtype: "int64", itype: "int64" })).toBe("a>b:9007199254740993");
    expect(read("a b 3 / b c 4", { format: "edges" }).get(1, 2)).toBe(4);
    expect(readHeader(fileOf("a b"), { format: "edges" })).toMatchObject({ shape: [2, 2], field: "pattern" });

    const file = join(temporaryFolder(), "a.sif");
    writeFileSync(file, "a\tpp\tb\n");
    expect(edgesOf(readGraph(file))).toBe("a>b:1");
  });

  it("agrees with a Map, over many blocks and labels of every length", () => {
    const random = seeded(3);
    const label = () => "x".repeat(random(20)) + random(1500);
    const lines = range(30_000).map((k) => [label(), label(), k] as const);
    const numbers = new Map<string, number>();
    for (const end of lines.flatMap((line) => [line[0], line[1]])) numbers.set(end, numbers.get(end) ?? numbers.size);
    const sums = new Float64Array(numbers.size);
    for (const [from, to, weight] of lines) sums[numbers.get(from) as number] += weight * (numbers.get(to) as number);

    const text = lines.map((line) => line.join(",")).join("\r\n");
    const { matrix, labels } = readGraph(gzipSync(`${text}\n# The end\n`));
    expect(labels?.join()).toBe([...numbers.keys()].join());
    expect(String(matrix.matvec(range(numbers.size)))).toBe(String(sums));
    expect(expectError(() => edges(`${text}\na,b,c`), "ERR_FORMAT", '"c" is not a number').line).toBe(30_001);
  });

  it.each([
    ["a b / c", ":2: the line has 1 cell, but line 1 has 2"],
    ["a b / New York c", ":2: the line has 3 cells, but line 1 has 2; put quotes around"],
    ["a,b,1 / b,c / c,d,1", ":2: the line has 2 cells"],
    ["a,,1 / b,,2", ":1: cell 2 is empty"],
    ["a,b,1 / b,,1", ":2: cell 2 is empty"],
    ["a,b,1 / b,c,NA", ':2: the value "NA" is not a number'],
    ["a,b,NA / b,c,1", ':1: the value "NA" is not a number'],
    ["a,b,1 / b,c,1 2", ':2: the value "1 2" is not a number'],
    ['a,b / b,"c / d"', ":2: "],
    ["a likes b / b likes c", ':1: cell 3, "b", is not a weight; choose the ends with { columns }'],
    ["source,target,p,q / a,b,1,2", ":2: the weights could be in any of p, q"],
    ["source,target / a,b,3", ':1: "source,target" has one cell fewer'],
    ["a\tb\t1,234 / b\tc\t5", ":1: the comma in the weight could be a decimal mark"],
    ["a;b;1.5 / b;c;2,5", ":2: the weight has a comma, but another has a point"],
    ["a,b,about 3 / a,c,1", ':1: the value "about 3" is not a number'],
    ["from,to / a,b / from,to / b,c", ":3: the line repeats the header row"],
    ["destination,count / ATL,853", "leave in doubt which are the ends"],
    ["a,#b / #b,c", ':2: "#b,c" may be a comment or an edge'],
    ["Source,Target,Type / a,b,Directed / b,c,Undirected", ":3: the first edge is directed, but this one is not"],
    ["a b {} / b c", ':2: "b c" is not two labels and a dictionary'],
    ["% bip unweighted / 1 1", "bipartite"],
    ["% asym unweighted / % 2 3 3 / 1 2", "declares 2 edges, but it has 1; is it cut off?"],
  ])("is refused in %j", (text, message) => {
    expectError(() => edges(text), "ERR_FORMAT", message);
  });

  it("is refused past the limits", () => {
    expectError(() => edges("a b / b c", { limits: { dimension: 2 } }), "ERR_LIMIT", "3 labels");
    expectError(() => edges("a b / b c", { limits: { entries: 1 } }), "ERR_LIMIT", "{ limits: { entries } }");
  });
});
