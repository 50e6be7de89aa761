// From the tree of one function to its graph. Each λ and each thunk inside becomes a function of
// its own, whose captures are found as its body is walked. What is built of constants becomes
// static.
#include <algorithm>
#include <memory>

#include "backend/flow/catalogue.h"
#include "erase/ir/terms.h"
#include "runtime/layout.h"

namespace cedc::backend::flow {
namespace {

using ir::Rep;
using Operands = std::vector<Operand>;

// Looking no further back for an arm with the same answer keeps a wide match linear.
constexpr size_t kArmsCompared = 8;

struct Known {
  Operand operand;
  Rep rep = Rep::Lazy;
  uint32_t info = kNone;  // Of a closure whose code is known.
  bool is_boxed = false;  // Built here, and no immediate.
};

// Where the value of an expression goes: to a block's one parameter, or with no block to the
// caller.
struct Destination {
  BlockId block = kNone;
  Rep rep = Rep::Value;
};

bool all_static(const Operands& operands) {
  return std::ranges::none_of(operands, &Operand::is_register);
}

bool branches(const ir::Expr* e) {
  return e->kind == ir::Kind::Let || e->kind == ir::Kind::Case || e->kind >= ir::Kind::Probe;
}

// Tests that a pass made up have no datatype, and are of numbers.
bool counts(const ir::Datatype* datatype) {
  return datatype == nullptr || ir::zero_position(datatype).has_value();
}

const ir::Global* global_function(const ir::Expr* e) {
  const auto* ref = ir::as<ir::Ref>(e);
  return ref != nullptr && ir::arity(*ref->global) > 0 ? ref->global : nullptr;
}

bool is_built_at_once(const ir::Expr* e) {
  if (const auto* app = ir::as<ir::App>(e)) {
    const ir::Global* global = global_function(app->function);
    return global != nullptr && app->args.size() < ir::arity(*global);
  }
  return ir::is_atom(e) || e->kind == ir::Kind::Lam || e->kind == ir::Kind::Con;
}

// Whether, within so many matches, each path matches or returns `var` before it does anything else.
bool tests_first(const ir::Expr* e, const ir::Var* var, size_t depth) {
  if (const auto* probe = ir::as<ir::Probe>(e)) e = probe->scrutinee;
  const auto* match = ir::as<ir::Case>(e);
  const auto* local = ir::as<ir::Local>(match != nullptr ? match->scrutinee : e);
  if (local != nullptr && local->var == var) return true;
  return match != nullptr && depth > 0 && match->arms.size() <= 2 &&
         std::ranges::all_of(match->arms, [&](const ir::Arm& arm) {
           return tests_first(arm.body, var, depth - 1);
         });
}

// What a caller must do for a parameter. A match evaluates it for free.
Rep rep_on_entry(const ir::Lam& function, const ir::Var* param) {
  return param->rep == Rep::Value && tests_first(function.body, param, 2) ? Rep::Lazy : param->rep;
}

class Flattener {
 public:
  Flattener(Catalogue& catalogue, std::string_view owner, std::string_view suffix,
            Flattener* parent = nullptr)
      : catalogue_(catalogue),
        owner_(owner),
        parent_(parent),
        span_(parent != nullptr ? parent->span_ : Span{}) {
    function_.name = std::string(owner) += suffix;
    function_.register_count = 1;
    start(new_block());
  }

  Function global(const ir::Global& global) {
    function_.span = span_ = global.span;
    const ir::Expr* body = global.body;
    if (const auto* lam = ir::as<ir::Lam>(body)) {
      for (const ir::Var* var : lam->params) {
        scope_[var] = {add_param(rep_on_entry(*lam, var)).operand, var->rep};
      }
      body = lam->body;
    }
    flatten(body, {});
    return std::move(function_);
  }

  Function partial(const ir::Global& global, size_t held) {
    const size_t taken = std::min<size_t>(ir::arity(global) - held, CED_REGISTER_ARGUMENTS);
    std::vector<Known> arguments(held);
    for (size_t i = 0; i < taken; ++i) arguments.push_back(add_param(Rep::Lazy));
    for (uint32_t i = 0; i < held; ++i) arguments[i] = compute({Op::Capture, {Operand::reg(0)}, i});
    deliver(call(global, arguments), {});
    return std::move(function_);
  }

