// Types share their parts, so what is inferred can be far larger than the source. A large part
// therefore gets a definition of its own, and its name is printed from then on.
#include "frontend/expansion/notes.h"

#include "frontend/kernel/conversion.h"
#include "frontend/kernel/parts.h"
#include "frontend/rules/lifting.h"

namespace cedc {

using namespace core;

namespace {

constexpr size_t kMostNodesRepeated = 48;

bool exceeds(const Term& term, size_t& budget) {
  if (budget-- == 0) return true;
  bool large = false;
  for_each_part(term, [&](const Term& part, size_t) { large = large || exceeds(part, budget); });
  return large;
}

bool is_large(const Term& term) {
  size_t budget = kMostNodesRepeated;
  return exceeds(term, budget);
}

bool synthesises(const Term& term) {
  if (term.tag != Tag::kNote) return term.tag != Tag::kLambda && term.tag != Tag::kLet;
  const Remark remark = term.as<core::Note>().remark;
  return remark <= Remark::kDroppedArgument || remark == Remark::kFirst ||
         remark == Remark::kSecond || remark == Remark::kChi || remark == Remark::kMotive;
}

// Outside equations, guides and braces.
bool has_untyped_terms(const Term& term) {
  if (term.tag == Tag::kEquation || stack_is_low()) return false;
  if (term.tag == Tag::kNote) {
    const auto& note = term.as<core::Note>();
    if (note.remark == Remark::kUntyped) return true;
    if (note.remark == Remark::kBeta || note.remark == Remark::kRho || note.remark == Remark::kPhi)
      return false;
  }
  bool found = false;
  for_each_part(term, [&](const Term& part, size_t) { found = found || has_untyped_terms(part); });
  return found;
}

// For as long as it lives, each placeholder stands for its shorthand.
class Abbreviating {
 public:
  explicit Abbreviating(std::span<std::pair<Variable*, Value*>> shorthands)
      : shorthands_(shorthands) {
    exchange();
  }
  ~Abbreviating() { exchange(); }
  Abbreviating(const Abbreviating&) = delete;
  Abbreviating& operator=(const Abbreviating&) = delete;

 private:
  void exchange() {
    for (auto& [placeholder, other] : shorthands_) std::swap(placeholder->definition, other);
  }

