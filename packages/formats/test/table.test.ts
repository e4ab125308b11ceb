import { describe, expect, it } from "vitest";
import { clean, expectRefusal, lines, read } from "./support.js";

const bare = lines();
const csv = `x,y,z,q\n${bare}`;
const spaced = bare.replaceAll(",", " ");
const withCommas = (separator) => csv.replaceAll(",", separator).replaceAll(".", ",");
const reversed = (separator) => lines((row) => row.toReversed().join(separator));

describe("a table as people save it gives the clean result", () => {
  it.each([
    ["no header", bare],
    ["tabs", csv.replaceAll(",", "\t")],
    ["semicolons", csv.replaceAll(",", ";")],
    ["bars", csv.replaceAll(",", " | ")],
    ["aligned columns", lines((row) => row.map((x) => String(x).padStart(12)).join(""))],
    ["tabs and spaces mixed", lines(([x, y, z, q]) => `${x} ${y}\t${z}\t${q}`)],
    ["a tab before each row", lines((row) => `\t${row.join("\t")}`)],
    ["spaces after commas", csv.replaceAll(",", ", ")],
    ["semicolons and decimal commas", withCommas(";")],
    ["tabs and decimal commas", withCommas("\t")],
    ["spaces and decimal commas", withCommas(" ")],
    ["quoted decimal commas", lines((row) => row.map((x) => `"${x}"`.replace(".", ",")).join())],
    ["quotes everywhere", csv.replace(/[^,\n]+/g, '"$&"')],
    ["Excel's separator line", `sep=;\n${withCommas(";")}`],
    ["an empty last column", csv.replaceAll("\n", ",\n")],
    ["empty rows", csv.replaceAll("\n", "\n\n,,,\n  \n")],
    ["comments", `# made by hand\n% and 2 more\n${lines((row) => `${row} # a, b\n! c\n// d`)}`],
    ["comments after blank-separated rows", lines((row) => `${row.join(" ")} # 1 2`)],
    ["a code fence", `\`\`\`csv\n${csv}\`\`\`\n`],
    ["names in any case and order", `Charge,Z,Y,X\n${reversed(",")}`],
    ["names with units", `mass [kg] z (m) y (m) x (m)\n${reversed(" ")}`],
    ["names as programs spell them", `q/e,Points:2,pos_y,Position.X\n${reversed(",")}`],
    ["names in a comment", `# q z y x\n${reversed(",")}`],
    ["names after a lead", `# columns: q, z, y, x\n# seed 7\n${reversed(" ")}`],
    ["the index of pandas", `,x,y,z,q\n${lines((row, i) => `${i},${row}`)}`],
    [
      "labels with numbers in them",
      `name\tx\ty\tz\tq\n${lines((row, i) => `atom ${i} 4\t${row.join("\t")}`)}`,
    ],
    ["a label such as a total has, on every row", lines((row) => `mean ${row.join(" ")}`)],
    ["a label and no header", lines((row) => `Na ${row.join(" ")}`)],
    ["quoted labels", `name,x,y,z,q\n${lines((row, i) => `"a, ""b""${i === 1 ? "\n# c" : ""}",${row}`)}`],
    ["a label with a hash", `name,x,y,z,q\n${lines((row) => `Atom #3,${row}`)}`],
    ["Fortran exponents", lines((row) => row.map((x) => x.toExponential(8).replace("e", "D")).join(" "))],
    ["typographic minus signs", csv.replaceAll("-", "\u2212")],
  ])("%s", async (_, text) => {
    expect(await read("a.txt", text)).toMatchObject({ ...clean, notes: [] });
  });

  it.each([
    [`Run 7 of 2024\n\n${csv}`, /skipped line 1 \("Run 7 of 2024"\)/],
    [`Position,,,Strength\n${csv}`, /skipped line 1/],
    [`x,y,z,q\nnm,nm,nm,e\n${bare}`, /skipped line 2 \("nm,nm,nm,e"\)/],
    [`3\n2.5E06\n${spaced}`, /skipped line 1 \("3"\) and 1 more line/],
    [`# x y z q\n3\n${spaced}`, /skipped line 2/],
    [`4\n${spaced}`, /starts with the number 4, but has 3 rows/],
    [`# q x y z in SI units\n${spaced}`, /line 1: this comment .* was not used/],
    [`# m a b c\n${spaced}`, /line 1: this comment may name the columns/],
    [`${csv}#1,2,3,4\n`, /line 5: skipped as a comment/],
    [`x,y,z,q,mass\n${lines((row) => `${row},9`)}`, /"mass" left out, since "q" gives the charges/],
    [`x,y,z,q,dx,dy,dz\n${lines((row) => `${row},1,2,3`)}`, /"dx", "dy", "dz" left out; if these are dipole/],
  ])("with a note: %j", async (text, note) => {
    const found = await read("a.txt", text);
    expect(found).toMatchObject(clean);
    expect(found.notes.join("\n")).toMatch(note);
  });

  it("finds a decimal comma that first appears far down", async () => {
    const { points } = await read("a.tsv", `${"1\t2\t3\t4\n".repeat(500)}0,5\t2\t3\t4\n`);
    expect(points[1500]).toBe(0.5);
  });
});

describe("past the first lines, where plain rows take a fast path", () => {
  const start = "1.5,2,3,4\n".repeat(200);

  it.each([",", ";", "\t", " "])("rows of every form mix, separated by %j", async (separator) => {
    const forms = [
      "-1e-3,2D1,.5,6\r\n",
      "  -.001, 20.,0.5 ,+6 \n",
      '"-0.001",20,0.5,6 # c\n',
      "\n-1e-3,20,.5,6\r",
    ];
    let text = (start + forms.join("").repeat(3)).replaceAll(",", separator);
    if (separator === ";") text = text.replaceAll(".", ",");
    const { points, charges } = await read("a.txt", text);
    expect(points.slice(600)).toEqual(Array(12).fill([-0.001, 20, 0.5]).flat());
    expect(charges.slice(200)).toEqual(Array(12).fill(6));
  });

  it("absent columns and dipoles are read", async () => {
    const { points, dipoles } = await read("a.txt", start, { columns: "1,none,2,none,4,none,3" });
    expect([points.slice(-3), dipoles.slice(-3)]).toEqual([
      [1.5, 0, 2],
      [4, 0, 3],
    ]);
  });

  it.each([
    "1,2,3",
    "1,2,3,4,5",
    "1,2,3,4x",
    "1,2,3,1e999",
    "1,,3,4",
    "1,2,3 4",
    "1,2,3,4e",
    "1,2,3.5-105.5,4",
  ])("%s is refused with its line", (row) =>
    expectRefusal(read("a.txt", `${start}\n${start}${row}\n${start}`), /line 402: /),
  );
});

describe("a wrong or ambiguous table is refused with its line and cause", () => {
  it.each([
    [`${csv}1,2,NaN,4`, /a.txt, line 5: z \(column 3\) is "NaN"; expected a finite number/],
    [`id,x,y,z,q\n${lines((row, i) => `${i},${row}`)}Total,1,2,3,4\n`, /line 5: "Total" seems to sum up/],
    [`${csv}1,,3,4`, /line 5: y \(column 2\) is empty/],
    [`${csv}1,2,3,1e999`, /line 5: the charge .* below 1.8e308/],
    [`${csv}1,2,3`, /line 5: has 3 fields, but line 1 names 4/],
    [`${csv}1,234.5,2,3,4`, /line 5: has 5 fields.* A comma inside a number/],
    [`${csv}"1,234.5",2,3,4`, /line 5: x .* without thousands separators/],
    [`${csv}"1,234",2,3,4`, /line 5: x .*line 2 has "1.5"; expected one decimal mark/],
    [`${withCommas(";")}1.234;2;3;4`, /line 5: .* one decimal mark/],
    [
      "1\t2\t3\t4\n1,234\t2\t3\t4",
      /line 2: the comma in "1,234" may be a decimal mark or a thousands separator/,
    ],
    [`${csv}1,2,3,"4\n1,2,3,4`, /line 5: a quote opens here/],
    [`${csv}#DIV/0!,2,3,4`, /line 5: x \(column 1\) is "#DIV\/0!"/],
    [`${spaced}1 2 ****** 4`, /line 4: z .* overflowed/],
    [`${spaced}END`, /line 4: has 1 field, but the other rows have 4/],
    [`oops,2,3,4\n${bare}`, /line 1: x \(column 1\) is "oops"/],
    [`1 2 3\n${spaced}`, /line 1: has 3 fields/],
    [`x,y,z,q\n1,a,b,c\n${bare}`, /line 2: y \(column 2\) is "a"/],
    [`x,y,z,q\nn/a,n/a,n/a,n/a\n${bare}`, /line 2: x/],
    [`0,1,2,3\n${bare}`, /line 1: .* may be a row, or the numbers of the columns/],
    [`a,b,c,d\n${bare}`, /line 1: found no x column among "a", "b", "c", "d"/],
    [`x,y,z,w\n${bare}`, /found no charge column/],
    [`x,y,z,q,charge\n1,2,3,4,5`, /charge could be any of "q", "charge"/],
    ["1 2 3 4 5", /has 5 columns of numbers and no names.*--columns/],
    ["1 2 3", /has 3 columns of numbers/],
    ["x,y,z,q\n", /has no row of numbers/],
  ])("%j", (text, message) => expectRefusal(read("a.txt", text), message));
});
