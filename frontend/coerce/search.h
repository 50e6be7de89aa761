// Every conversion is one problem: given an erasure and a type, write a term that has both. A term
// is taken apart along the type, erased arguments become unknowns, and where two datatypes meet a
// lemma is proved by induction. Each function gives null if it fails.
//
// The first way that works is kept, and the number of ways tried is bounded.
#pragma once

#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "frontend/coerce/coerce.h"
#include "frontend/coerce/unifier.h"

namespace cedc::coerce {

using Code = Proposal::Code;
using core::Telescope;
using core::Value;
using core::Variable;

enum class Effort : uint8_t {
  kGlance,    // For advice. It is short, and defines no lemma.
  kQuick,     // It believes that a lemma which failed before will fail again.
  kThorough,  // It does not, looks through the scope, and notes obstacles.
};

enum class Spelling : uint8_t {
  kTyped,
  kTypedIfPossible,
  kGuide,  // Terms are only erasures.
};

// A term that synthesises its type.
struct Known {
  Code code = nullptr;
  Value* type = nullptr;
  Value* erasure = nullptr;
};

// A premise, a hypothesis of the goal, a field, or an induction hypothesis.
struct Fact {
  enum class Kind : uint8_t {
    kIdentity,    // A function that erases to `λ x. x`.
    kConversion,  // It concludes with an Image.
    kEquation,
    kOther,
  };

  Variable* variable;
  Kind kind;
  bool busy = false;  // Its own argument is being converted.
};

// A function with the arguments that it has been given so far, each an unknown or its solution.
struct Call {
  Code head;
  Value* type;
  std::vector<Variable*> arguments;
};

// A type that says "some y of type T has this erasure", in one of three ways.
struct Image {
  enum class Form : uint8_t {
    kIntersection,  // ι y : T. {y ≃ v}
    kContinuation,  // ∀ X : ★. (∀ i…. ∀ y : T. {y ≃ v} ➾ X) ➔ X
    kRecord,        // A datatype with one constructor, which has those fields.
  };

  Form form;
  std::vector<Variable*> bound;  // The last two are y and the proof.
  Value* erasure = nullptr;
  bool reversed = false;                      // The equation is {v ≃ y}.
  size_t projections = 0;                     // It is the first part of so many intersections.
  const core::Global* constructor = nullptr;  // Of a record.

  Variable* typed() const { return bound[bound.size() - 2]; }
};

// Variables that are in use, and whose binder is yet to be put around the code that uses them.
// The image may be a continuation with a proof alone.
struct Opening {
  Code code;
  Image image;
};

// A datatype with its arguments.
struct Family {
  const core::Datatype* data;
  core::Spine spine;
  Value* at_parameters;

  std::span<core::Applied* const> indices() const {
    return std::span(spine.applications).subspan(data->parameter_count);
  }
};

// The variables of a statement about every value of a family.
struct Induction {
  Family family;
  std::vector<Variable*> binders;  // The indices, and then the value.
  Variable* about;                 // That value or, for a relation, one of its indices.
  Value* instance;                 // What `about` is where the statement will be used.
  const core::Datatype* target;    // What the statement concludes with, if it is a datatype.

  Telescope indices() const { return std::span(binders).first(binders.size() - 1); }
};

// A choice of indices for the datatype that a lemma concludes with.
struct Target {
  Value* type;
  std::vector<Variable*> any;   // The lemma holds for each of these,
  std::vector<Variable*> some;  // and finds some of those.
};

// Gives a variable a value for as long as it lives.
template <typename T>
class Setting {
 public:
  Setting(T& variable, T value)
      : variable_(variable), before_(std::exchange(variable, std::move(value))) {}
  ~Setting() { variable_ = std::move(before_); }
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;

 private:
  T& variable_;
  T before_;
};

class Search {
 public:
  Search(const Site& site, Effort effort);

  Outcome run(Variable* subject, Telescope premises, Value* goal);
  bool converted_data() const { return !views_.empty(); }

  // spelling.cpp
  Code spell(Value* type, Spelling how = Spelling::kTypedIfPossible);

 private:
  using Step = FunctionRef<Code()>;

  // search.cpp
  Code attempt(Step step);
  Code quietly(Step step);
  Code under(Telescope variables, Step step);
  void assume(Variable* variable);
  Known known(Variable* variable) {
    return {write_.variable(variable), variable->classifier, variable};
  }
  std::span<const Context::Local> parameters() const;
  Call call_of(const core::Global* global);
  Variable* take(Call& call);
  bool give(Call& call, Value* argument);
  bool give_unerased(Call& call, Value* argument);
  Code complete(const Call& call, FunctionRef<Code(Code)> finish, const Known* source = nullptr);
  bool stands_for(Variable* argument, const Known* source);
  void pin(const Call& call, const Known* source);
  bool is_mentioned(const Call& call, size_t position);
  bool choose(Variable* unknown);
  Value* any_type(Value* kind);

  // terms.cpp
  Code retype(Value* term, Value* goal);
  Code retype_application(Value* term, Value* goal);
  Code construct(Value* term, Value* goal, bool goal_first);
  Code adapt(const Known& source, Value* goal);
  Code adapt_by_form(const Known& source, Value* goal);
  Code introduce(Call call, Value* term, Value* goal, bool advanced);
  Code conclude(const Call& call, Value* term, Value* goal);
  Code retarget(const Known& source, Value* goal);
  bool aim(Value* type, Value* goal);

