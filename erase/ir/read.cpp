// A recursive-descent reader for the IR's own text.
#include "erase/ir/read.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <stdexcept>

#include "erase/ir/terms.h"

namespace cedc::ir {
namespace {

constexpr std::string_view kPunctuation = "()[]{}|;?\\";

std::vector<std::string> tokenize(std::string_view text) {
  auto blank = [&](size_t i) {
    return i >= text.size() || std::isspace(static_cast<unsigned char>(text[i])) != 0;
  };
  // A period inside a word belongs to the name, as in `add.go`.
  auto alone = [&](size_t i) {
    return kPunctuation.find(text[i]) != std::string_view::npos || (text[i] == '.' && blank(i + 1));
  };
  static const std::map<std::string, std::string> spellings = {
      {"λ", "\\"}, {"➔", "->"}, {"σ", "case"}, {"μ", "mu"}};
  std::vector<std::string> tokens;
  for (size_t i = 0; i < text.size();) {
    if (blank(i)) {
      ++i;
      continue;
    }
    size_t end = i + 1;
    while (!alone(i) && !blank(end) && !alone(end)) ++end;
    std::string token(text.substr(i, end - i));
    tokens.push_back(spellings.contains(token) ? spellings.at(token) : token);
    i = end;
  }
  return tokens;
}

class Reader {
 public:
  explicit Reader(std::string_view text) : tokens_(tokenize(text)) {}

  Program read() {
    bool named_roots = false;
    while (at_ < tokens_.size()) {
      if (accept("data")) {
        datatype();
      } else if (accept("roots")) {
        named_roots = true;
        while (!accept(".")) program_.roots.push_back(global(next()));
      } else {
        definition();
      }
    }
    for (const Global* global : program_.globals) {
      if (global->body == nullptr) throw std::invalid_argument("unknown name " + global->name);
    }
    if (!named_roots) program_.roots = defined_;
    return std::move(program_);
  }

 private:
  std::string_view peek(size_t ahead = 0) const {
    return at_ + ahead < tokens_.size() ? std::string_view(tokens_[at_ + ahead]) : "";
  }
  const std::string& next() {
    if (at_ == tokens_.size()) throw std::invalid_argument("unexpected end of IR text");
    return tokens_[at_++];
  }
  bool accept(std::string_view token) {
    bool found = peek() == token;
    at_ += found ? 1 : 0;
    return found;
  }
  void expect(const std::string& token) {
    if (!accept(token)) throw std::invalid_argument("expected " + token + " before " + next());
  }

  Global* global(const std::string& name) {
    Global*& slot = globals_[name];
    if (slot == nullptr) slot = program_.add_global(name, {});
    return slot;
  }

  // data NAME = CONSTRUCTOR FIELD* ( | CONSTRUCTOR FIELD* )* .?
  void datatype() {
    std::string name = next();
    expect("=");
    std::vector<Constructor> constructors;
    do {
      constructors.push_back({next()});
      while (peek() == "_" || peek() == "*") {
        constructors.back().fields.push_back(next() == "_" ? FieldKind::Other
                                                           : FieldKind::Recursive);
      }
    } while (accept("|"));
    accept(".");
    for (const Constructor& c : program_.add_datatype(name, constructors)->constructors) {
      constructors_[c.name] = &c;
    }
  }

  // NAME ( : # )? = term .
  void definition() {
    Global* defined = defined_.emplace_back(global(next()));
    if (accept(":")) {
      expect("#");
      defined->result = Rep::Immediate;
    }
    expect("=");
    defined->body = term();
    expect(".");
  }

  Var* binder() {
    std::string_view name = next();
    Rep rep = name[0] == '#' ? Rep::Immediate : name[0] == '!' ? Rep::Value : Rep::Lazy;
    return program_.var(program_.keep(name.substr(rep == Rep::Lazy ? 0 : 1)), rep);
  }

  std::span<Var*> binders_until(std::string_view end) {
    std::vector<Var*> vars;
    while (!accept(end)) vars.push_back(binder());
    return program_.copy<Var*>(vars);
  }

  Expr* term_under(std::span<Var* const> vars) {
    scope_.insert(scope_.end(), vars.begin(), vars.end());
    Expr* result = term();
    scope_.resize(scope_.size() - vars.size());
    return result;
  }

  Var* lookup(std::string_view name) const {
    auto found =
        std::find_if(scope_.rbegin(), scope_.rend(), [&](Var* v) { return v->name == name; });
    return found == scope_.rend() ? nullptr : *found;
  }

