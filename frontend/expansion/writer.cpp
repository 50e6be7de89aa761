// Terms, types and kinds. Each is an atom, a spine, or a chain of prefixes such as `λ x.` and
// `ρ q @ x. T -` that ends in something else.
#include "frontend/expansion/writer.h"

#include <algorithm>

namespace cedc::expansion {

using namespace core;

namespace {

const core::Note* noted(const Term& term, Remark remark) {
  return term.tag == Tag::kNote && term.as<core::Note>().remark == remark ? &term.as<core::Note>()
                                                                          : nullptr;
}

bool is_argument(const Term& term) {
  return term.tag == Tag::kNote && term.as<core::Note>().remark <= Remark::kDroppedArgument;
}

// A constructor under the λs that drop the parameters which it has yet to be given.
bool is_constructor(const Term& term) {
  return term.tag == Tag::kConstructor || (term.tag == Tag::kLambda && term.erased);
}

bool is_name(const Term& term) { return term.tag == Tag::kVar || term.tag == Tag::kGlobal; }

bool is_identity(const Term& term) {
  return term.tag == Tag::kLambda && term.as<Binder>().body->tag == Tag::kVar &&
         term.as<Binder>().body->as<Var>().index == Index{0};
}

// How many unerased parameters a constructor has been given, and has dropped.
size_t dropped(const Term& term) {
  const Term* inner = &term;
  size_t waiting = 0;
  for (; inner->tag == Tag::kLambda; inner = inner->as<Binder>().body) ++waiting;
  const Global& global = *inner->as<Ref>().global;
  size_t count = 0;
  const Term* type = global.classifier;
  for (uint32_t i = 0; i < global.datatype->parameter_count; ++i, type = type->as<Binder>().body) {
    count += type->erased ? 0 : 1;
  }
  return count - waiting;
}

}  // namespace

// Passes over the notes that have nothing to say in this mode.
const Term& Writer::shown(const Term& term, Mode mode) {
  const Term* rest = &term;
  while (rest->tag == Tag::kNote && !rest->as<Note>().name.valid()) {
    const auto& note = rest->as<Note>();
    const bool on_type = note.remark == Remark::kLetClassifier && note.body->on_type;
    const bool opens = note.remark == Remark::kOpen || note.remark == Remark::kClose;
    if (note.remark == Remark::kShorthand ||
        (note.remark == Remark::kTypedAs && mode != Mode::kScoped)) {
      rest = note.parts[0].term;
    } else if ((mode == Mode::kScoped && !on_type) || note.remark == Remark::kUntyped ||
               (note.remark == Remark::kAscription && mode == Mode::kChecks) ||
               (opens && !is_name(*note.parts[0].term))) {
      rest = note.body;
    } else {
      break;
    }
  }
  return *rest;
}

Writer::Place Writer::place_of(const Term& term) {
  if (is_constructor(term)) return dropped(term) == 0 ? Place::kAtom : Place::kSpine;
  if (term.tag == Tag::kApp || is_argument(term)) return Place::kSpine;
  const bool loose =
      term.tag == Tag::kNote
          ? !noted(term, Remark::kPair) && !noted(term, Remark::kFirst) &&
                !noted(term, Remark::kSecond)
          : Binder::carries(term.tag) || term.tag == Tag::kLet || term.tag == Tag::kMatch;
  return loose ? Place::kAnywhere : Place::kAtom;
}

void Writer::write(const Note::Part& part, Mode mode, Place place) {
  write(*part.term, mode, place);
}

void Writer::write(const Term& whole, Mode mode, Place place) {
  evaluator_.descend();
  const Term& term = shown(whole, mode);
  const Place form = place_of(term);
  if (form < place) out_.text("(");
  out_.open(2);
  if (form == Place::kAnywhere) {
    chain(term, mode);
  } else if (form == Place::kSpine || is_constructor(term)) {
    spine(term, mode);
  } else {
    atom(term, mode);
  }
  out_.close();
  if (form < place) out_.text(")");
}

void Writer::spine(const Term& term, Mode mode) {
  const bool scoped = mode == Mode::kScoped;
  const Mode of_head = scoped ? mode : Mode::kSynthesises;
  std::vector<std::pair<const char*, const Term*>> arguments;
  const Term* function = &term;
  while (function->tag == Tag::kApp || is_argument(*function)) {
    if (function->tag == Tag::kApp) {
      arguments.emplace_back(function->on_type ? "·" : "", function->as<App>().argument);
      function = &shown(*function->as<App>().function, of_head);
      continue;
    }
    const auto& note = function->as<Note>();
    const char* mark = note.remark == Remark::kTypeArgument     ? "·"
                       : note.remark == Remark::kErasedArgument ? "-"
                                                                : "";
    arguments.emplace_back(mark, note.parts[0].term);
    function = &shown(*note.body, of_head);
  }
  head(*function, of_head);
  std::ranges::reverse(arguments);
  for (const auto& [mark, argument] : arguments) {
    out_.gap();
    out_.text(mark);
    write(*argument, scoped ? mode : Mode::kChecks, Place::kAtom);
  }
}

void Writer::head(const Term& term, Mode mode) {
  if (!is_constructor(term)) return write(term, mode, Place::kAtom);
  const Term* name = &term;
  while (name->tag == Tag::kLambda) name = name->as<Binder>().body;
  out_.text(naming_.global(*name->as<Ref>().global));
  // The erasure has forgotten these arguments, and any will do.
  for (size_t i = mode == Mode::kScoped ? dropped(term) : 0; i != 0; --i) out_.text(" (λ x. x)");
}

void Writer::atom(const Term& term, Mode mode) {
  switch (term.tag) {
    case Tag::kVar: return out_.text(naming_.variable(term.as<Var>().index));
    case Tag::kGlobal: return out_.text(naming_.global(*term.as<Ref>().global));
    case Tag::kStar: return out_.text("★");
    case Tag::kEquation:
      out_.text("{");
      write(*term.as<Equation>().left, Mode::kScoped);
      out_.gap();
      out_.text("≃ ");
      write(*term.as<Equation>().right, Mode::kScoped);
      return out_.text("}");
    case Tag::kNote: break;
    default: return out_.text("●");
  }
  const auto& note = term.as<core::Note>();
  if (note.remark != Remark::kPair) {
    write(*note.body, Mode::kSynthesises, Place::kAtom);
    return out_.text(note.remark == Remark::kFirst ? ".1" : ".2");
  }
  out_.text("[");
  write(*note.body, mode);
  out_.text(",");
  out_.gap();
  write(note.parts[0], Mode::kChecks);
  if (note.parts[1].term != nullptr) guide(note.parts[1], Mode::kChecks);
  out_.text("]");
}

void Writer::chain(const Term& first, Mode mode) {
  const Term* term = &first;
  size_t bound = 0;
  for (;; evaluator_.descend()) {
    const bool silent =
        mode == Mode::kScoped && term->tag == Tag::kNote && term->as<Note>().name.valid();
    out_.open(2);
    const Term* rest = term->tag == Tag::kNote ? noted_prefix(term->as<Note>(), mode, bound)
                                               : prefix(*term, mode, bound);
    out_.close();
    if (rest == nullptr) break;
    if (!silent) out_.gap();
    term = &shown(*rest, mode);
  }
  if (place_of(*term) == Place::kAnywhere) {
    last(*term, mode);
  } else {
    write(*term, mode);
  }
  naming_.pop(bound);
}

// Each of these gives what follows the prefix, or null if the term has none.
const Term* Writer::prefix(const Term& term, Mode mode, size_t& bound) {
  if (is_constructor(term) || (!Binder::carries(term.tag) && term.tag != Tag::kLet)) return nullptr;
  ++bound;
  if (term.tag != Tag::kLet) return binder(term.as<Binder>(), term.as<Binder>().domain, mode);
  let(false, term.as<Let>().name, nullptr, {term.as<Let>().value, term.on_type}, mode);
  return term.as<Let>().body;
}

const Term* Writer::noted_prefix(const Note& note, Mode& mode, size_t& bound) {
  if (note.name.valid()) ++bound;
  if (note.name.valid() && (mode == Mode::kScoped || note.remark == Remark::kErasedField)) {
    naming_.push(naming_.derived("_"));
    return note.body;
  }
  switch (note.remark) {
    case Remark::kDomain:
      if (note.body->tag != Tag::kLambda) return note.body;
      ++bound;
      return binder(note.body->as<Binder>(), note.parts[0].term, mode);
    case Remark::kLetClassifier: {
      const auto& inner = note.body->as<Let>();
      ++bound;
      let(false, inner.name, note.parts[0].term, {inner.value, inner.on_type}, mode);
      return inner.body;
    }
    case Remark::kErasedLambda:
      out_.text("Λ ");
      declare(note.name, note.on_type, note.parts[0].term, mode);
      break;
    case Remark::kErasedLet: let(true, note.name, note.parts[0].term, note.parts[1], mode); break;
    case Remark::kOpen:
    case Remark::kClose:
      out_.text(note.remark == Remark::kOpen ? "open " : "close ");
      write(note.parts[0], mode);
      out_.text(" -");
      break;
    case Remark::kRho:
      out_.text("ρ ");
      write(note.parts[0], Mode::kSynthesises, Place::kAtom);
      guide(note.parts[1], Mode::kScoped);
      out_.text(" -");
      break;
    case Remark::kChi:
    case Remark::kAscription:
      mode = note.parts[0].term != nullptr ? Mode::kChecks : Mode::kSynthesises;
      out_.text("χ ");
      if (mode == Mode::kChecks) write(note.parts[0], mode, Place::kAtom);
      out_.text(mode == Mode::kChecks ? " -" : "-");
      break;
    default: return nullptr;
  }
  return note.body;
}

const Term* Writer::binder(const Binder& binder, const Term* domain, Mode mode) {
  if (binder.tag != Tag::kPi) {
    out_.text(binder.tag == Tag::kIota ? "ι " : "λ ");
    declare(binder.name, binder.on_type, domain, mode);
    return binder.body;
  }
  Naming::Local local = naming_.local(binder.name, binder.on_type);
  if (local.used || (binder.on_type && binder.erased)) {
    out_.text((binder.erased ? "∀ " : "Π ") + local.name);
    annotation(domain, mode);
    out_.text(".");
  } else {
    write(*domain, mode, Place::kSpine);
    out_.text(binder.erased ? " ➾" : " ➔");
  }
  naming_.push(std::move(local));
  return binder.body;
}

void Writer::annotation(const Term* classifier, Mode mode) {
  if (classifier == nullptr) return;
  out_.text(" : ");
  write(*classifier, mode == Mode::kScoped ? mode : Mode::kChecks);
}

void Writer::declare(NameId name, bool is_type, const Term* domain, Mode mode) {
  Naming::Local local = naming_.local(name, is_type);
  out_.text(local.name);
  annotation(domain, mode);
  out_.text(".");
  naming_.push(std::move(local));
}

void Writer::let(bool erased, NameId name, const Term* classifier, const Note::Part& value,
                 Mode mode) {
  Naming::Local local = naming_.local(name, value.is_type);
  out_.text((erased ? "{" : "[") + local.name);
  annotation(classifier, mode);
  out_.text(" =");
  out_.gap();
  if (mode != Mode::kScoped) mode = classifier != nullptr ? Mode::kChecks : Mode::kSynthesises;
  write(value, mode);
  out_.text(erased ? "} -" : "] -");
  naming_.push(std::move(local));
}

void Writer::guide(const Note::Part& part, Mode mode) {
  const auto& family = part.term->as<Binder>();
  out_.gap();
  out_.text("@ ");
  declare(family.name, false, nullptr, mode);
  out_.text(" ");
  write(*family.body, mode);
  naming_.pop();
}

// What may end a chain, and is no spine.
void Writer::last(const Term& term, Mode mode) {
  if (term.tag == Tag::kMatch) return match(term.as<Match>(), nullptr, mode);
  const auto& note = term.as<core::Note>();
  switch (note.remark) {
    case Remark::kMotive:
      if (note.body->tag != Tag::kMatch) return write(*note.body, mode);
      return match(note.body->as<Match>(), &note, mode);
    case Remark::kSymmetry: out_.text("ς "); return write(*note.body, mode, Place::kAtom);
    case Remark::kDelta:
      out_.text("δ ");
      if (note.parts[0].term != nullptr) write(note.parts[0], Mode::kChecks, Place::kAtom);
      out_.text(note.parts[0].term != nullptr ? " - " : "- ");
      return write(note.parts[1], Mode::kSynthesises);
    case Remark::kPhi:
      out_.text("φ ");
      write(note.parts[0], Mode::kChecks, Place::kAtom);
      out_.text(" -");
      out_.gap();
      write(note.parts[1], mode, Place::kAtom);
      out_.gap();
      break;
    default:
      out_.text("β");
      if (note.parts[0].term != nullptr) {
        out_.text("<");
        write(note.parts[0], Mode::kScoped);
        out_.text(">");
      }
      if (is_identity(*note.body)) return;
  }
  out_.text("{|");
  write(*note.body, Mode::kScoped);
  out_.text("|}");
}

void Writer::match(const Match& match, const Note* note, Mode mode) {
  const Mode inner = mode == Mode::kScoped ? mode : Mode::kChecks;
  Naming::Local recursion;
  if (match.recursive()) recursion = naming_.local(match.recursion, false, true);
  out_.text(match.recursive() ? "μ " + recursion.name + "." : "σ");
  if (note != nullptr && note->parts[1].term != nullptr) {
    out_.text("<");
    write(note->parts[1], Mode::kSynthesises);
    out_.text(">");
  }
  out_.text(" ");
  write(*match.scrutinee, mode == Mode::kScoped ? mode : Mode::kSynthesises, Place::kAtom);
  if (note != nullptr) {
    const Term* motive = note->parts[0].term;
    const bool under = match.recursive() && motive->tag == Tag::kTypeLambda;
    if (under) naming_.push(naming_.derived("Type/" + recursion.name));
    out_.gap();
    out_.text("@");
    write(under ? *motive->as<Binder>().body : *motive, inner, Place::kAtom);
    if (under) naming_.pop();
  }
  out_.text(" {");
  const std::string name = recursion.name;
  if (match.recursive()) naming_.push(std::move(recursion));
  for (const Case& each : match.cases) branch(each, match.recursive() ? &name : nullptr, inner);
  if (match.recursive()) naming_.pop();
  out_.text(" }");
}

// The core binds the unerased fields first. The pattern has them all in the constructor's order.
void Writer::branch(const Case& branch, const std::string* recursion, Mode mode) {
  std::vector<std::string> kept;
  std::vector<std::string> erased;
  const auto bind = [&](std::vector<std::string>& names, Naming::Local local) {
    names.push_back(local.name);
    naming_.push(std::move(local));
  };
  for (const NameId field : branch.fields) bind(kept, naming_.local(field, false));
  const size_t hidden = recursion != nullptr ? 2 : 0;
  const Term* body = branch.body;
  for (; mode != Mode::kScoped && noted(*body, Remark::kErasedField);
       body = body->as<Note>().body) {
    const size_t position = erased.size();
    bind(erased, position < hidden
                     ? naming_.derived((position == 0 ? "Type/" : "isType/") + *recursion)
                     : naming_.local(body->as<Note>().name, body->on_type));
  }

  mode == Mode::kScoped ? out_.gap() : out_.line();
  out_.open(4);
  out_.text("| " + naming_.global(*branch.constructor));
  size_t next_kept = 0;
  size_t next_erased = hidden;
  for (const Term* field = branch.constructor->signature; field->tag == Tag::kPi;
       field = field->as<Binder>().body) {
    if (!field->erased) {
      out_.text(" " + kept[next_kept++]);
    } else if (next_erased < erased.size()) {
      out_.text((field->on_type ? " ·" : " -") + erased[next_erased++]);
    }
  }
  out_.text(" ➔");
  out_.gap();
  write(*body, mode);
  out_.close();
  naming_.pop(kept.size() + erased.size());
}

}  // namespace cedc::expansion
