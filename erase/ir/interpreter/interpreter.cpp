// An environment machine. Tail positions are turns of one loop, and all else is recursion.
#include "erase/ir/interpreter/interpreter.h"

#include "erase/ir/interpreter/cell.h"
#include "erase/ir/walk.h"

namespace cedc::ir {

using Form = Machine::Cell::Form;

void Machine::step() {
  if (++steps_ > most_steps_)
    throw Failure{"it takes more than " + std::to_string(most_steps_) + " steps", true};
}

Machine::Handle Machine::make() { return std::make_shared<Cell>(*this); }

Machine::Handle Machine::number(const Integer& value) {
  Handle cell = make();
  cell->form = Form::Number;
  cell->number = value;
  return cell;
}

Machine::Handle Machine::construct(size_t count, size_t position, std::vector<Handle> fields) {
  Handle cell = make();
  cell->form = Form::Data;
  cell->count = count;
  cell->position = position;
  cell->parts = std::move(fields);
  return cell;
}

Machine::Scope Machine::bind(const Var* var, Handle value, Scope outer) {
  if (var->rep != Rep::Lazy) value = force(std::move(value));
  if (var->rep == Rep::Immediate && !(value->number && value->number->immediate())) {
    throw Failure{"`" + std::string(var->name) + "` is promised to be an immediate, and is not"};
  }
  return std::make_shared<Binding>(*this, var, std::move(value), std::move(outer));
}

Machine::Scope Machine::bind(std::span<Var* const> vars, const std::vector<Handle>& values,
                             Scope outer) {
  for (size_t i = 0; i < vars.size(); ++i) outer = bind(vars[i], values[i], std::move(outer));
  return outer;
}

Machine::Handle Machine::delay(const Expr* e, const Scope& scope) {
  if (const Var* var = var_of(e)) {
    const Binding* binding = scope.get();
    while (binding->var != var) binding = binding->outer.get();
    return binding->value;
  }
  if (e->kind == Kind::Ref) return global(*global_of(e));
  if (const auto* imm = as<Imm>(e)) return number(Integer(imm->value));
  Handle cell = make();
  cell->form = e->kind == Kind::Lam ? Form::Closure : Form::Thunk;
  cell->code = e;
  cell->scope = scope;
  return cell;
}

std::vector<Machine::Handle> Machine::delay(std::span<Expr* const> exprs, const Scope& scope) {
  std::vector<Handle> values;
  values.reserve(exprs.size());
  for (const Expr* e : exprs) values.push_back(delay(e, scope));
  return values;
}

Machine::Handle Machine::global(const Global& global) {
  if (const auto found = globals_.find(&global); found != globals_.end()) return found->second;
  Handle value = delay(global.body, nullptr);
  return globals_[&global] = value;
}

Machine::Handle Machine::call(const Global& function, const std::vector<Handle>& args) {
  return apply(global(function), args);
}

Machine::Handle Machine::force(Handle value) {
  if (value->form == Form::Thunk) {
    value->parts = {evaluate(value->code, std::move(value->scope))};
    value->form = Form::Evaluated;
  }
  if (value->form == Form::Evaluated) return value->parts[0];
  return value;
}

// Data that is applied gives itself, so an η-expansion of data gives that for any argument.
Machine::Handle Machine::see_through(Handle value) {
  for (value = force(std::move(value)); value->form == Form::Closure; step()) {
    Handle marker = make();
    marker->form = Form::Marker;
    value = apply(value, {marker});
  }
  if (value->form == Form::Marker) throw Failure{"a function is matched"};
  return value;
}

Machine::Constructed Machine::open(Handle data, size_t count) {
  step();
  data = see_through(std::move(data));
  if (data->form == Form::Data && data->count == count) return {data->position, data->parts};
  const std::optional<int64_t> small = data->number ? data->number->immediate() : std::nullopt;
  if (data->number && count == 2) {
    if (small && (*small == 0 || *small == -1)) return {static_cast<size_t>(-*small), {}};
    const bool counts_up = *data->number > Integer(0);
    return {counts_up ? 1U : 0U, {number(*data->number + Integer(counts_up ? -1 : 1))}};
  }
  if (!small || *small < 0 || static_cast<size_t>(*small) >= count)
    throw Failure{"a match meets another datatype"};
  return {static_cast<size_t>(*small), {}};
}

Machine::Handle Machine::apply(Handle function, std::vector<Handle> args) {
  const Expr* e = nullptr;
  Scope scope;
  Handle result = enter(std::move(function), std::move(args), e, scope);
  return result != nullptr ? result : evaluate(e, std::move(scope));
}

// The result, or null if that is the value of `e` in `scope`.
Machine::Handle Machine::enter(Handle function, std::vector<Handle> args, const Expr*& e,
                               Scope& scope) {
  for (function = force(std::move(function)); !args.empty();) {
    if (function->form == Form::Marker) throw Failure{"a function is matched"};
    if (function->form != Form::Closure) break;
    const auto* lam = as<Lam>(function->code);
    const size_t wanted = lam != nullptr ? lam->params.size() : 1;
    args.insert(args.begin(), function->parts.begin(), function->parts.end());
    if (args.size() < wanted) {
      Handle partial = delay(lam, function->scope);
      partial->parts = std::move(args);
      return partial;
    }
    if (lam != nullptr) {
      scope = bind(lam->params, args, function->scope);
      e = lam->body;
    } else {
      const Mu& mu = cast<Mu>(function->code);
      scope = bind(mu.self, function, function->scope);
      select(*mu.match, args[0], e, scope);
    }
    args.erase(args.begin(), args.begin() + static_cast<ptrdiff_t>(wanted));
    if (args.empty()) return nullptr;
    function = evaluate(e, std::move(scope));
  }
  return function;
}

void Machine::select(const Case& match, Handle value, const Expr*& e, Scope& scope) {
  const Constructed found = open(std::move(value), match.arms.size());
  const Arm& arm = match.arms[found.position];
  if (arm.fields.size() != found.fields.size()) throw Failure{"a match meets another datatype"};
  scope = bind(arm.fields, found.fields, std::move(scope));
  e = arm.body;
}

void Machine::probe(const Probe& probe, const Expr*& e, Scope& scope) {
  const Handle value = evaluate(probe.scrutinee, scope);
  e = probe.fallback;
  for (const ProbeArm& arm : probe.arms) {
    if (value->form != Form::Closure || value->code != arm.function->body ||
        value->parts.size() != arm.fields.size())
      continue;
    scope = bind(arm.fields, value->parts, std::move(scope));
    e = arm.body;
    return;
  }
}

Machine::Handle Machine::evaluate(const Expr* e, Scope scope) {
  while (true) {
    step();
    switch (e->kind) {
      case Kind::Local:
      case Kind::Ref:
      case Kind::Imm:
      case Kind::Lam: return force(delay(e, scope));
      case Kind::Con: {
        const Constructor& constructor = *cast<Con>(e).constructor;
        return construct(constructor.datatype->constructors.size(), constructor.position,
                         delay(cast<Con>(e).fields, scope));
      }
      case Kind::Prim: {
        const Prim& prim = cast<Prim>(e);
        const std::vector<Handle> operands = delay(prim.operands, scope);
        return operands.size() == 1 ? unary(prim.op, operands[0])
                                    : binary(prim.op, operands[0], operands[1]);
      }
      case Kind::App: {
        const App& app = cast<App>(e);
        if (Handle result = enter(delay(app.function, scope), delay(app.args, scope), e, scope))
          return result;
        break;
      }
      case Kind::Mu: {
        Handle self = delay(e, scope);
        self->form = Form::Closure;
        enter(self, {delay(cast<Mu>(e).match->scrutinee, scope)}, e, scope);
        break;
      }
      case Kind::Let: {
        // An attempt must mean what the value does.
        const Let& let = cast<Let>(e);
        scope =
            bind(let.var, delay(let.attempt != nullptr ? let.attempt : let.value, scope), scope);
        e = let.body;
        break;
      }
      case Kind::Case:
        select(cast<Case>(e), delay(cast<Case>(e).scrutinee, scope), e, scope);
        break;
      case Kind::Probe: probe(cast<Probe>(e), e, scope); break;
      case Kind::Join:
        scope = bind(cast<Join>(e).label, delay(e, scope), scope);
        e = cast<Join>(e).body;
        break;
      case Kind::Jump: {
        const Local label{{Kind::Local, {}}, cast<Jump>(e).label};
        const Handle target = delay(&label, scope);
        const Join& join = cast<Join>(target->code);
        scope = bind(join.params, delay(cast<Jump>(e).args, scope), target->scope);
        e = join.handler;
        break;
      }
    }
  }
}

}  // namespace cedc::ir