  Function entry(const ir::Global& global, const Entry& entry) {
    std::vector<Known> arguments;
    while (arguments.size() < entry.arguments) arguments.push_back(add_param(Rep::Value));
    deliver(call(global, arguments), {});
    return std::move(function_);
  }

 private:
  // Blocks and instructions.

  Operand new_register() { return Operand::reg(function_.register_count++); }
  Known add_param(Rep rep) {
    function_.params.push_back(rep);
    return {new_register(), rep};
  }
  BlockId new_block() {
    function_.blocks.emplace_back();
    return function_.blocks.size() - 1;
  }
  Known add_block_param(BlockId block, Rep rep) {
    const Operand param = new_register();
    function_.blocks[block].params.push_back(param.value);
    return {param, rep};
  }
  BlockId block_binding(std::span<ir::Var* const> vars) {
    const BlockId block = new_block();
    for (const ir::Var* var : vars) scope_[var] = add_block_param(block, var->rep);
    return block;
  }
  void start(BlockId block) { function_.order.push_back(block); }
  std::vector<Instruction>& code() { return function_.blocks[function_.order.back()].code; }
  void emit(Instruction instruction) { code().emplace_back(std::move(instruction)).span = span_; }
  void reach(const ir::Expr* e) { span_ = e->span.valid() ? e->span : span_; }

  Known compute(Instruction instruction) {
    const Known result = {new_register(), instruction.rep};
    instruction.result = result.operand.value;
    emit(std::move(instruction));
    return result;
  }

  // Variables.

  Known constant(Operand operand) const { return {operand, catalogue_.rep_of(operand)}; }

  Known look_up(const ir::Var* var) {
    if (auto found = scope_.find(var); found != scope_.end()) return found->second;
    Known known = parent_->look_up(var);
    if (known.operand.is_register()) {
      const Operand outer = known.operand;
      known.operand = new_register();
      loads_.push_back({Op::Capture,
                        {Operand::reg(0)},
                        static_cast<uint32_t>(captures_.size()),
                        known.rep,
                        static_cast<Reg>(known.operand.value)});
      captures_.push_back(outer);
    }
    return scope_[var] = known;
  }

  Known atom(const ir::Expr* e) {
    if (const auto* local = ir::as<ir::Local>(e)) return look_up(local->var);
    if (const auto* ref = ir::as<ir::Ref>(e)) return constant(catalogue_.value_of(*ref->global));
    return constant(Operand::immediate(ir::cast<ir::Imm>(e).value));
  }

  std::vector<Known> atoms(std::span<ir::Expr* const> exprs) {
    std::vector<Known> result;
    result.reserve(exprs.size());
    for (const ir::Expr* e : exprs) result.push_back(atom(e));
    return result;
  }

  static Operands operands_of(std::span<const Known> values, Operands first = {}) {
    for (const Known& value : values) first.push_back(value.operand);
    return first;
  }

  Known in_register(Known known) {
    return known.operand.is_register() ? known : compute({Op::Move, {known.operand}, 0, known.rep});
  }

  Known evaluate(Known known, Rep rep) {
    if (known.rep >= rep) return known;
    known = in_register(known);
    emit({.op = Op::Evaluate, .operands = {known.operand}, .rep = rep, .bail = bail_});
    known.rep = rep;
    return known;
  }

  // Objects.

  Known close(uint32_t info, Operands captures) {
    if (catalogue_.info(info).arity == 0) return compute({Op::Close, std::move(captures), info});
    Known closure =
        all_static(captures)
            ? constant(catalogue_.add_static({Static::Kind::Closure, info, std::move(captures)}))
            : compute({Op::Close, std::move(captures), info, Rep::Value});
    closure.info = info;
    return closure;
  }