  Expr* term() {
    if (accept("\\")) {
      std::span<Var*> params = binders_until(".");
      return program_.make<Lam>({}, params, term_under(params));
    }
    if (accept("[")) return let();
    if (accept("case")) return arms(term());
    if (accept("mu")) {
      Var* self = binder();
      expect(".");
      Expr* scrutinee = term();
      scope_.push_back(self);
      Case* match = arms(scrutinee);
      scope_.pop_back();
      return program_.make<Mu>({}, self, match);
    }
    if (accept("%probe")) return probe();
    if (accept("%join")) return join();
    if (accept("%jump")) {
      Var* label = lookup(next());
      if (label == nullptr) throw std::invalid_argument("jump to an unknown label");
      return program_.make<Jump>({}, label, program_.copy<Expr*>(arguments()));
    }
    return application();
  }

  Expr* let() {
    Var* var = binder();
    const bool is_likely = accept("?");
    expect("=");
    Expr* value = term();
    Expr* attempt = accept("?") ? term() : nullptr;
    expect("]");
    expect("-");
    return program_.make<Let>({}, var, value, term_under({&var, 1}), attempt, is_likely);
  }

  Case* arms(Expr* scrutinee) {
    expect("{");
    const Datatype* datatype = nullptr;
    std::vector<Arm> arms;
    while (!accept("}")) {
      accept("|");
      if (auto found = constructors_.find(next()); found != constructors_.end()) {
        datatype = found->second->datatype;
      }
      std::span<Var*> fields = binders_until("->");
      arms.push_back({fields, term_under(fields)});
    }
    return program_.make<Case>({}, scrutinee, datatype, program_.copy<Arm>(arms),
                               datatype != nullptr);
  }

  Expr* probe() {
    Expr* scrutinee = term();
    expect("{");
    std::vector<ProbeArm> arms;
    for (accept("|"); !accept("_"); expect("|")) {
      Global* function = global(next());
      std::span<Var*> fields = binders_until("->");
      arms.push_back({function, fields, term_under(fields)});
    }
    expect("->");
    Expr* fallback = term();
    expect("}");
    return program_.make<Probe>({}, scrutinee, program_.copy<ProbeArm>(arms), fallback);
  }

  Expr* join() {
    Var* label = binder();
    std::span<Var*> params = binders_until("=");
    Expr* handler = term_under(params);
    expect(";");
    return program_.make<Join>({}, label, params, handler, term_under({&label, 1}));
  }

  std::vector<Expr*> arguments() {
    std::vector<Expr*> args;
    while (peek() == "(" || (!peek().empty() && peek() != "." &&
                             kPunctuation.find(peek()[0]) == std::string_view::npos)) {
      args.push_back(atom());
    }
    return args;
  }

  Expr* application() {
    for (size_t i = 0; i < kOpCount; ++i) {
      if (accept("%" + std::string(op_name(Op(i))))) {
        return program_.make<Prim>({}, Op(i), program_.copy<Expr*>(arguments()));
      }
    }
    auto found = constructors_.find(std::string(peek()));
    if (found != constructors_.end() && !found->second->fields.empty() &&
        lookup(peek()) == nullptr) {
      next();
      return program_.make<Con>({}, found->second, program_.copy<Expr*>(arguments()), true);
    }
    Expr* function = atom();
    return apply(program_, function, arguments());
  }

  Expr* atom() {
    if (accept("(")) {
      Expr* inner = term();
      expect(")");
      return inner;
    }
    const std::string& name = next();
    if (std::isdigit(static_cast<unsigned char>(name[name[0] == '-' ? 1 : 0])) != 0) {
      return program_.imm(std::stoll(name));
    }
    if (Var* var = lookup(name)) return program_.local(var);
    if (auto found = constructors_.find(name); found != constructors_.end()) {
      const Constructor* c = found->second;
      if (!c->fields.empty()) throw std::invalid_argument(name + " needs its fields");
      return program_.imm(nullary_immediate(c->datatype->constructors.size(), c->position), c);
    }
    return program_.ref(global(name));
  }

  std::vector<std::string> tokens_;
  size_t at_ = 0;
  Program program_;
  std::map<std::string, Global*> globals_;
  std::vector<Global*> defined_;
  std::map<std::string, const Constructor*> constructors_;
  std::vector<Var*> scope_;
};

}  // namespace

Program read_program(std::string_view text) { return Reader(text).read(); }

}  // namespace cedc::ir
