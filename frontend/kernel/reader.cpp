// A suspension is read by walking its code and substituting its environment, so that what comes
// back is what was written.
#include "frontend/kernel/reader.h"

namespace cedc::core {
namespace {

class Search {
 public:
  Search(Evaluator& evaluator, FunctionRef<bool(const Variable*)> test, bool types_only)
      : evaluator_(evaluator), test_(test), terms_(!types_only) {}

  bool value(Value* subject) {
    evaluator_.descend();
    switch (subject->form) {
      case Form::kSuspended:
        return code(subject->as<Suspension>()->code, subject->as<Suspension>()->env, 0);
      case Form::kVariable: {
        const auto* variable = subject->as<Variable>();
        if (variable->transient && variable->definition != nullptr) {
          return value(variable->definition);
        }
        return test_(variable);
      }
      case Form::kApplied:
        return value(subject->as<Applied>()->function) ||
               ((terms_ || subject->on_type) && value(subject->as<Applied>()->argument));
      case Form::kStuck:
        return value(subject->as<Stuck>()->scrutinee) || value(subject->as<Stuck>()->cases);
      case Form::kCases: return cases(*subject->as<Cases>()->code, subject->as<Cases>()->env, 0);
      case Form::kLambda:
      case Form::kTypeLambda:
      case Form::kPi:
      case Form::kIota: return code(subject->as<Closure>()->code, subject->as<Closure>()->env, 0);
      case Form::kEquation:
        return terms_ && (value(subject->as<Sides>()->left) || value(subject->as<Sides>()->right));
      default: return false;
    }
  }

 private:
  // The `bound` innermost indices belong to binders inside the code, and not to `env`.
  bool code(const Term* term, const Env* env, uint32_t bound) {
    if (term == nullptr) return false;
    evaluator_.descend();
    switch (term->tag) {
      case Tag::kVar: {
        const auto index = static_cast<uint32_t>(term->as<Var>().index);
        return index >= bound && value(Evaluator::lookup(env, Index{index - bound}));
      }
      case Tag::kEmbed: return value(term->as<Embed>().value);
      case Tag::kLambda:
      case Tag::kTypeLambda:
      case Tag::kPi:
      case Tag::kIota:
      case Tag::kSkip:
        return code(term->as<Binder>().domain, env, bound) ||
               code(term->as<Binder>().body, env, bound + 1);
      case Tag::kNote:
        return code(term->as<Note>().body, env, bound + (term->as<Note>().name.valid() ? 1 : 0));
      case Tag::kApp:
        return code(term->as<App>().function, env, bound) ||
               ((terms_ || term->on_type) && code(term->as<App>().argument, env, bound));
      case Tag::kLet:
        return ((terms_ || term->on_type) && code(term->as<Let>().value, env, bound)) ||
               code(term->as<Let>().body, env, bound + 1);
      case Tag::kMatch:
        return code(term->as<Match>().scrutinee, env, bound) ||
               cases(term->as<Match>(), env, bound);
      case Tag::kEquation:
        return terms_ && (code(term->as<Equation>().left, env, bound) ||
                          code(term->as<Equation>().right, env, bound));
      default: return false;
    }
  }

  bool cases(const Match& match, const Env* env, uint32_t bound) {
    bound += match.recursive() ? 1 : 0;
    for (const Case& branch : match.cases) {
      if (code(branch.body, env, bound + static_cast<uint32_t>(branch.fields.size()))) return true;
    }
    return false;
  }