  // A closure, or with no parameters a thunk.
  Known enclose(std::span<ir::Var* const> params, const ir::Expr* body) {
    // On the heap, since these nest as deeply as the program does.
    auto inner =
        std::make_unique<Flattener>(catalogue_, owner_, params.empty() ? ".thunk" : ".fn", this);
    inner->function_.is_thunk = params.empty();
    const size_t taken = std::min<size_t>(params.size(), CED_REGISTER_ARGUMENTS);
    for (const ir::Var* var : params.first(taken)) inner->scope_[var] = inner->add_param(Rep::Lazy);
    if (taken < params.size()) {
      inner->deliver(inner->enclose(params.subspan(taken), body), {});
    } else {
      inner->flatten(body, {});
    }
    // A thunk needs room for its value.
    if (params.empty() && inner->captures_.empty()) inner->captures_ = {Operand::immediate(0)};
    std::vector<Instruction>& first = inner->function_.blocks[0].code;
    first.insert(first.begin(), inner->loads_.begin(), inner->loads_.end());
    const bool has_tuple = params.empty() && !inner->loads_.empty();
    const std::optional<size_t> field = has_tuple ? ir::selected_field(body) : std::nullopt;
    const uint32_t info = catalogue_.add_info(std::move(inner->function_), inner->captures_.size(),
                                              field ? *field + 1 : 0);
    return close(info, std::move(inner->captures_));
  }

  Known construct(const ir::Con& con) {
    const uint32_t position = con.constructor->position;
    Operands fields = operands_of(atoms(con.fields));
    const auto count = static_cast<uint32_t>(con.constructor->datatype->constructors.size());
    Instruction built = {.op = Op::Construct,
                         .operands = fields,
                         .index = position,
                         .rep = Rep::Value,
                         .count = count};
    if (ir::is_successor(*con.constructor) && !atom(con.fields[0]).is_boxed) {
      built.op = Op::Successor;
      built.counts = counts(con.constructor->datatype);
      ced_word word = 0;
      if (fields[0].kind == Operand::Kind::Immediate &&
          ced_successor(position, ced_immediate(fields[0].value), &word)) {
        return constant(Operand::immediate(ced_immediate_value(word)));
      }
    }
    Known made =
        all_static(fields)
            ? constant(catalogue_.add_static({Static::Kind::Constructor, position, fields, count}))
            : compute(built);
    made.is_boxed = built.op == Op::Construct;
    return made;
  }

  // Calls.

  Known run(Op op, Operands operands, uint32_t function, Rep result) {
    if (bail_ != kNone && site_ == kNone) {
      emit({Op::Jump, {}, bail_});
      start(new_block());  // Never reached.
    } else if (bail_ != kNone) {
      emit({.op = Op::Permit, .site = site_, .bail = bail_});
      return compute({.op = op,
                      .operands = std::move(operands),
                      .index = function,
                      .rep = result,
                      .site = site_,
                      .bail = bail_});
    }
    return compute({op, std::move(operands), function, result});
  }

  Known apply(Known function, std::span<const Known> arguments) {
    while (!arguments.empty()) {
      const Info* code = function.info != kNone ? &catalogue_.info(function.info) : nullptr;
      const bool direct = code != nullptr && code->arity <= arguments.size();
      const size_t taken =
          direct ? code->arity : std::min<size_t>(arguments.size(), CED_REGISTER_ARGUMENTS);
      function = run(direct ? Op::Call : Op::Apply,
                     operands_of(arguments.first(taken), {function.operand}),
                     direct ? code->function : 0, Rep::Value);
      arguments = arguments.subspan(taken);
    }
    return function;
  }

  Known call(const ir::Global& global, std::span<const Known> arguments) {
    const size_t arity = ir::arity(global);
    if (arity == 0 || arguments.empty()) {
      return apply(constant(catalogue_.value_of(global)), arguments);
    }
    if (arguments.size() < arity) {
      return close(catalogue_.partial_info(global, arguments.size()), operands_of(arguments));
    }
    Operands operands(1);
    const auto& lam = ir::cast<ir::Lam>(global.body);
    for (size_t i = 0; i < arity; ++i) {
      operands.push_back(evaluate(arguments[i], rep_on_entry(lam, lam.params[i])).operand);
    }
    return apply(run(Op::Call, std::move(operands), catalogue_.function_of(global), global.result),
                 arguments.subspan(arity));
  }

