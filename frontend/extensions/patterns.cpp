// The first row that is left decides which column is looked at next. A row may reach several
// leaves, and its body is then checked at each of their goals, unless it can be shared.
#include "frontend/extensions/patterns.h"

#include <algorithm>

#include "frontend/kernel/parts.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

namespace {

// A larger numeral is compared by a function, and not by that many matches.
bool is_large(std::string_view digits) {
  return digits.size() > 2 || (digits.size() == 2 && digits > "15");
}

bool has_terms(const Term& type) {
  if (stack_is_low() || type.tag == Tag::kEquation || (type.tag == Tag::kApp && !type.on_type)) {
    return true;
  }
  bool found = false;
  for_each_part(type, [&](const Term& part, size_t) { found = found || has_terms(part); });
  return found;
}

}  // namespace

Extensions::Typed Extensions::match(const ast::Match& match, Value* expected, bool scoped) {
  return Patterns(checker_, match, scoped).run(expected);
}

void Patterns::Row::add(Column* column, const Pattern* pattern) {
  if (pattern->kind != Pattern::kAny) {
    tests.push_back({column, pattern});
  } else if (pattern->name.id != kWildcard) {
    bindings.push_back({column, pattern});
  }
}

Patterns::Patterns(Checker& checker, const ast::Match& match, bool scoped)
    : checker_(checker),
      extensions_(checker),
      match_(match),
      proposal_(checker.proposal_),
      arena_(checker.evaluator_.arena()),
      scoped_(scoped),
      reached_(match.cases.size()),
      shared_(match.cases.size()) {}

Checker::Typed Patterns::run(Value* expected) {
  proposal_.at(match_.span);
  if (!scoped_ && expected == nullptr && match_.motive == nullptr) {
    checker_.faults_.annotation_needed(match_);
  }
  const Expr& scrutinee = *match_.scrutinee;
  const NameId name = scrutinee.tag == ast::Tag::kVar ? scrutinee.as<ast::Var>().name : NameId();
  is_local_ =
      name.valid() && name != match_.recursion.id && checker_.context_.find(name) != nullptr;
  Column& whole = columns_.emplace_back(
      Column{is_local_ ? ast::Name{name, scrutinee.span} : proposal_.fresh("x")});
  Rows rows(match_.cases.size());
  std::vector<Span> spans;
  for (size_t i = 0; i < rows.size(); ++i) {
    const Pattern* pattern = read(match_.cases[i]);
    rows[i].position = i;
    rows[i].add(&whole, pattern);
    spans.push_back(pattern->span);
  }
  const Expr* body = proposal_.later([&](Value* goal) { return start(rows, goal); });
  const Checker::Typed result =
      check(is_local_ ? body : proposal_.let(false, whole.name, &scrutinee, body), expected);
  for (size_t i = 0; i < rows.size(); ++i) {
    if (!reached_[i]) checker_.faults_.unreachable_case(spans[i]);
  }
  return result;
}

// The outermost match, under a function for each body that is shared.
const ast::Expr* Patterns::start(const Rows& rows, Value* expected) {
  Column& whole = columns_.front();
  dependent_ = !scoped_ && (match_.motive != nullptr || may_depend(expected) ||
                            !checker_.indices_of(target_of(whole, rows).type).empty());
  const bool must_split = match_.recursion.valid() || match_.motive != nullptr;
  const Expr* body = proposal_.later([this, &whole, &rows, must_split](Value*) {
    return must_split ? split(whole, rows) : decide(rows);
  });
  for (const Row& row : rows) {
    if (!can_share(row)) continue;
    const ast::Name argument =
        row.bindings.empty() ? ast::Name{kWildcard} : row.bindings.front().pattern->name;
    shared_[row.position] = proposal_.fresh("otherwise");
    body =
        proposal_.let(false, shared_[row.position],
                      proposal_.lambda(false, argument, match_.cases[row.position].body), body,
                      proposal_.arrow(proposal_.known(type_of(whole)), proposal_.known(expected)));
  }
  return body;
}

