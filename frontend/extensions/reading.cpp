// From the text of patterns to what they test, and from the tests made so far back to text.
#include <algorithm>

#include "frontend/extensions/patterns.h"

namespace cedc {

using namespace core;
using ast::ArgMode;

namespace {

// The constructor that a name means at the top level, or null.
const Global* constructor_named(Workbench& bench, const Module& module, NameId name) {
  const Global* global = name == kWildcard ? nullptr : bench.scopes.find(module, name).global;
  return global != nullptr && global->role == Role::kConstructor ? global : nullptr;
}

// Whether it is a whole pattern by itself.
bool takes_nothing(const Global* constructor) {
  return constructor != nullptr && !constructor->faulty && constructor->signature->tag != Tag::kPi;
}

std::string_view predecessor(Arena& arena, std::string_view digits) {
  const std::span<char> result = arena.copy(digits);
  size_t place = result.size() - 1;
  for (; result[place] == '0'; --place) result[place] = '9';
  --result[place];
  const size_t zeros = result.size() > 1 && result[0] == '0' ? 1 : 0;
  return {result.data() + zeros, result.size() - zeros};
}

}  // namespace

bool Extensions::has_patterns(const ast::Match& match) {
  const Module& module = checker_.module_;
  std::vector<ast::Name> hiding;
  for (const ast::Case& branch : match.cases) {
    if (proposal_.meaning(branch.constructor.id) != nullptr) return false;
    if (branch.pattern != nullptr)
      checker_.require_extensions(branch.pattern->span, "this pattern");
    if (branch.pattern != nullptr) return true;
    // Before other cases, an unknown name is more likely a slip than a case for the rest.
    if (&branch == &match.cases.back() && branch.variables.empty() && !bench_.standard &&
        !module.scope_is_partial &&
        constructor_named(bench_, module, branch.constructor.id) == nullptr) {
      return true;
    }
    for (const auto& [mode, name] : branch.variables) {
      if (mode == ArgMode::kRelevant && takes_nothing(constructor_named(bench_, module, name.id))) {
        hiding.push_back(name);
      }
    }
  }
  if (hiding.empty()) return false;
  // With two cases for one constructor, those names cannot be meant as variables.
  std::unordered_set<NameId> seen;
  for (const ast::Case& branch : match.cases) {
    if (!seen.insert(branch.constructor.id).second) return !bench_.standard;
  }
  for (const ast::Name& name : hiding) faults_.hidden_constructor(name);
  return false;
}

const Patterns::Pattern* Patterns::read(const ast::Case& syntax) {
  if (syntax.pattern != nullptr) return read(*syntax.pattern);
  std::vector<ast::Arg> fields;
  for (const auto& [mode, name] : syntax.variables) {
    fields.push_back(
        {mode, name.span, arena_.make<ast::Var>(ast::Var{{{ast::Tag::kVar, name.span}}, name.id})});
  }
  const bool is_variable = fields.empty() && constructor_named(checker_.bench_, checker_.module_,
                                                               syntax.constructor.id) == nullptr;
  return is_variable ? read_name(syntax.constructor) : read_constructor(syntax.constructor, fields);
}

const Patterns::Pattern* Patterns::read(const Expr& syntax) {
  checker_.evaluator_.descend();
  const auto name_of = [](const Expr& name) {
    return ast::Name{name.as<ast::Var>().name, name.span};
  };
  switch (syntax.tag) {
    case ast::Tag::kVar: return read_name(name_of(syntax));
    case ast::Tag::kApp:
      return read_constructor(name_of(*syntax.as<ast::App>().head), syntax.as<ast::App>().args);
    case ast::Tag::kNumeral:
      return keep({.kind = Pattern::kNumber,
                   .span = syntax.span,
                   .digits = syntax.as<ast::Literal>().value});
    default: break;
  }
  std::vector<const Pattern*> items;
  for (const Expr* item : extensions_.items_of(syntax)) {
    items.push_back(read(*item));
  }
  return keep({.kind = Pattern::kItems, .span = syntax.span, .parts = arena_.copy(items)});
}

// A constructor that needs fields is hidden by a variable of its name, as in standard Cedille.
const Patterns::Pattern* Patterns::read_name(ast::Name name) {
  const bool can_bind =
      checker_.bench_.names.text(name.id).find_first_of("./") == std::string::npos;
  if (!can_bind || takes_nothing(constructor_named(checker_.bench_, checker_.module_, name.id))) {
    return read_constructor(name, {});
  }
  return keep({Pattern::kAny, name.span, name});
}

const Patterns::Pattern* Patterns::read_constructor(ast::Name name,
                                                    std::span<const ast::Arg> fields) {
  const Global& constructor = *checker_.global(name.id, name.span, ast::Sort::kTerm).global;
  if (constructor.role != Role::kConstructor) checker_.faults_.foreign_case(name, nullptr);
  if (constructor.faulty) throw Rejected{};  // It has had its own report.
  const Span span = fields.empty() ? name.span : name.span.to(fields.back().span);
  const auto misfit = [&] { checker_.faults_.wrong_pattern({{name.id, span}}, constructor); };
  std::vector<const Pattern*> parts;
  for (const Term* type = constructor.signature; type->tag == Tag::kPi;
       type = type->as<Binder>().body) {
    if (fields.empty() || fields.front().mode != Faults::mode_of(*type)) {
      // A scoped match may leave out what erasure removes.
      if (!scoped_ || !type->erased) misfit();
      parts.push_back(keep({Pattern::kAny, span}));
      continue;
    }
    const Expr& field = *fields.front().value;
    parts.push_back(type->erased
                        ? keep({Pattern::kAny, field.span, {field.as<ast::Var>().name, field.span}})
                        : read(field));
    fields = fields.subspan(1);
  }
  if (!fields.empty()) misfit();
  return keep({Pattern::kConstructor, span, name, &constructor, {}, arena_.copy(parts)});
}

// A test as a constructor of the target, with a pattern for each field.
const Patterns::Pattern* Patterns::as_constructor(const Pattern& pattern, const Target& target) {
  if (pattern.kind == Pattern::kConstructor) {
    if (pattern.constructor->datatype != target.data) {
      checker_.faults_.foreign_case(pattern.name, target.data);
    }
    return &pattern;
  }
  const bool is_number = pattern.kind == Pattern::kNumber;
  const auto shape = declared_shape(*target.data, is_number ? Sequence::kNumber : Sequence::kList);
  if (!shape) checker_.faults_.foreign_literal(pattern.span, is_number, *target.data);
  const bool ends = is_number ? pattern.digits == "0" : pattern.parts.empty();
  const Global* constructor = ends ? shape->base : shape->step;

  Pattern rest = pattern;
  if (!ends && is_number) rest.digits = predecessor(arena_, pattern.digits);
  if (!ends && !is_number) rest.parts = pattern.parts.subspan(1);
  std::vector<const Pattern*> parts;
  size_t kept = 0;
  for (const Term* type = constructor->signature; type->tag == Tag::kPi;
       type = type->as<Binder>().body) {
    const bool is_element = !type->erased && ++kept < constructor->shape.arity;
    parts.push_back(is_element ? pattern.parts.front()
                               : keep(type->erased ? Pattern{Pattern::kAny, pattern.span} : rest));
  }
  return keep({Pattern::kConstructor, pattern.span, {}, constructor, {}, arena_.copy(parts)});
}

// A value of the column, with `_` where any will do.
std::string Patterns::example(const Column& column, bool atom) {
  if (stack_is_low()) return "…";
  const Column* last = &column;
  size_t count = 0;
  const auto is_number = [](const Column& each) {
    return each.constructor != nullptr &&
           declared_shape(*each.constructor->datatype, Sequence::kNumber);
  };
  for (; is_number(*last) && !last->fields.empty(); last = last->fields.front()) ++count;
  if (is_number(*last)) return std::to_string(count);
  if (column.constructor == nullptr)
    return std::string(column.digits.empty() ? "_" : column.digits);
  std::string text(column.constructor->text);
  for (const Column* field : column.fields) {
    const char* mark = field->mode == ArgMode::kRelevant ? " "
                       : field->mode == ArgMode::kErased ? " -"
                                                         : " ·";
    text += mark + example(*field, true);
  }
  return atom && !column.fields.empty() ? "(" + text + ")" : text;
}

}  // namespace cedc
