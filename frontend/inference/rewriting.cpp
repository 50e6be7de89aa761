// The search goes left to right and outside in, and does not look inside an occurrence.
// Each function gives the rewritten part, or null if it is unchanged.
#include "frontend/inference/rewriting.h"

#include <algorithm>

#include "frontend/expansion/notes.h"
#include "frontend/inference/written.h"
#include "frontend/kernel/conversion.h"
#include "frontend/kernel/reader.h"

namespace cedc::core {
namespace {

class Rewriter {
 public:
  Rewriter(Evaluator& evaluator, Value* target, bool target_is_type, bool unfold,
           std::span<const uint32_t> chosen, Release release)
      : evaluator_(evaluator),
        build_(evaluator.arena()),
        reader_(evaluator, evaluator.arena()),
        target_(target),
        target_is_type_(target_is_type),
        unfold_(unfold),
        chosen_(chosen),
        release_(release) {
    reader_.bind(evaluator.fresh(kWildcard));
  }

  uint32_t matches() const { return matches_; }

  const Term* type(Value* value) {
    evaluator_.descend();
    if (target_is_type_ && convertible(evaluator_, value, target_)) return occurrence();
    value = unfold_ ? evaluator_.whnf(value) : evaluator_.reduce(value);
    if (auto* applied = value->when<Applied>()) {
      const Term* function = type(applied->function);
      const Term* argument =
          applied->on_type ? type(applied->argument) : term(applied->argument, false);
      if (function == nullptr && argument == nullptr) return nullptr;
      return build_.app(keep(function, applied->function), keep(argument, applied->argument),
                        applied->on_type);
    }
    if (const auto* sides = value->when<Sides>()) {
      const Term* left = term(sides->left, release_ == Release::kCurrent);
      const Term* right = term(sides->right, release_ == Release::kCurrent);
      if (left == nullptr && right == nullptr) return nullptr;
      return build_.equation(keep(left, sides->left), keep(right, sides->right));
    }
    const auto* binder = value->when<Closure>();
    if (binder == nullptr) return nullptr;
    // ρ leaves kinds alone.
    const Term* domain = binder->on_type && !in_kinds ? nullptr : type(binder->domain);
    Variable* variable = evaluator_.fresh(binder);
    Value* inside = evaluator_.instantiate(binder, variable);
    reader_.bind(variable);
    const Term* body = type(inside);
    if (domain != nullptr) body = keep(body, inside);
    reader_.unbind();
    if (body == nullptr) return nullptr;
    return build_.node<Binder>(*binder->code, variable->name, keep(domain, binder->domain), body);
  }

  bool in_kinds = false;
  bool noting = false;

 private:
  const Term* occurrence() {
    ++matches_;
    if (!chosen_.empty() && std::ranges::find(chosen_, matches_) == chosen_.end()) return nullptr;
    return build_.var(reader_.depth() - 1);
  }

  // The variable of a motive need not have the type of an occurrence that was written with notes.
  const Term* in_place_of(Value* value, const Term* variable) {
    if (!noting || variable == nullptr) return variable;
    value = expose(evaluator_, value, true);
    const auto* code = value->when<Suspension>();
    const bool cast = code != nullptr && code->code->tag == Tag::kNote &&
                      code->code->as<Note>().remark == Remark::kTypedAs;
    if (value->form == Form::kVariable || cast) return variable;
    return build_.node<Note>({Tag::kNote}, Remark::kUntyped, NameId(), variable,
                             std::span<Note::Part>());
  }

  // Outside all binders an unchanged part is shared, with all that was computed about it.
  const Term* keep(const Term* changed, Value* original) {
    if (changed != nullptr) return changed;
    return reader_.depth() == 1 ? build_.embed(original) : reader_.term(original);
  }

