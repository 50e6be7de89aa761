// Decides when a name such as \to is finished, apart from the editor so that it can be tested.
const symbols = require("./symbols.json");

// The symbol whose name `before` ends in, if `typed` cannot be part of a longer name.
function finishedSymbol(before, typed) {
  const name = /\\[A-Za-z]+$/.exec(before)?.[0];
  const isFinished = /^[^A-Za-z]/.test(typed);
  return isFinished && name in symbols ? { name, symbol: symbols[name] } : undefined;
}

module.exports = { finishedSymbol };
