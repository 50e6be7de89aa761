const assert = require("node:assert");
const test = require("node:test");
const { finishedSymbol } = require("./symbol-input");

test("a name is replaced once something other than a letter follows", () => {
  assert.deepEqual(finishedSymbol("f : A \\to", " "), { name: "\\to", symbol: "➔" });
  assert.deepEqual(finishedSymbol("X : \\star", "."), { name: "\\star", symbol: "★" });
});

test("letters, deletions and unknown names are left alone", () => {
  assert.equal(finishedSymbol("\\to", "p"), undefined);
  assert.equal(finishedSymbol("\\to", ""), undefined);
  assert.equal(finishedSymbol("\\x", "."), undefined);
  assert.equal(finishedSymbol("to", " "), undefined);
});