  const Term* term(Value* value, bool reduce) {
    if (target_is_type_) return nullptr;
    evaluator_.descend();
    if (convertible(evaluator_, value, target_)) return in_place_of(value, occurrence());
    value = unfold_  ? evaluator_.whnf(value)
            : reduce ? evaluator_.reduce(value)
                     : expose(evaluator_, value, true);
    if (const auto* noted = value->when<Suspension>(); noted && noted->code->tag == Tag::kNote) {
      return note(noted->code->as<Note>(), noted->env);
    }
    if (const auto app = as_application(evaluator_, value)) {
      const Term* function = term(app->function, reduce);
      const Term* argument = term(app->argument, reduce);
      if (function == nullptr && argument == nullptr) return nullptr;
      return build_.app(keep(function, app->function), keep(argument, app->argument));
    }
    if (const auto* stuck = value->when<Stuck>()) return match(*stuck, reduce);
    if (!is_function(value)) return nullptr;
    const auto* lambda = value->when<Closure>();
    Variable* variable = evaluator_.fresh(lambda != nullptr ? lambda->code->name : kWildcard);
    reader_.bind(variable);
    const Term* body = term(lambda != nullptr ? evaluator_.instantiate(lambda, variable)
                                              : evaluator_.apply(value, variable),
                            reduce);
    reader_.unbind();
    return body == nullptr ? nullptr : build_.lambda(variable->name, body);
  }

  // A motive must be well typed, so its variable goes into the parts of notes too.
  const Term* note(const Note& note, const Env* env) {
    const std::span<Note::Part> parts = evaluator_.arena().copy(note.parts);
    std::vector<const Term*> rewritten(parts.size());
    for (size_t i = 0; i < parts.size() && in_kinds; ++i) {
      if (parts[i].term == nullptr) continue;
      Value* part = evaluator_.delay(parts[i].term, env);
      rewritten[i] = parts[i].is_type ? type(part) : term(part, false);
    }
    const bool parts_changed =
        std::ranges::any_of(rewritten, [](const Term* part) { return part; });

    Variable* variable = note.name.valid() ? evaluator_.fresh(note.name) : nullptr;
    Value* inside = evaluator_.delay(note.body, variable ? evaluator_.push(env, variable) : env);
    if (variable != nullptr) reader_.bind(variable);
    const Term* body = term(inside, false);
    if (parts_changed) body = keep(body, inside);
    if (variable != nullptr) reader_.unbind();
    // A let that was searched has been substituted.
    if (body == nullptr || note.remark == Remark::kLetClassifier) return body;

    for (size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].term != nullptr)
        parts[i].term = keep(rewritten[i], evaluator_.delay(parts[i].term, env));
    }
    return build_.node<Note>(note, note.remark, note.name, body, parts);
  }

  const Term* match(const Stuck& stuck, bool reduce) {
    const Match& code = *stuck.cases->code;
    const Term* scrutinee = term(stuck.scrutinee, reduce);
    bool changed = scrutinee != nullptr;
    const std::span<Case> cases = evaluator_.arena().copy(code.cases);
    const auto visit = [&](size_t i, const auto& action) {
      std::vector<Variable*> bound;
      Value* body = evaluator_.open(stuck.cases, code.cases[i], bound);
      for (Variable* variable : bound) reader_.bind(variable);
      cases[i].body = action(body);
      reader_.unbind(bound.size());
    };
    for (size_t i = 0; i < cases.size(); ++i) {
      visit(i, [&](Value* body) { return term(body, reduce); });
      changed |= cases[i].body != nullptr;
    }
    if (!changed) return nullptr;
    for (size_t i = 0; i < cases.size(); ++i) {
      if (cases[i].body == nullptr) visit(i, [&](Value* body) { return keep(nullptr, body); });
    }
    return build_.node<Match>(code, code.recursion, keep(scrutinee, stuck.scrutinee), cases);
  }

  Evaluator& evaluator_;
  Builder build_;
  Reader reader_;
  Value* target_;
  bool target_is_type_;
  bool unfold_;
  std::span<const uint32_t> chosen_;
  Release release_;
  uint32_t matches_ = 0;
};

}  // namespace

Rewrite find_guide(Evaluator& evaluator, Value* type, Value* term, bool unfold,
                   std::span<const uint32_t> chosen, Release release) {
  Rewriter rewriter(evaluator, term, false, unfold, chosen, release);
  const Term* guide = rewriter.type(release == Release::k1_1 ? evaluator.whnf(type) : type);
  const auto missing = [&](uint32_t number) { return number == 0 || number > rewriter.matches(); };
  return {std::ranges::any_of(chosen, missing) ? nullptr : guide, rewriter.matches()};
}

Value* generalize(Evaluator& evaluator, Value* type, Value* part, Variable* variable,
                  Release release, bool noting) {
  Rewriter rewriter(evaluator, part, variable->on_type, false, {}, release);
  rewriter.in_kinds = true;
  rewriter.noting = noting;
  const Term* guide = rewriter.type(type);
  return guide == nullptr ? type : evaluator.delay(guide, evaluator.push(nullptr, variable));
}

}  // namespace cedc::core