  // images.cpp
  std::optional<Image> image_of(Value* type);
  std::optional<std::vector<Variable*>> continuation_of(Value* type);
  std::optional<Image> with_equation(Image image);
  std::optional<Image> call_for_image(Call& call);
  Value* continuation(Telescope found);
  Value* image_type(const Target& target, Value* erasure);
  bool premise_gives(Value* goal);
  Code by_premise(Value* term, const Known* source, Value* goal);
  Code by_identity(const Known& function, Value* term, const Known* source, Value* goal);
  Code by_image(const Known& conversion, Value* term, const Known* source, Value* goal);
  Code open(Code code, const Image& image);
  Code enclose(size_t first, Code answer, Code body);
  Code closing(Value* term, Value* goal, Step step);
  Code provide(Value* goal);
  Code provide_image(Call call);

  // datatypes.cpp
  std::optional<Family> family_of(Value* type);
  Value* domain_of(const core::Applied& application);
  Code as_whole(const Known& part, Value* goal);
  Code between_datatypes(const Known& source, const Family& from, const Family& to, Value* goal);
  bool is_circular(const Family& from, const Family& to);
  void align(Value* from, Value* to);
  void align(const Family& from, const Family& to);
  Code by_relation(const Known& source, const Family& to, Value* goal, bool from_scope);
  Code by_relation(const Family& relation, size_t position, const Known& source, const Family& to,
                   Value* goal);
  Code by_lemma(const Induction& induction, const Known& source, const Family& to, Value* goal);
  Known cast_for(const Induction& induction, const Target& target, Value* claim);

  // indices.cpp
  using TryTarget = FunctionRef<Code(const Target&)>;
  Code each_target(const Induction& induction, const Family& to, bool quantify, TryTarget visit);
  Code each_index(const Induction& induction, std::span<core::Applied* const> wanted, Target target,
                  bool quantify, TryTarget visit);
  Value* replace(Value* term, Value* part, Variable* variable, bool unfold);
  Value* generalised(const Induction& induction, Value* term, bool unfold);
  std::vector<Value*> measures(const Induction& induction);
  void find_measures(Value* term, const Induction& induction, std::vector<Value*>& found);
  bool fits(Value* term, Value* type);
  std::vector<const core::Global*> in_scope(core::Role role);

  // lemmas.cpp
  Induction induction_on(const Family& family, Value* instance, const core::Datatype* target);
  std::vector<Variable*> binders_of(Value* family);
  Known by_induction(const Induction& induction, Value* claim, bool with_facts);
  Code recursion(const Induction& induction, Value* claim);
  std::pair<std::vector<Variable*>, Value*> fields_of(const core::Global* constructor,
                                                      const Family& family, Value* self);
  ast::Case case_for(const core::Global* constructor, const Family& family, Variable* part,
                     Value* motive);
  bool has_general_facts();
  bool in_progress(const core::Datatype* from, const core::Datatype* to) const;

  // sharing.cpp
  bool can_share(Value* statement);
  Lemma& entry_for(Value* statement);
  Known shared(std::string_view name, Value* statement, Step derive,
               Spelling how = Spelling::kTypedIfPossible);
  Code by_shared_conversion(Variable* subject, Telescope premises, Value* goal);

  // proofs.cpp
  Code prove(Value* claim);
  Code use(Call call, Value* claim);
  Code prove_relation(const Family& relation, Value* claim);
  Code equal(Value* left, Value* right);
  Code equal(Value* left, Value* right, int rewrites);
  Code rewrite(Value* left, Value* right, int rewrites);
  Code rewrite_by_facts(Value* left, Value* right, int rewrites);
  Code rewrite_with(const Known& lemma, bool backwards, Value* left, Value* right, int rewrites);
  Code rewrite_measure(Value* left, Value* right, int rewrites);
  Code transport(const core::Spine& from, const core::Spine& to,
                 FunctionRef<Code(Value*, Value*)> equate, FunctionRef<Value*(Value*)> claim,
                 Code body);

  // spelling.cpp
  Code spell_kind(Value* kind, Spelling how);
  Code spell_binder(const core::Closure& binder, ast::Tag tag, Spelling how);
  Code spell_application(Value* type, Spelling how);
  Code erasure(Value* term);

  // obstacles.cpp
  bool is_worth_noting(Obstacle::Kind kind) const;
  void note(Obstacle::Kind kind, Value* from, Value* to);
  bool is_absurd(Value* claim);
  void note_unproved(Value* claim);
  Value* snapshot(Value* value);
  Value* substitute(Value* type, Variable* variable, Value* replacement);
  Value* with_hypotheses(Value* claim);
  Value* on_plain_data(Value* claim, Value* statement);
  Value* index_facts(Variable* variable, Value* plain_type, Value* claim, Value* statement,
                     std::vector<std::pair<Variable*, Value*>>& computed);
  Value* quantified(Value* statement);

  const Site& site_;
  core::Evaluator& evaluator_;
  Proposal& write_;
  Effort effort_;
  Unifier unifier_;
  uint64_t attempts_left_;
  uint64_t id_;

  std::vector<Fact> facts_;
  std::vector<Opening> openings_;
  std::unordered_map<const Variable*, Variable*> witnesses_;  // isType/f, for each Type/f.
  std::vector<const Induction*> inductions_;                  // Those in progress.
  int proof_depth_ = 0;
  bool is_sharing_ = false;  // What is being written will be checked in an empty context.

  Obstacle obstacle_;
  bool quiet_ = false;  // What is being tried is only a guess, so its failure tells nothing.
  const core::Global* constructor_ = nullptr;  // Whose case is being worked on.
  Obstacle failed_case_;                       // The first of the latest conversion.
  std::vector<std::pair<Value*, Value*>>
      views_;  // Data, each with a type that it was converted to.
};

}  // namespace cedc::coerce