  // Expressions.

  Known primitive(const ir::Prim& prim) {
    Instruction instruction = {.op = Op::Prim,
                               .rep = ir::is_test(prim.op) ? Rep::Immediate : Rep::Value,
                               .prim = prim.op,
                               .bail = bail_};
    for (const Known& operand : atoms(prim.operands)) {
      instruction.operands.push_back(evaluate(operand, Rep::Value).operand);
    }
    return compute(std::move(instruction));
  }

  // For an expression that does not branch. An atom is left unevaluated.
  Known straight(const ir::Expr* e) {
    reach(e);
    if (ir::is_atom(e)) return atom(e);
    if (const auto* lam = ir::as<ir::Lam>(e)) return enclose(lam->params, lam->body);
    if (const auto* con = ir::as<ir::Con>(e)) return construct(*con);
    if (const auto* prim = ir::as<ir::Prim>(e)) return primitive(*prim);
    const auto& app = ir::cast<ir::App>(e);
    const std::vector<Known> arguments = atoms(app.args);
    const auto* ref = ir::as<ir::Ref>(app.function);
    return ref != nullptr ? call(*ref->global, arguments) : apply(atom(app.function), arguments);
  }

  void deliver(Known value, Destination destination) {
    if (destination.block != kNone) {
      emit({Op::Jump, {evaluate(value, destination.rep).operand}, destination.block});
      return;
    }
    Instruction* last = code().empty() ? nullptr : &code().back();
    if (last != nullptr && (last->op == Op::Call || last->op == Op::Apply) &&
        Operand::reg(last->result) == value.operand) {
      last->op = last->op == Op::Call ? Op::TailCall : Op::TailApply;
      last->result = kNone;
    } else {
      emit({Op::Return, {value.operand}});
    }
  }

  Known strict(const ir::Expr* e, Rep rep) {
    if (!branches(e)) return evaluate(straight(e), rep);
    const BlockId next = new_block();
    const Known result = add_block_param(next, rep);
    flatten(e, {next, rep});
    start(next);
    return result;
  }

  Known delay(const ir::Let& let, uint32_t site) {
    const Known thunk = enclose({}, let.value);
    return let.is_likely ? compute({.op = Op::Guess, .operands = {thunk.operand}, .site = site})
                         : thunk;
  }

  Known lazy(const ir::Let& let) {
    reach(let.value);
    if (is_built_at_once(let.value)) return straight(let.value);
    const uint32_t site = let.is_likely ? catalogue_.new_site() : kNone;
    if (let.attempt == nullptr) return delay(let, site);
    const BlockId next = new_block();
    const Known result = add_block_param(next, Rep::Lazy);
    const BlockId outer_bail = std::exchange(bail_, new_block());
    const uint32_t outer_site = std::exchange(site_, site);
    flatten(let.attempt, {next, Rep::Lazy});
    site_ = outer_site;
    start(std::exchange(bail_, outer_bail));
    emit({Op::Jump, {delay(let, site).operand}, next});
    start(next);
    return result;
  }

  // Outside an attempt, a Match or a Probe does the evaluating.
  Known scrutinize(const ir::Expr* e) {
    const Known scrutinee = in_register(atom(e));
    if (bail_ != kNone) return evaluate(scrutinee, Rep::Value);
    if (!code().empty() && code().back().op == Op::Evaluate && code().back().rep == Rep::Value &&
        code().back().operands[0] == scrutinee.operand) {
      code().pop_back();
    }
    return scrutinee;
  }

