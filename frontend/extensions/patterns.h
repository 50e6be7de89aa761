// Rewrites a match with nested patterns to nested matches. The cases are the rows of a table, with
// a column for each variable that is still to be looked at. One match is written at a time, when
// the rules get to it, since what a literal means depends on the type that they have found.
#pragma once

#include <deque>

#include "frontend/extensions/extensions.h"

namespace cedc {

class Patterns {
 public:
  Patterns(Checker& checker, const ast::Match& match, bool scoped);

  Checker::Typed run(core::Value* expected);

 private:
  using Expr = ast::Expr;
  using Value = core::Value;

  struct Pattern {
    enum Kind : uint8_t { kAny, kConstructor, kNumber, kItems };

    Kind kind;
    Span span;
    ast::Name name{kWildcard};  // What kAny binds, or the constructor as it is written.
    const core::Global* constructor = nullptr;
    std::string_view digits;
    // The items, or a pattern for each field, erased or not.
    std::span<const Pattern* const> parts;
  };

  // A variable of the new matches, with what is known of it on the way to the case at hand.
  struct Column {
    ast::Name name;
    ast::ArgMode mode = ast::ArgMode::kRelevant;
    const core::Global* constructor = nullptr;
    std::vector<Column*> fields;
    std::string_view digits;  // After a comparison: a number that it may be.
  };

  struct Test {
    Column* column;
    const Pattern* pattern;
  };

  // What is left of a case: the tests that it has yet to pass, and the names that it binds.
  struct Row {
    size_t position;
    std::vector<Test> tests;
    std::vector<Test> bindings;

    void add(Column* column, const Pattern* pattern);
  };
  using Rows = std::vector<Row>;

  // The datatype that a column is matched at.
  struct Target {
    const core::Datatype* data;
    Value* type;  // At its parameters. Null in a scoped match.
    bool needs_witness = false;
  };

  // reading.cpp
  const Pattern* read(const ast::Case& syntax);
  const Pattern* read(const Expr& syntax);
  const Pattern* read_name(ast::Name name);
  const Pattern* read_constructor(ast::Name name, std::span<const ast::Arg> fields);
  const Pattern* keep(const Pattern& pattern) { return &patterns_.emplace_back(pattern); }
  const Pattern* as_constructor(const Pattern& pattern, const Target& target);
  static std::string example(const Column& column, bool atom);

  // patterns.cpp
  const Expr* start(const Rows& rows, Value* expected);
  const Expr* decide(const Rows& rows);
  const Expr* split(Column& column, const Rows& rows);
  ast::Case branch(Column& column, const core::Global& constructor, Rows rows);
  const Expr* compare(Column& column, const Pattern& number, const Rows& rows);
  const Expr* assuming(Column& column, const Column& learnt, const Rows& rows);
  const Expr* variable(const Column& column);
  Checker::Typed check(const Expr* code, Value* expected);
  const Expr* leaf(const Row& row);
  const Expr* value_of(const Column& column, bool as_field);
  bool may_depend(Value* goal) const;
  bool can_share(const Row& row) const;
  Target target_of(const Column& column, const Rows& rows);
  const core::Datatype* scoped_datatype(const Column& column, const Rows& rows);
  static const Pattern* first_test(const Column& column, const Rows& rows);
  Value* type_of(const Column& column) const;

  Checker& checker_;
  Extensions extensions_;
  const ast::Match& match_;
  Proposal& proposal_;
  Arena& arena_;
  bool scoped_;
  std::deque<Pattern> patterns_;
  std::deque<Column> columns_;  // The scrutinee is the first.
  bool is_local_ = false;       // The scrutinee is a variable, and needs no name.
  bool dependent_ = false;      // The goal may differ from case to case.
  std::vector<bool> reached_;
  std::vector<ast::Name> shared_;  // For each case: a function that has its body, or nothing.
};

}  // namespace cedc
