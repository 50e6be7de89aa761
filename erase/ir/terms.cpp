// Building, copying and measuring IR terms.
#include "erase/ir/terms.h"

#include <algorithm>
#include <array>
#include <bit>
#include <unordered_set>

#include "erase/ir/walk.h"

namespace cedc::ir {
namespace {

class Cloner {
 public:
  explicit Cloner(Program& program) : program_(program) {}

  Expr* term(const Expr* e) {
    for_each_binder(e, [&](Var* var) { var->copy = program_.var(var->name, var->rep); });
    Expr* result = node(e);
    for_each_binder(e, [](Var* var) { var->copy = nullptr; });
    return result;
  }

 private:
  static Var* var(Var* old) { return old->copy != nullptr ? old->copy : old; }

  std::span<Var*> vars(std::span<Var*> old) {
    std::span<Var*> result = program_.array<Var*>(old.size());
    std::ranges::transform(old, result.begin(), var);
    return result;
  }

  std::span<Expr*> terms(std::span<Expr*> old) {
    std::span<Expr*> result = program_.array<Expr*>(old.size());
    for (size_t i = 0; i < old.size(); ++i) result[i] = term(old[i]);
    return result;
  }

  Case* match(const Case& old) {
    Expr* scrutinee = term(old.scrutinee);
    std::span<Arm> arms = program_.copy<Arm>(old.arms);
    for (Arm& arm : arms) arm = {vars(arm.fields), term(arm.body)};
    return program_.make<Case>(old.span, scrutinee, old.datatype, arms, old.typed);
  }

  Expr* probe(const Probe& old) {
    std::span<ProbeArm> arms = program_.copy<ProbeArm>(old.arms);
    for (ProbeArm& arm : arms) arm = {arm.function, vars(arm.fields), term(arm.body)};
    return program_.make<Probe>(old.span, term(old.scrutinee), arms, term(old.fallback));
  }

  Expr* node(const Expr* e) {
    Program& p = program_;
    switch (e->kind) {
      case Kind::Local: return p.local(var(cast<Local>(e).var));
      case Kind::Ref: return p.ref(cast<Ref>(e).global);
      case Kind::Imm: return p.imm(cast<Imm>(e).value, cast<Imm>(e).constructor);
      case Kind::Lam:
        return p.make<Lam>(e->span, vars(cast<Lam>(e).params), term(cast<Lam>(e).body));
      case Kind::App: {
        const App& app = cast<App>(e);
        return p.make<App>(e->span, term(app.function), terms(app.args), app.targets);
      }
      case Kind::Let: {
        const Let& let = cast<Let>(e);
        Expr* attempt = let.attempt != nullptr ? term(let.attempt) : nullptr;
        return p.make<Let>(e->span, var(let.var), term(let.value), term(let.body), attempt,
                           let.is_likely);
      }
      case Kind::Con: {
        const Con& con = cast<Con>(e);
        return p.make<Con>(e->span, con.constructor, terms(con.fields), con.typed);
      }
      case Kind::Case: return match(cast<Case>(e));
      case Kind::Mu: return p.make<Mu>(e->span, var(cast<Mu>(e).self), match(*cast<Mu>(e).match));
      case Kind::Prim:
        return p.make<Prim>(e->span, cast<Prim>(e).op, terms(cast<Prim>(e).operands));
      case Kind::Probe: return probe(cast<Probe>(e));
      case Kind::Join: {
        const Join& join = cast<Join>(e);
        return p.make<Join>(e->span, var(join.label), vars(join.params), term(join.handler),
                            term(join.body));
      }
      case Kind::Jump:
        return p.make<Jump>(e->span, var(cast<Jump>(e).label), terms(cast<Jump>(e).args));
    }
    return nullptr;
  }

