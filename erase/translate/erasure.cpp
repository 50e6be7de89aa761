// Translates core terms to the IR, following references to definitions through a worklist.
#include "erase/translate/erasure.h"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <unordered_map>

#include "erase/ir/terms.h"

namespace cedc::ir {
namespace {

FieldKind field_kind(core::Field field) {
  if (field == core::Field::kSelf) return FieldKind::Recursive;
  return field == core::Field::kDatatype ? FieldKind::Data : FieldKind::Other;
}

class Eraser {
 public:
  Eraser(Program& program, const NameTable& names) : program_(program), names_(names) {}

  void erase(std::span<const core::Global* const> roots) {
    for (const core::Global* root : roots) program_.roots.push_back(global(*root, true));
    while (!pending_.empty()) {
      const Pending next = pending_.back();
      pending_.pop_back();
      typed_ = next.typed;
      next.global->body = next.source->role == core::Role::kConstructor
                              ? constructor_function(*next.source)
                              : term(next.source->body);
    }
  }

 private:
  struct Pending {
    const core::Global* source;
    Global* global;
    bool typed;
  };

  // With `typed` false, a twin of the definition that assumes nothing about its arguments.
  Global* global(const core::Global& source, bool typed) {
    Global*& slot = globals_[typed ? 1 : 0][&source];
    if (slot == nullptr) {
      slot = program_.add_global(std::string(source.text), source.span);
      pending_.push_back({&source, slot, typed});
    }
    return slot;
  }

  const Datatype* datatype(const core::Datatype& source) {
    const Datatype*& slot = datatypes_[&source];
    if (slot == nullptr) {
      std::vector<Constructor> constructors;
      for (const core::Global* each : source.constructors) {
        Constructor& made = constructors.emplace_back(Constructor{.name = std::string(each->text)});
        for (const core::Field field : each->fields) made.fields.push_back(field_kind(field));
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

  // The braces of a φ or a β are not type-checked, and may give a definition arguments that break
  // the promises of its type. Such a call, with all inside it, gets the twins. A call on variables
  // alone is how a function is reused at another type, and must reach the function itself.
  static bool needs_twins(const core::Term* source) {
    bool on_variables = true;
    for (; source->tag == core::Tag::kApp; source = source->as<core::App>().function) {
      on_variables = on_variables && source->as<core::App>().argument->tag == core::Tag::kVar;
    }
    return source->tag == core::Tag::kGlobal && !source->typed && !on_variables;
  }

  Expr* application(const core::Term* source) {
    const bool outer = std::exchange(typed_, typed_ && !needs_twins(source));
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
      return apply(program_, program_.ref(global(*source->as<core::Ref>().global, typed_)), args,
                   span);
    }
    if (source->tag != core::Tag::kConstructor) return apply(program_, term(source), args, span);
    const core::Global& constructor = *source->as<core::Ref>().global;
    const bool typed = typed_ && source->typed;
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
    auto* result = program_.make<Case>(source.span, scrutinee, type, arms, typed_ && source.typed);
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
      case core::Tag::kMatch: return match(source->as<core::Match>());
      default: throw std::logic_error("a type reached erasure");
    }
  }

  Program& program_;
  const NameTable& names_;
  std::array<std::unordered_map<const core::Global*, Global*>, 2> globals_;
  std::unordered_map<const core::Datatype*, const Datatype*> datatypes_;
  std::vector<Pending> pending_;
  std::vector<Var*> scope_;
  bool typed_ = true;  // False within a twin, and within a call of one.
};

}  // namespace

Program erase_program(std::span<const core::Global* const> definitions, const NameTable& names) {
  Program program;
  Eraser(program, names).erase(definitions);
  return program;
}

}  // namespace cedc::ir