// Whether a goal may mention the scrutinee, by its name or by what a name stands for.
bool Patterns::may_depend(Value* goal) const {
  const Variable* whole = checker_.context_.find(columns_.front().name.id)->variable;
  if (whole->definition != nullptr) {
    return has_terms(*Reader(checker_.evaluator_, arena_, true).type(goal));
  }
  return mentions(checker_.evaluator_, goal, [&](const Variable* other) {
    return other == whole || (other->definition != nullptr && other->order > whole->order);
  });
}

// Whether a body that may reach several leaves needs nothing that only they have.
bool Patterns::can_share(const Row& row) const {
  const Expr& body = *match_.cases[row.position].body;
  if (scoped_ || dependent_ || row.position == 0 || body.tag == ast::Tag::kVar ||
      body.tag == ast::Tag::kNumeral) {
    return false;
  }
  const std::string_view text = checker_.bench_.sources.text(body.span);
  if (match_.recursion.valid() &&
      text.find(checker_.bench_.names.text(match_.recursion.id)) != std::string_view::npos) {
    return false;
  }
  const auto is_open = [](const Pattern* part) {
    return part->kind == Pattern::kAny && part->name.id == kWildcard;
  };
  if (row.tests.empty()) return true;
  const Pattern& test = *row.tests.front().pattern;
  return test.kind == Pattern::kConstructor && !test.parts.empty() &&
         std::ranges::all_of(test.parts, is_open);
}

const ast::Expr* Patterns::decide(const Rows& rows) {
  if (rows.empty()) checker_.faults_.uncovered(match_, example(columns_.front(), false));
  if (rows.front().tests.empty()) return leaf(rows.front());
  const auto [column, pattern] = rows.front().tests.front();
  const bool by_function = pattern->kind == Pattern::kNumber && is_large(pattern->digits);
  return by_function ? compare(*column, *pattern, rows) : split(*column, rows);
}

// σ x { c y… ➔ the rows that allow c | … }
const ast::Expr* Patterns::split(Column& column, const Rows& rows) {
  const Target target = target_of(column, rows);
  std::vector<Rows> sorted(target.data->constructors.size());
  for (Row row : rows) {
    const auto test = std::ranges::find(row.tests, &column, &Test::column);
    if (test != row.tests.end()) test->pattern = as_constructor(*test->pattern, target);
    const Global* wanted = test != row.tests.end() ? test->pattern->constructor : nullptr;
    if (wanted != nullptr) sorted[wanted->shape.position].push_back(row);
    for (size_t i = 0; wanted == nullptr && i < sorted.size(); ++i) sorted[i].push_back(row);
    checker_.evaluator_.descend();
  }
  std::vector<ast::Case> cases;
  for (const Global* constructor : target.data->constructors) {
    cases.push_back(branch(column, *constructor, std::move(sorted[cases.size()])));
  }
  const bool outermost = &column == &columns_.front();
  return proposal_.match(outermost ? match_.recursion : ast::Name{}, variable(column),
                         outermost ? match_.motive : nullptr, cases,
                         target.needs_witness ? match_.witness : nullptr);
}

ast::Case Patterns::branch(Column& column, const Global& constructor, Rows rows) {
  std::vector<Column*> fields;
  for (const Term* type = constructor.signature; type->tag == Tag::kPi;
       type = type->as<Binder>().body) {
    fields.push_back(&columns_.emplace_back(Column{{}, Faults::mode_of(*type)}));
  }
  for (Row& row : rows) {
    const auto test = std::ranges::find(row.tests, &column, &Test::column);
    if (test == row.tests.end()) continue;
    const Pattern* pattern = test->pattern;
    const std::vector<Test> after(test + 1, row.tests.end());
    row.tests.erase(test, row.tests.end());
    for (size_t i = 0; i < fields.size(); ++i) row.add(fields[i], pattern->parts[i]);
    row.tests.insert(row.tests.end(), after.begin(), after.end());
  }
  // At a leaf the fields can have the names that its case gives them.
  if (!rows.empty() && rows.front().tests.empty() && !dependent_) {
    std::erase_if(rows.front().bindings, [&](const Test& binding) {
      const bool is_field = std::ranges::count(fields, binding.column) != 0;
      if (is_field) binding.column->name = binding.pattern->name;
      return is_field;
    });
  }
  std::vector<ast::PatternVar> variables;
  for (Column* field : fields) {
    if (!field->name.valid())
      field->name = proposal_.fresh(field->mode == ArgMode::kType ? "X" : "x");
    variables.push_back({field->mode, field->name});
  }
  return {proposal_.name(&constructor), arena_.copy(variables),
          assuming(column, {column.name, column.mode, &constructor, fields}, rows)};
}