  Evaluator& evaluator_;
  FunctionRef<bool(const Variable*)> test_;
  bool terms_;
};

}  // namespace

Reader::Reader(Evaluator& evaluator, Arena& output, bool reduce_types)
    : evaluator_(evaluator),
      build_(output),
      reduce_types_(reduce_types),
      id_(evaluator.fresh(kWildcard)->order) {}

void Reader::bind(Variable* variable) {
  variable->reader = id_;
  variable->level = depth_++;
}

const Term* Reader::abstract(Tag tag, Telescope variables, Value* body, bool plain) {
  if (variables.empty()) return read(body, tag != Tag::kLambda);
  evaluator_.descend();
  Variable* first = variables.front();
  const Term* domain = tag == Tag::kLambda ? nullptr : type(first->classifier);
  bind(first);
  const Term* rest = abstract(tag, variables.subspan(1), body, plain);
  unbind();
  first->reader = 0;
  const bool erased = tag == Tag::kPi && !plain && (first->erased || first->on_type);
  return build_.node<Binder>({tag, erased, first->on_type}, first->name, domain, rest);
}

const Term* Reader::variable(Variable* variable, bool is_type) {
  if (variable->reader == id_) return build_.var(depth_ - variable->level - 1);
  if (variable->transient && variable->definition != nullptr) {
    return read(variable->definition, is_type);
  }
  if (free_ == nullptr) free_ = variable;
  return build_.embed(variable);
}

const Term* Reader::read(Value* value, bool is_type) {
  evaluator_.fuel().descend(build_.arena());
  if (budget_ == 0) return Builder::hole();
  --budget_;
  if (is_type && reduce_types_) value = evaluator_.reduce(value);
  switch (value->form) {
    case Form::kSuspended:
      return code(value->as<Suspension>()->code, value->as<Suspension>()->env, is_type);
    case Form::kVariable: return variable(value->as<Variable>(), is_type);
    case Form::kGlobal: return build_.global(value->as<Head>()->global);
    case Form::kConstructor:
      return build_.node<Ref>({Tag::kConstructor}, value->as<Head>()->global);
    case Form::kApplied: {
      const Term* function = read(value->as<Applied>()->function, is_type);
      return build_.app(function, read(value->as<Applied>()->argument, value->on_type),
                        value->on_type);
    }
    case Form::kStuck: return match(term(value->as<Stuck>()->scrutinee), value->as<Stuck>()->cases);
    case Form::kCases: {
      const auto* cases = value->as<Cases>();
      ++depth_;
      const Term* body = match(build_.var(0), cases);
      --depth_;
      return build_.lambda(kWildcard, body, cases->code->span);
    }
    case Form::kEquation: {
      const Term* left = term(value->as<Sides>()->left);
      return build_.equation(left, term(value->as<Sides>()->right));
    }
    case Form::kStar: return Builder::star();
    case Form::kHole: return Builder::hole();
    default: return binder(*value->as<Closure>()->code, value->as<Closure>()->env);
  }
}

const Term* Reader::under(NameId name, const Term* body, const Env* env, bool is_type) {
  Variable* variable = evaluator_.fresh(name);
  bind(variable);
  const Term* result = code(body, evaluator_.push(env, variable), is_type);
  unbind();
  return result;
}

const Term* Reader::binder(const Binder& binder, const Env* env) {
  const bool is_type = binder.tag != Tag::kLambda;
  const Term* domain = is_type ? code(binder.domain, env, true) : nullptr;
  return build_.node<Binder>(binder, binder.name, domain,
                             under(binder.name, binder.body, env, is_type));
}

const Term* Reader::match(const Term* scrutinee, const Cases* cases) {
  const Match& match = *cases->code;
  const std::span<Case> branches = build_.arena().copy(match.cases);
  std::vector<Variable*> bound;
  for (Case& branch : branches) {
    Value* body = evaluator_.open(cases, branch, bound);
    for (Variable* variable : bound) bind(variable);
    branch.body = term(body);
    branch.fields = build_.arena().copy(branch.fields);
    unbind(bound.size());
    bound.clear();
  }
  return build_.node<Match>(match, match.recursion, scrutinee, branches, match.may_stick);
}

const Term* Reader::note(const Note& note, const Env* env, bool is_type) {
  if (!keep_notes_) {
    if (note.name.valid()) env = evaluator_.push(env, evaluator_.fresh(kWildcard));
    return code(note.body, env, is_type);
  }
  const std::span<Note::Part> parts = build_.arena().copy(note.parts);
  for (Note::Part& part : parts) {
    if (part.term != nullptr) part.term = code(part.term, env, part.is_type);
  }
  const Term* body =
      note.name.valid() ? under(note.name, note.body, env, is_type) : code(note.body, env, is_type);
  return build_.node<Note>(note, note.remark, note.name, body, parts);
}

const Term* Reader::code(const Term* term, const Env* env, bool is_type) {
  evaluator_.descend();
  if (is_type && reduce_types_ && (term->tag == Tag::kApp || term->tag == Tag::kLet)) {
    return read(evaluator_.delay(term, env), true);
  }
  switch (term->tag) {
    case Tag::kVar: return read(Evaluator::lookup(env, term->as<Var>().index), is_type);
    case Tag::kEmbed: return read(term->as<Embed>().value, is_type);
    case Tag::kGlobal:
    case Tag::kConstructor: return build_.node<Ref>(*term, term->as<Ref>().global);
    case Tag::kApp: {
      const Term* function = code(term->as<App>().function, env, is_type);
      return build_.node<App>(*term, function, code(term->as<App>().argument, env, term->on_type));
    }
    case Tag::kLet: {
      const auto& let = term->as<Let>();
      const Term* value = code(let.value, env, let.on_type);
      return build_.node<Let>(let, let.name, value, under(let.name, let.body, env, is_type));
    }
    case Tag::kMatch: {
      const Term* scrutinee = code(term->as<Match>().scrutinee, env, false);
      return match(scrutinee, evaluator_.cases(&term->as<Match>(), env));
    }
    case Tag::kNote: return note(term->as<Note>(), env, is_type);
    case Tag::kSkip:  // Left unbound, so that a use of it would show as a free variable.
      return code(term->as<Binder>().body, evaluator_.push(env, evaluator_.fresh(kWildcard)),
                  is_type);
    case Tag::kEquation: {
      const Term* left = code(term->as<Equation>().left, env, false);
      return build_.equation(left, code(term->as<Equation>().right, env, false));
    }
    case Tag::kStar:
    case Tag::kHole: return term;
    default: return binder(term->as<Binder>(), env);
  }
}

Value* abstract(Evaluator& evaluator, Tag tag, Telescope variables, Value* body, bool plain) {
  if (variables.empty()) return body;
  return evaluator.delay(
      Reader(evaluator, evaluator.arena()).abstract(tag, variables, body, plain));
}

bool mentions(Evaluator& evaluator, Value* value, FunctionRef<bool(const Variable*)> test,
              bool types_only) {
  return Search(evaluator, test, types_only).value(value);
}

bool mentions(Evaluator& evaluator, Value* value, const Variable* variable) {
  const auto same = [variable](const Variable* other) { return other == variable; };
  return mentions(evaluator, value, same, variable->on_type);
}

}  // namespace cedc::core