  Program& program_;
};

// Counts in quarters, so that an atom costs a quarter of any other node.
void add_size(Expr* e, size_t limit, size_t& quarters) {
  if (quarters / 4 > limit) return;
  quarters += is_atom(e) || e->kind == Kind::Let ? 1 : 4;
  for_each_child(e, [&](Expr* child) { add_size(child, limit, quarters); });
}

// Among arms or constructors.
template <class Choices>
std::optional<Selection> select_among(const Choices& choices, int64_t immediate) {
  Selection selection{static_cast<size_t>(immediate), std::nullopt};
  if (choices.size() == 2) {
    if (immediate > 0) selection = {1, immediate - 1};
    if (immediate == -1) selection = {1, std::nullopt};
    if (immediate < -1) selection = {0, immediate + 1};
  }
  if (selection.arm >= choices.size() ||
      choices[selection.arm].fields.size() != (selection.field ? 1U : 0U)) {
    return std::nullopt;
  }
  return selection;
}

}  // namespace

Expr* clone(Program& program, const Expr* e) { return Cloner(program).term(e); }

size_t size_of(const Expr* e, size_t limit) {
  size_t quarters = 0;
  add_size(const_cast<Expr*>(e), limit, quarters);
  return quarters / 4;
}

std::vector<Var*> free_vars(Expr* e) {
  std::unordered_set<const Var*> seen;
  std::vector<Var*> result;
  for_each_node(e, [&](Expr* node) {
    for_each_binder(node, [&](Var* var) { seen.insert(var); });
    if (Var* var = var_of(node); var != nullptr && seen.insert(var).second) result.push_back(var);
  });
  return result;
}

bool mentions(Expr* e, const Var* var) {
  bool found = var_of(e) == var;
  for_each_child(e, [&](Expr* child) { found = found || mentions(child, var); });
  return found;
}

bool mentions(Expr* e, const Global* global) {
  bool found = false;
  for_each_global(e, [&](const Global* other) { found = found || other == global; });
  return found;
}

void substitute(Expr*& e, const Var* var, FunctionRef<Expr*()> make) {
  if (var_of(e) == var) {
    e = make();
  } else {
    for_each_child(e, [&](Expr*& child) { substitute(child, var, make); });
  }
}

Expr* constant_value(const Global& global) {
  bool is_flat = global.body->kind == Kind::Con || is_partial(global.body);
  if (is_flat)
    for_each_child(global.body, [&](Expr* child) { is_flat = is_flat && is_atom(child); });
  return is_flat ? global.body : nullptr;
}

std::optional<size_t> returned_parameter(const Global& global) {
  const auto* lam = as<Lam>(global.body);
  if (lam == nullptr) return std::nullopt;
  const auto found = std::ranges::find(lam->params, var_of(lam->body));
  if (found == lam->params.end()) return std::nullopt;
  return found - lam->params.begin();
}

std::optional<size_t> selected_field(const Expr* e) {
  const auto* forcing = as<Let>(e);
  if (forcing != nullptr && forcing->value->kind != Kind::Local) return std::nullopt;
  const auto* match = as<Case>(forcing != nullptr ? forcing->body : e);
  if (match == nullptr || match->arms.size() != 1 || match->scrutinee->kind != Kind::Local ||
      (forcing != nullptr && var_of(match->scrutinee) != forcing->var)) {
    return std::nullopt;
  }
  const std::span<Var*> fields = match->arms[0].fields;
  const auto found = std::ranges::find(fields, var_of(match->arms[0].body));
  return found != fields.end() ? std::optional<size_t>(found - fields.begin()) : std::nullopt;
}

bool same_atom(const Expr* a, const Expr* b) {
  if (a->kind != b->kind || !is_atom(a)) return false;
  if (a->kind == Kind::Imm) return cast<Imm>(a).value == cast<Imm>(b).value;
  return var_of(a) == var_of(b) && global_of(a) == global_of(b);
}

bool same_shape(const Constructor& a, const Constructor& b) {
  return a.position == b.position && a.fields.size() == b.fields.size() &&
         a.datatype->constructors.size() == b.datatype->constructors.size();
}

Expr* let(Program& program, Var* var, Expr* value, Expr* body) {
  return program.make<Let>({}, var, value, body);
}

Expr* prim(Program& program, Op op, std::initializer_list<Expr*> operands, Span span) {
  return program.make<Prim>(span, op, program.exprs(operands));
}

Expr* apply(Program& program, Expr* function, std::span<Expr* const> args, Span span) {
  return args.empty() ? function : program.make<App>(span, function, program.copy<Expr*>(args));
}

Expr* abstract(Program& program, std::span<Var* const> params, Expr* body, Span span) {
  return params.empty() ? body : program.make<Lam>(span, program.copy<Var*>(params), body);
}

Expr* abstract(Program& program, std::span<Var* const> first, std::span<Var* const> second,
               Expr* body, Span span) {
  std::vector<Var*> params(first.begin(), first.end());
  params.insert(params.end(), second.begin(), second.end());
  return abstract(program, params, body, span);
}

std::vector<Expr*> locals(Program& program, std::span<Var* const> vars) {
  std::vector<Expr*> result;
  result.reserve(vars.size());
  for (Var* var : vars) result.push_back(program.local(var));
  return result;
}

std::vector<Var*> fresh_vars(Program& program, size_t count, std::string_view name) {
  std::vector<Var*> result(count);
  for (Var*& var : result) var = program.var(name);
  return result;
}

Expr* branch(Program& program, Expr* test, Expr* then, Expr* otherwise, Span span) {
  std::array arms{Arm{{}, then}, Arm{{}, otherwise}};
  return program.make<Case>(span, test, nullptr, program.copy<Arm>(arms));
}

std::optional<Selection> select_arm(const Case& match, int64_t immediate) {
  return select_among(match.arms, immediate);
}

std::optional<Selection> select_constructor(const Datatype& datatype, int64_t immediate) {
  return select_among(datatype.constructors, immediate);
}

std::optional<int64_t> compute(Op op, int64_t a, int64_t b) {
  const auto truth = [](bool holds) { return holds ? 0 : -1; };
  if (op == Op::Flip) return -1 - a;
  if (op >= Op::CountsUp) return truth((a >= 0) == (op == Op::CountsUp));
  if (a < 0 || b < 0) return std::nullopt;
  const int64_t bits = std::min<int64_t>(b, std::bit_width(uint64_t{kMaxImmediate}));
  switch (op) {
    case Op::Add: return a + b <= kMaxImmediate ? std::optional(a + b) : std::nullopt;
    case Op::Sub: return a > b ? a - b : 0;
    case Op::Mul: return a == 0 || b <= kMaxImmediate / a ? std::optional(a * b) : std::nullopt;
    case Op::Div: return b == 0 ? 0 : a / b;
    case Op::Rem: return b == 0 ? a : a % b;
    case Op::Min: return std::min(a, b);
    case Op::Max: return std::max(a, b);
    case Op::Less: return truth(a < b);
    case Op::Equal: return truth(a == b);
    case Op::Pow: {
      std::optional<int64_t> power = 1;
      for (int64_t i = 0; i < bits && power; ++i) power = compute(Op::Mul, *power, a);
      return power;
    }
    case Op::ShiftLeft: return compute(Op::Mul, a, int64_t{1} << bits);
    case Op::ShiftRight: return a >> bits;
    case Op::LowBits: return a & ((int64_t{1} << bits) - 1);
    case Op::And: return a & b;
    case Op::Or: return a | b;
    default: return a ^ b;
  }
}

std::optional<size_t> zero_position(const Datatype* datatype) {
  if (datatype == nullptr || datatype->constructors.size() != 2) return std::nullopt;
  for (size_t zero = 0; zero < 2; ++zero) {
    if (datatype->constructors[zero].fields.empty() &&
        datatype->constructors[1 - zero].fields == std::vector{FieldKind::Recursive}) {
      return zero;
    }
  }
  return std::nullopt;
}

std::string inner_name(const Global& parent, std::string_view part) {
  return parent.name.substr(0, parent.name.find('.')).append(".").append(part);
}

std::string_view op_name(Op op) {
  static constexpr std::array<std::string_view, kOpCount> kNames = {
      "add",  "sub",   "mul",  "div",        "rem",         "min",      "max",
      "less", "equal", "pow",  "shift-left", "shift-right", "low-bits", "and",
      "or",   "xor",   "flip", "counts-up",  "counts-down"};
  return kNames[static_cast<size_t>(op)];
}

}  // namespace cedc::ir