// σ (differs x 42) { zero ➔ the rows that allow 42 | suc _ ➔ those that allow another }
const ast::Expr* Patterns::compare(Column& column, const Pattern& number, const Rows& rows) {
  const Target target = target_of(column, rows);
  const auto shape = declared_shape(*target.data, Sequence::kNumber);
  if (!shape) checker_.faults_.foreign_literal(number.span, true, *target.data);
  Rows equal;
  Rows unequal;
  for (Row row : rows) {
    checker_.evaluator_.descend();
    const auto test = std::ranges::find(row.tests, &column, &Test::column);
    const bool is_number = test != row.tests.end() && test->pattern->kind == Pattern::kNumber;
    const bool is_same = is_number && test->pattern->digits == number.digits;
    if (!is_same) unequal.push_back(row);
    if (is_same) row.tests.erase(test);
    if (is_same || !is_number) equal.push_back(row);
  }

  Value* type = target.type != nullptr ? target.type : extensions_.default_number(number.span);
  const Expr* differs =
      extensions_.checked(extensions_.check(extensions_.difference(type), nullptr));
  const Expr* literal = extensions_.checked(extensions_.numeral(number.span, number.digits, type));
  const Column is{.name = column.name, .digits = number.digits};
  const Column is_not{.name = column.name, .digits = "0"};
  return proposal_.match(
      {}, proposal_.call(differs, {variable(column), literal}), nullptr,
      {proposal_.plain_branch(shape->base, {}, assuming(column, is, equal)),
       proposal_.plain_branch(shape->step, {{kWildcard}}, assuming(column, is_not, unequal))});
}

// The rest of the decision, with what has been learnt of a column for as long as that is checked.
const ast::Expr* Patterns::assuming(Column& column, const Column& learnt, const Rows& rows) {
  return proposal_.later([this, &column, learnt, rows](Value* goal) {
    const Column before = std::exchange(column, learnt);
    const Checker::Typed checked = check(decide(rows), goal);
    column = before;
    return extensions_.checked(checked);
  });
}

Checker::Typed Patterns::check(const Expr* code, Value* expected) {
  return scoped_ ? Checker::Typed{checker_.scoped(*code), nullptr}
                 : extensions_.check(code, expected);
}

const ast::Expr* Patterns::variable(const Column& column) {
  if (is_local_ && &column == &columns_.front()) return match_.scrutinee;
  return column.mode == ArgMode::kType ? proposal_.type(column.name) : proposal_.term(column.name);
}

const ast::Expr* Patterns::leaf(const Row& row) {
  reached_[row.position] = true;
  if (shared_[row.position].valid()) {
    return proposal_.call(proposal_.term(shared_[row.position]), {variable(columns_.front())});
  }
  const Expr* body = match_.cases[row.position].body;
  for (size_t i = row.bindings.size(); i-- != 0;) {
    const auto [column, pattern] = row.bindings[i];
    const bool is_type = column->mode == ArgMode::kType;
    const Expr* kind = is_type && !scoped_ ? proposal_.known_kind(type_of(*column)) : nullptr;
    body = proposal_.let(column->mode != ArgMode::kRelevant, pattern->name,
                         value_of(*column, false), body, kind);
  }
  return body;
}

