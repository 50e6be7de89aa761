// Translates core terms to the IR, following references to definitions through a worklist.
//
// Checked code evaluates its numbers whole, and unchecked code could make it loop by that. So in a
// program that has a looping term, a call in unchecked code gets a *twin* of its definition, which
// stays lazy throughout.
#include "erase/translate/erasure.h"

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>
#include <unordered_map>

#include "erase/ir/terms.h"
#include "erase/translate/looping.h"
#include "erase/translate/namer.h"

namespace cedc::ir {
namespace {

bool is_identity(const core::Term* term) {
  while (term->tag == core::Tag::kGlobal && term->as<core::Ref>().global->body != nullptr) {
    term = term->as<core::Ref>().global->body;
  }
  return term->tag == core::Tag::kLambda && term->as<core::Binder>().body->tag == core::Tag::kVar &&
         term->as<core::Binder>().body->as<core::Var>().index == core::Index{0};
}

// A variable, under any number of conversions that do nothing.
bool is_variable(const core::Term* term) {
  while (term->tag == core::Tag::kApp && is_identity(term->as<core::App>().function)) {
    term = term->as<core::App>().argument;
  }
  return term->tag == core::Tag::kVar;
}

// A call on variables alone is how a function is reused at another type, and must reach the
// function itself. Any other call in the braces of a φ or a β may hand it a term that loops.
bool is_risky_call(const core::Term* term) {
  bool on_variables = true;
  for (; term->tag == core::Tag::kApp; term = term->as<core::App>().function) {
    on_variables = on_variables && is_variable(term->as<core::App>().argument);
  }
  return term->tag == core::Tag::kGlobal && !term->typed && !on_variables;
}

class Eraser {
 public:
  Eraser(Program& program, const NameTable& names, Namer& namer, Purpose purpose, bool makes_twins)
      : program_(program),
        names_(names),
        namer_(namer),
        purpose_(purpose),
        makes_twins_(makes_twins) {}

  // Whether a risky call can meet a term that loops.
  bool needs_twins() const {
    return has_risky_calls_ && std::ranges::any_of(program_.globals, [&](const Global* global) {
             return may_loop(global->body, unchecked_);
           });
  }

  bool is_all_checked() const { return unchecked_.empty() && !builds_unchecked_; }

  void shield_loops() { ir::shield_loops(program_, unchecked_); }

  void erase(std::span<const core::Global* const> roots) {
    for (const core::Global* root : roots) program_.roots.push_back(global(*root, true));
    while (!pending_.empty()) {
      const Pending next = pending_.back();
      pending_.pop_back();
      typed_ = next.typed;
      next.global->body = definition(*next.source);
    }
  }

 private:
  struct Pending {
    const core::Global* source;
    Global* global;
    bool typed;
  };

  // With `typed` false, a twin of the definition that evaluates no number whole.
  Global* global(const core::Global& source, bool typed) {
    Global*& slot = globals_[typed ? 1 : 0][&source];
    if (slot == nullptr) {
      slot = program_.add_global(namer_.name(source), source.span);
      pending_.push_back({&source, slot, typed});
    }
    return slot;
  }

  const Datatype* datatype(const core::Datatype& source) {
    const Datatype*& slot = datatypes_[&source];
    if (slot == nullptr) {
      std::vector<Constructor> constructors;
      for (const core::Global* each : source.constructors) {
        Constructor& made = constructors.emplace_back(Constructor{.name = namer_.name(*each)});
        for (const core::Field field : each->fields)
          made.fields.push_back(field == core::Field::kSelf ? FieldKind::Recursive
                                                            : FieldKind::Other);
      }
      slot = program_.add_datatype(std::string(source.type->text), std::move(constructors));
    }
    return slot;
  }

  Expr* construct(const core::Global& source, std::span<Expr* const> fields, bool typed,
                  Span span) {
    const core::Shape shape = source.shape;
    const Constructor* constructor = &datatype(*source.datatype)->constructors[shape.position];
    if (fields.empty()) {
      return program_.imm(nullary_immediate(shape.count, shape.position), constructor);
    }
    return program_.make<Con>(span, constructor, program_.copy<Expr*>(fields), typed);
  }

  Expr* constructor_function(const core::Global& source) {
    const std::vector<Var*> fields = fresh_vars(program_, source.shape.arity, "x");
    return abstract(program_, fields,
                    construct(source, locals(program_, fields), typed_, source.span), source.span);
  }

  Expr* definition(const core::Global& source) {
    if (source.role == core::Role::kConstructor) return constructor_function(source);
    const bool is_number = source.numeral != nullptr && source.numeral->datatype != nullptr;
    return is_number ? numeral(*source.numeral) : term(source.body);
  }

  // By Horner's rule, in the largest power of ten that is an immediate.
  Expr* numeral(const core::Numeral& source) {
    constexpr size_t kGroup = 18;
    constexpr int64_t kBase = 1'000'000'000'000'000'000;
    Expr* number = nullptr;
    for (std::string_view rest = source.digits; !rest.empty();) {
      const size_t length = ((rest.size() - 1) % kGroup) + 1;
      const int64_t group = std::stoll(std::string(rest.substr(0, length)));
      rest.remove_prefix(length);
      if (number == nullptr && rest.empty())
        return program_.imm(source.zero_first ? group : -1 - group);
      number =
          number == nullptr
              ? program_.imm(group)
              : prim(program_, Op::Add,
                     {prim(program_, Op::Mul, {number, program_.imm(kBase)}), program_.imm(group)});
    }
    return source.zero_first ? number : prim(program_, Op::Flip, {number});
  }