  std::span<std::pair<Variable*, Value*>> shorthands_;
};

}  // namespace

const Term* Notes::make(Remark remark, NameId name, const Term* body, Parts parts, bool on_type) {
  return build_.node<core::Note>(
      {.tag = Tag::kNote, .on_type = on_type}, remark, name, body,
      build_.arena().copy(parts.size() == 0 ? std::span<const Part>() : std::span(parts)));
}

Notes::Part Notes::guide(NameId variable, const Term* body) {
  if (!enabled_ || body == nullptr) return {};
  return type(build_.node<Binder>({Tag::kTypeLambda}, variable, Builder::star(), body));
}

Notes::Part Notes::inferred(Value* family, Value* kind) {
  if (!enabled_) return {};
  std::vector<Variable*> variables;
  while (evaluator_.weak(family)->form == Form::kTypeLambda) {
    const auto* pi = evaluator_.whnf(kind)->as<Closure>();
    Variable* variable = variables.emplace_back(evaluator_.fresh(pi));
    variable->name = evaluator_.weak(family)->as<Closure>()->code->name;
    family = evaluator_.instantiate(evaluator_.weak(family)->as<Closure>(), variable);
    kind = evaluator_.instantiate(pi, variable);
  }
  return quote(abstract(evaluator_, Tag::kTypeLambda, variables, family));
}

const Term* Notes::ascribe(const Term* term, Value* expected, bool quoted) {
  if (expected == nullptr || synthesises(*term)) return term;
  return make(Remark::kAscription, {}, term,
              {quoted ? quote(expected) : type(build_.embed(expected))});
}

Notes::Part Notes::quote(Value* value, bool typed) {
  const Term* term = nullptr;
  {
    const Abbreviating abbreviating(shorthands_);
    term = in_context(bench_, value);
  }
  // A note inside it may mention a variable that is out of scope, where its erasure does not.
  if (typed && (term == nullptr || has_untyped_terms(*term))) {
    if (const Term* repaired = repair_(value)) term = repaired;
  }
  return type(term != nullptr ? term : Builder::hole());
}

Notes::Part Notes::inferred_guide(const Term* body) {
  return quote(evaluator_.delay(guide(kWildcard, body).term), false);
}

const Term* Notes::leave_open(const Term* function, Variable* placeholder) {
  const Term* term = make(Remark::kTypeArgument, {}, function, {Part{}});
  awaited_.emplace_back(placeholder, term->as<core::Note>().parts.data());
  return term;
}

void Notes::fill_in(size_t count) {
  const std::vector found(awaited_.end() - static_cast<ptrdiff_t>(count), awaited_.end());
  awaited_.resize(awaited_.size() - count);
  for (const auto& [placeholder, part] : found) {
    *part = quote(placeholder);
    if (!is_large(*part->term) || bench_.opacity_changes != 0 ||
        evaluator_.whnf(placeholder->classifier)->form != Form::kStar) {
      continue;
    }
    Value* written = evaluator_.delay(part->term, bench_.context.env());
    shorthands_.emplace_back(placeholder, lift(written, evaluator_.star(), true));
    *part = quote(placeholder);
  }
}

const Term* Notes::shared(const Term* argument, Value* classifier, bool is_type) {
  if (!enabled_) return argument;
  if (!is_large(*argument)) return is_type ? argument : ascribe(argument, classifier);
  Value* name = lift(evaluator_.suspend(argument, bench_.context.env()), classifier, is_type);
  return make(Remark::kShorthand, {}, argument, {{build_.embed(name), is_type}});
}

// A new definition of the value over its free variables, applied to them.
Value* Notes::lift(Value* value, Value* classifier, bool is_type) {
  const Abbreviating abbreviating(shorthands_);
  const Lifting lifting(bench_, {value, classifier});
  const std::vector<Variable*>& variables = lifting.variables();
  for (Variable* variable : variables) {
    variable->erased = variable->on_type || !mentions(evaluator_, value, variable);
  }
  Global& global = make_helper(bench_, module_, is_type ? "Type" : "argument", is_type);
  Reader reader(evaluator_, module_.arena);
  global.classifier = reader.abstract(Tag::kPi, variables, classifier, is_type);
  global.body = is_type ? reader.abstract(Tag::kTypeLambda, variables, value)
                        : function(reader, module_.arena, variables, value, false);
  if (!is_type) {
    return evaluator_.delay(
        application(global, std::vector<Value*>(variables.begin(), variables.end())));
  }
  Value* applied = evaluator_.head(&global);
  for (Variable* variable : variables) {
    applied = evaluator_.applied(applied, variable, variable->on_type);
  }
  return applied;
}

const Term* Notes::function(Reader& reader, Arena& output, Telescope variables, Value* body,
                            bool annotated) {
  if (variables.empty()) return reader.term(body);
  evaluator_.descend();
  Variable* first = variables.front();
  const bool erased = first->erased || first->on_type;
  if (erased && !enabled_) return function(reader, output, variables.subspan(1), body, annotated);
  const std::span<Part> domain = output.array<Part>(enabled_ ? 1 : 0);
  if (enabled_ && annotated) domain.front() = type(reader.type(first->classifier));
  reader.bind(first);
  const Term* rest = function(reader, output, variables.subspan(1), body, annotated);
  reader.unbind();
  first->reader = 0;

  const Builder build(output);
  const Term header{.tag = Tag::kNote, .on_type = first->on_type};
  if (erased)
    return build.node<core::Note>(header, Remark::kErasedLambda, first->name, rest, domain);
  rest = build.lambda(first->name, rest);
  return enabled_ ? build.node<core::Note>(header, Remark::kDomain, NameId(), rest, domain) : rest;
}

const Term* Notes::application(const Global& global, std::span<Value* const> arguments) {
  const bool constructs = global.role == Role::kConstructor;
  const Term* result = build_.node<Ref>({constructs ? Tag::kConstructor : Tag::kGlobal}, &global);
  Value* rest = evaluator_.classifier(&global);
  for (size_t i = 0; i < arguments.size(); ++i) {
    const auto* binder = evaluator_.whnf(rest)->as<Closure>();
    const Term* argument = build_.embed(arguments[i]);
    if (binder->erased) {
      result = add(binder->on_type ? Remark::kTypeArgument : Remark::kErasedArgument, result,
                   {{argument, binder->on_type}});
    } else if (constructs && i < global.datatype->parameter_count) {
      result = add(Remark::kDroppedArgument, result, {term(argument)});
    } else {
      result = build_.app(result, argument);
    }
    rest = evaluator_.instantiate(binder, arguments[i]);
  }
  return result;
}

const Term* Notes::as_whole(const Term* part, Value* its_type, Value* self, const Term* cast) {
  evaluator_.descend();
  self = evaluator_.whnf(self);
  Value* shape = evaluator_.whnf(its_type);
  if (shape->form == Form::kPi && !convertible(evaluator_, shape, self)) {
    Variable* argument = evaluator_.fresh(shape->as<Closure>());
    const Term* given = build_.embed(argument);
    const Term* applied =
        !shape->erased ? build_.app(part, given)
                       : add(shape->on_type ? Remark::kTypeArgument : Remark::kErasedArgument, part,
                             {{given, shape->on_type}});
    Value* result = evaluator_.instantiate(shape->as<Closure>(), argument);
    const Term* whole = as_whole(applied, result, self, cast);
    if (whole == applied) return part;
    Value* body = evaluator_.delay(whole);
    Reader reader(evaluator_, evaluator_.arena());
    return add(Remark::kTypedAs, part,
               {term(function(reader, evaluator_.arena(), {&argument, 1}, body, true))});
  }
  const Spine spine = spine_of(shape);
  const size_t first = spine_of(self).size();
  if (spine.size() < first ||
      !convertible(evaluator_, first == spine.size() ? shape : spine.applications[first]->function,
                   self)) {
    const auto is_self = [&](const Variable* each) { return each == head_of(self); };
    return mentions(evaluator_, its_type, is_self) ? add(Remark::kUntyped, part) : part;
  }
  for (const Applied* index : std::span(spine.applications).subspan(first)) {
    cast = add(index->on_type ? Remark::kTypeArgument : Remark::kErasedArgument, cast,
               {{build_.embed(index->argument), index->on_type}});
  }
  return add(Remark::kTypedAs, part, {term(build_.app(cast, part))});
}

}  // namespace cedc