// A goal that depends on a column mentions what it was matched with, so that is built again.
// A part is not, since it would be a part no more.
const ast::Expr* Patterns::value_of(const Column& column, bool as_field) {
  if (!dependent_ || column.constructor == nullptr) return variable(column);
  Value* type = checker_.evaluator_.whnf(type_of(column));
  const Variable* part = part_type_at(type);
  const Spine spine = spine_of(part != nullptr && as_field ? part->witness : type);
  if (datatype_at(spine) == nullptr && (part == nullptr || !as_field)) return variable(column);
  std::vector<ast::Arg> fields;
  fields.reserve(column.fields.size());
  for (const Column* field : column.fields) {
    fields.push_back(proposal_.argument(field->mode, value_of(*field, true)));
  }
  return proposal_.apply(
      extensions_.at_parameters(*column.constructor, *column.constructor->datatype, spine), fields);
}

Value* Patterns::type_of(const Column& column) const {
  const Context::Local* local = checker_.context_.find(column.name.id);
  if (local->variable->on_type && column.mode != ArgMode::kType) {
    checker_.faults_.wrong_sort(column.name.span, column.name.id, ast::Sort::kType,
                                ast::Sort::kTerm);
  }
  return local->variable->classifier;
}

Patterns::Target Patterns::target_of(const Column& column, const Rows& rows) {
  if (scoped_) return {scoped_datatype(column, rows), nullptr};
  Evaluator& evaluator = checker_.evaluator_;
  Value* type = evaluator.whnf(type_of(column));
  const Variable* part = part_type_at(type);
  Spine spine = spine_of(part != nullptr ? part->witness : type);
  const bool is_plain = part != nullptr || datatype_at(spine) != nullptr;
  const bool needs_witness =
      match_.witness != nullptr && (!is_plain || &column == &columns_.front());
  if (needs_witness) {
    spine = spine_of(evaluator.whnf(
        checker_.erased([&] { return checker_.term(*match_.witness, nullptr); }).type));
  }
  const Global* head = spine.head->form == Form::kGlobal ? spine.head->as<Head>()->global : nullptr;
  if (head != nullptr && head->faulty) throw Rejected{};  // It has had its own report.
  if (head == nullptr || head->datatype == nullptr || (!is_plain && !needs_witness)) {
    const Pattern* test = first_test(column, rows);
    const bool outermost = &column == &columns_.front() || test == nullptr;
    checker_.faults_.wrong_form(outermost ? match_.scrutinee->span : test->span,
                                outermost ? "a match" : "this pattern", "a datatype", type, false);
  }
  Value* family = evaluator.head(head->datatype->type);
  for (size_t i = 0; i < head->datatype->parameter_count; ++i) {
    family = evaluator.applied(family, spine[i], spine.applications[i]->on_type);
  }
  return {head->datatype, family, needs_witness};
}

// With no type to go by, a constructor tells the datatype, or else a literal has its default.
const Datatype* Patterns::scoped_datatype(const Column& column, const Rows& rows) {
  for (const Row& row : rows) {
    const auto test = std::ranges::find(row.tests, &column, &Test::column);
    if (test != row.tests.end() && test->pattern->kind == Pattern::kConstructor) {
      return test->pattern->constructor->datatype;
    }
  }
  const Pattern* test = first_test(column, rows);
  if (test == nullptr) checker_.faults_.annotation_needed(match_);
  Value* type = test->kind == Pattern::kNumber ? extensions_.default_number(test->span)
                                               : extensions_.default_list(test->span, true);
  const Datatype* data = datatype_at(spine_of(checker_.evaluator_.whnf(type)));
  if (data == nullptr)
    checker_.faults_.wrong_form(test->span, "this pattern", "a datatype", type, false);
  return data;
}

const Patterns::Pattern* Patterns::first_test(const Column& column, const Rows& rows) {
  for (const Row& row : rows) {
    const auto test = std::ranges::find(row.tests, &column, &Test::column);
    if (test != row.tests.end()) return test->pattern;
  }
  return nullptr;
}

}  // namespace cedc