  Var* push(NameId name) { return scope_.emplace_back(program_.var(names_.text(name))); }

  Expr* lambda(const core::Term* source) {
    const size_t depth = scope_.size();
    const Span span = source->span;
    for (; source->tag == core::Tag::kLambda; source = source->as<core::Binder>().body) {
      push(source->as<core::Binder>().name);
    }
    Expr* body = term(source);
    Expr* result = abstract(program_, std::span(scope_).subspan(depth), body, span);
    scope_.resize(depth);
    return result;
  }

  Expr* application(const core::Term* source) {
    const bool is_risky = is_risky_call(source);
    has_risky_calls_ = has_risky_calls_ || is_risky;
    const bool outer = std::exchange(typed_, typed_ && !(is_risky && makes_twins_));
    Expr* result = spine(source);
    typed_ = outer;
    return result;
  }

  Expr* spine(const core::Term* source) {
    const Span span = source->span;
    std::vector<Expr*> args;
    for (; source->tag == core::Tag::kApp; source = source->as<core::App>().function) {
      args.push_back(term(source->as<core::App>().argument));
    }
    std::ranges::reverse(args);
    if (source->tag == core::Tag::kGlobal) {
      Expr* head = program_.ref(global(*source->as<core::Ref>().global, typed_));
      if (!source->typed) unchecked_.insert(head);
      return apply(program_, head, args, span);
    }
    if (source->tag != core::Tag::kConstructor) return apply(program_, term(source), args, span);
    const core::Global& constructor = *source->as<core::Ref>().global;
    const bool typed = typed_ && source->typed;
    builds_unchecked_ = builds_unchecked_ || !source->typed;
    const size_t fields = constructor.shape.arity;
    if (args.size() < fields)
      return apply(program_, program_.ref(global(constructor, typed)), args, span);
    return apply(program_, construct(constructor, std::span(args).first(fields), typed, span),
                 std::span(args).subspan(fields), span);
  }

  Expr* let(const core::Let& source) {
    Expr* value = term(source.value);
    Var* var = push(source.name);
    Expr* body = term(source.body);
    scope_.pop_back();
    return program_.make<Let>(source.span, var, value, body);
  }

  Expr* match(const core::Match& source) {
    Expr* scrutinee = term(source.scrutinee);
    Var* self = source.recursive() ? push(source.recursion) : nullptr;
    const size_t depth = scope_.size();
    const std::span<Arm> arms = program_.array<Arm>(source.cases.size());
    for (size_t i = 0; i < arms.size(); ++i) {
      for (const NameId field : source.cases[i].fields) push(field);
      arms[i].fields = program_.copy<Var*>(std::span(scope_).subspan(depth));
      arms[i].body = term(source.cases[i].body);
      scope_.resize(depth);
    }
    const Datatype* type =
        arms.empty() ? nullptr : datatype(*source.cases[0].constructor->datatype);
    auto* result = program_.make<Case>(source.span, scrutinee, type, arms, typed_);
    if (!source.typed) unchecked_.insert(result);
    if (self == nullptr) return result;
    scope_.pop_back();
    return program_.make<Mu>(source.span, self, result);
  }

  Expr* term(const core::Term* source) {
    switch (source->tag) {
      case core::Tag::kVar:
        return program_.local(
            scope_.rbegin()[static_cast<uint32_t>(source->as<core::Var>().index)]);
      case core::Tag::kGlobal:
      case core::Tag::kConstructor:
      case core::Tag::kApp: return application(source);
      case core::Tag::kLambda: return lambda(source);
      case core::Tag::kLet: return let(source->as<core::Let>());
      case core::Tag::kMatch: {
        const auto& node = source->as<core::Match>();
        return node.may_stick && purpose_ != Purpose::Reading ? shield(program_, match(node))
                                                              : match(node);
      }
      default: throw std::logic_error("a type reached erasure");
    }
  }

  Program& program_;
  const NameTable& names_;
  std::array<std::unordered_map<const core::Global*, Global*>, 2> globals_;
  std::unordered_map<const core::Datatype*, const Datatype*> datatypes_;
  Namer& namer_;
  Purpose purpose_;
  bool makes_twins_;
  bool has_risky_calls_ = false;
  bool builds_unchecked_ = false;
  std::unordered_set<const Expr*> unchecked_;
  std::vector<Pending> pending_;
  std::vector<Var*> scope_;
  bool typed_ = true;  // False within a twin, and within a call of one.
};

}  // namespace

Program erase_program(std::span<const core::Global* const> definitions, const NameTable& names,
                      Purpose purpose) {
  Namer namer(names, purpose != Purpose::Running && !definitions.empty() ? definitions[0]->module
                                                                         : nullptr);
  Program program;
  std::optional<Eraser> eraser;
  eraser.emplace(program, names, namer, purpose, false).erase(definitions);
  if (eraser->needs_twins()) {
    program = {};
    eraser.emplace(program, names, namer, purpose, true).erase(definitions);
  }
  if (purpose == Purpose::Running) eraser->shield_loops();
  program.is_all_checked = eraser->is_all_checked();
  return program;
}

}  // namespace cedc::ir