  void match(const ir::Case& match, Destination destination) {
    const Known scrutinee = scrutinize(match.scrutinee);
    std::vector<Target> targets;
    // In a wide match, the constructors without fields that give the same answer share a block.
    const auto is_answer = [&](const ir::Arm& arm) {
      return match.arms.size() > 2 && arm.fields.empty() && ir::is_atom(arm.body);
    };
    std::vector<size_t> distinct;
    for (const ir::Arm& arm : match.arms) {
      const auto recent = std::span(distinct).last(std::min(distinct.size(), kArmsCompared));
      const auto same = std::ranges::find_if(recent, [&](size_t i) {
        return is_answer(arm) && is_answer(match.arms[i]) &&
               ir::same_atom(arm.body, match.arms[i].body);
      });
      if (same == recent.end()) {
        distinct.push_back(targets.size());
        targets.push_back({block_binding(arm.fields)});
      } else {
        targets.push_back(targets[*same]);
      }
    }
    const bool has_field =
        targets.size() == 2 && match.arms[0].fields.size() + match.arms[1].fields.size() == 1;
    emit({.op = Op::Match,
          .operands = {scrutinee.operand},
          .counts = has_field && counts(match.datatype),
          .bail = bail_,
          .targets = targets});
    for (const size_t i : distinct) {
      start(targets[i].block);
      reach(&match);
      flatten(match.arms[i].body, destination);
    }
  }

  void probe(const ir::Probe& probe, Destination destination) {
    const Known scrutinee = scrutinize(probe.scrutinee);
    std::vector<Target> targets;
    for (const ir::ProbeArm& arm : probe.arms) {
      targets.push_back(
          {block_binding(arm.fields), catalogue_.partial_info(*arm.function, arm.fields.size())});
    }
    const BlockId fallback = new_block();
    emit({.op = Op::Probe, .operands = {scrutinee.operand}, .index = fallback, .targets = targets});
    for (size_t i = 0; i < targets.size(); ++i) {
      start(targets[i].block);
      flatten(probe.arms[i].body, destination);
    }
    start(fallback);
    flatten(probe.fallback, destination);
  }

  void jump(const ir::Jump& jump) {
    const auto [block, params] = labels_.at(jump.label);
    Operands operands;
    for (const Known& argument : atoms(jump.args)) {
      operands.push_back(evaluate(argument, params[operands.size()]->rep).operand);
    }
    emit({Op::Jump, std::move(operands), block});
  }

  void flatten(const ir::Expr* e, Destination destination) {
    while (true) {
      reach(e);
      if (const auto* let = ir::as<ir::Let>(e)) {
        const Rep rep = let->var->rep;
        const Known value = rep == Rep::Lazy ? lazy(*let) : strict(let->value, rep);
        scope_[let->var] = value;
        e = let->body;
      } else if (const auto* join = ir::as<ir::Join>(e)) {
        const BlockId handler = block_binding(join->params);
        labels_[join->label] = {handler, join->params};
        flatten(join->body, destination);
        start(handler);
        e = join->handler;
      } else {
        break;
      }
    }
    switch (e->kind) {
      case ir::Kind::Case: return match(ir::cast<ir::Case>(e), destination);
      case ir::Kind::Probe: return probe(ir::cast<ir::Probe>(e), destination);
      case ir::Kind::Jump: return jump(ir::cast<ir::Jump>(e));
      default: break;
    }
    deliver(straight(e), destination);
  }

  Catalogue& catalogue_;
  std::string_view owner_;
  Flattener* parent_;
  Span span_;  // Of the code that is being flattened.
  Function function_;
  std::unordered_map<const ir::Var*, Known> scope_;
  std::unordered_map<const ir::Var*, std::pair<BlockId, std::span<ir::Var*>>> labels_;
  Operands captures_;  // As the parent names them.
  std::vector<Instruction> loads_;
  BlockId bail_ = kNone;
  uint32_t site_ = kNone;  // Of the attempt that `bail_` is for, if that may guess.
};

}  // namespace

Function flatten_global(Catalogue& catalogue, const ir::Global& global) {
  return std::make_unique<Flattener>(catalogue, global.name, "")->global(global);
}

Function flatten_partial(Catalogue& catalogue, const ir::Global& global, size_t held) {
  return Flattener(catalogue, global.name, ".closure").partial(global, held);
}

Function flatten_entry(Catalogue& catalogue, const ir::Global& global, const Entry& entry) {
  return Flattener(catalogue, global.name, ".entry").entry(global, entry);
}

}  // namespace cedc::backend::flow
