// An encoded type is `∀ X. HANDLER ➔ … ➔ X`. A Church type has one handler for each constructor. A
// Mendler type has one handler, the algebra, and its constructors are those of the layer that the
// algebra is given. So the type is first read as a tree of handlers and layers, and then the two
// paths through that tree are compared with the constructors of a number, a boolean and a list.
#include "frontend/interface/encoding.h"

#include <algorithm>

#include "frontend/kernel/conversion.h"
#include "frontend/kernel/reader.h"

namespace cedc::interface {
namespace {

using core::Closure;
using core::Form;
using core::Value;
using core::Variable;

// What lies on the path to one constructor.
struct Census {
  int choices = 0;
  int elements = 0;
  int recursions = 0;
  int subterms = 0;
  int recursors = 0;

  void add(const Part& part, size_t position) {
    elements += part.kind == Part::Kind::kElement;
    recursions += part.kind == Part::Kind::kFolded || part.kind == Part::Kind::kSubterm;
    subterms += part.kind == Part::Kind::kSubterm;
    recursors += part.kind == Part::Kind::kRecursor;
    if (part.cases.empty()) return;
    choices += part.cases.size() == 2;
    for (const Part& inner : part.cases[part.cases.size() == 2 ? position : 0]) {
      add(inner, position);
    }
  }
  bool fits() const {
    return choices == 1 && recursions <= 1 && elements <= recursions && subterms <= recursors;
  }
};

class Recogniser {
 public:
  explicit Recogniser(core::Evaluator& evaluator) : evaluator_(evaluator) {}

  std::optional<Encoding> recognise(Value* type) {
    std::optional<Part> part = encoded(uncovered(type));
    if (!part) return std::nullopt;
    Census first;
    Census second;
    first.add(*part, 0);
    second.add(*part, 1);
    if (!first.fits() || !second.fits() || first.recursions + second.recursions > 1) {
      return std::nullopt;
    }
    const Shape shape = first.elements + second.elements > 0       ? Shape::kList
                        : first.recursions + second.recursions > 0 ? Shape::kNumber
                                                                   : Shape::kData;
    return Encoding{std::move(*part), shape, first.recursions > 0 ? 1U : 0U, element_, plain_};
  }

 private:
  Value* uncovered(Value* type) {
    plain_ &= evaluator_.whnf(type)->form != Form::kIota;
    return first_part(evaluator_, type);
  }

  bool headed_by(Value* type, const Variable* variable) {
    type = evaluator_.whnf(type);
    if (core::head_of(type) != variable) return false;
    plain_ &= type == variable;
    return true;
  }

  Value* past(const Closure* binder) {
    return evaluator_.instantiate(binder, evaluator_.fresh(binder));
  }

  std::optional<Part> encoded(Value* type) {
    const Closure* pi = as_pi(evaluator_, type);
    if (pi == nullptr || !pi->on_type) return std::nullopt;
    Variable* answer = evaluator_.fresh(pi);
    if (result_ == nullptr) result_ = answer;
    bound_.push_back(answer);
    Part part{Part::Kind::kEncoded};
    for (type = evaluator_.instantiate(pi, answer); (pi = as_pi(evaluator_, type)) != nullptr;
         type = past(pi)) {
      if (pi->erased || !add_case(part, pi->domain, answer)) return std::nullopt;
    }
    if (part.cases.empty() || !headed_by(type, answer)) return std::nullopt;
    return part;
  }

  std::optional<Part> layer(Value* type) {
    evaluator_.descend();
    type = uncovered(type);
    const core::Spine spine = core::spine_of(type);
    const core::Datatype* datatype = datatype_of(spine);
    if (datatype == nullptr) return encoded(type);
    Value* kind = core::kind_of(evaluator_, family_of(spine, *datatype));
    Variable* self = evaluator_.fresh(kWildcard, kind, true);
    bound_.push_back(self);
    Part part{Part::Kind::kDeclared};
    for (const core::Global* constructor : datatype->constructors) {
      if (!add_case(part, signature_of(evaluator_, *constructor, spine, self), self))
        return std::nullopt;
    }
    if (part.cases.empty()) return std::nullopt;
    return part;
  }

  // `type` is that of a handler or a constructor, which must end in `answer`.
  bool add_case(Part& part, Value* type, const Variable* answer) {
    if (part.cases.size() == 2) return false;
    std::vector<Part> fields;
    bool algebra = false;
    while (const Closure* pi = as_pi(evaluator_, type)) {
      Variable* variable = evaluator_.fresh(pi);
      type = evaluator_.instantiate(pi, variable);
      if (pi->on_type && answer == result_ && subterm_ == nullptr) {
        algebra = true;
        subterm_ = variable;
        bound_.push_back(variable);
      } else if (pi->erased) {
        plain_ = false;
      } else if (std::optional<Part> found = field(pi->domain, algebra)) {
        fields.push_back(std::move(*found));
      } else {
        return false;
      }
    }
    // An element with no tail beside it can only be the unit in a sum of products.
    if (fields.size() == 1 && fields[0].kind == Part::Kind::kElement) {
      std::optional<Part> unit = layer(std::exchange(element_, earlier_element_));
      if (!unit || unit->cases.size() != 1 || !unit->cases[0].empty()) return false;
      fields[0] = std::move(*unit);
    }
    part.cases.push_back(std::move(fields));
    return headed_by(type, answer);
  }

  std::optional<Part> field(Value* type, bool of_algebra) {
    if (headed_by(type, result_)) return Part{Part::Kind::kFolded};
    if (headed_by(type, subterm_)) return Part{Part::Kind::kSubterm};
    if (evaluator_.whnf(type)->form == Form::kEquation) return ignored();
    if (of_algebra) {
      // An algebra may be given more functions on subterms than the recursor, such as a cast.
      if (Value* codomain = from_subterm(type)) {
        return headed_by(codomain, result_) ? Part{Part::Kind::kRecursor} : ignored();
      }
      return layer(type);
    }
    const auto is_bound = [&](const Variable* variable) {
      return std::ranges::find(bound_, variable) != bound_.end();
    };
    if (core::mentions(evaluator_, type, is_bound)) return layer(type);
    earlier_element_ = std::exchange(element_, type);
    return Part{Part::Kind::kElement};
  }

  Part ignored() {
    plain_ = false;
    return {Part::Kind::kIgnored};
  }

  // T, if the type is `R ➔ T` behind erased indices.
  Value* from_subterm(Value* type) {
    const Closure* pi = as_pi(evaluator_, type);
    const bool indexed = pi != nullptr && pi->erased;
    while (pi != nullptr && pi->erased) pi = as_pi(evaluator_, past(pi));
    if (pi == nullptr || !headed_by(pi->domain, subterm_)) return nullptr;
    plain_ &= !indexed;
    return past(pi);
  }

  core::Evaluator& evaluator_;
  const Variable* result_ = nullptr;   // X
  const Variable* subterm_ = nullptr;  // R
  std::vector<const Variable*> bound_;
  Value* element_ = nullptr;
  Value* earlier_element_ = nullptr;
  bool plain_ = true;
};

}  // namespace

std::optional<Encoding> recognise_encoding(core::Evaluator& evaluator, Value* type) {
  return Recogniser(evaluator).recognise(type);
}

bool returns_its_own_variable(core::Evaluator& evaluator, Value* type) {
  const Closure* pi = as_pi(evaluator, type);
  if (pi == nullptr || !pi->on_type) return false;
  Variable* own = evaluator.fresh(pi);
  for (type = evaluator.instantiate(pi, own); (pi = as_pi(evaluator, type)) != nullptr;) {
    type = evaluator.instantiate(pi, evaluator.fresh(pi));
  }
  return core::head_of(evaluator.whnf(type)) == own;
}

Closure* as_pi(core::Evaluator& evaluator, Value* type) {
  type = evaluator.whnf(type);
  return type->form == Form::kPi ? type->as<Closure>() : nullptr;
}

Value* first_part(core::Evaluator& evaluator, Value* type) {
  while ((type = evaluator.whnf(type))->form == Form::kIota) type = type->as<Closure>()->domain;
  return type;
}

const core::Datatype* datatype_of(const core::Spine& spine) {
  const auto* head = spine.head->when<core::Head>();
  const bool declared = head != nullptr && head->global->role == core::Role::kDatatype;
  return declared ? head->global->datatype : nullptr;
}

Value* family_of(const core::Spine& spine, const core::Datatype& datatype) {
  const size_t count = datatype.parameter_count;
  return count == 0 ? spine.head : spine.applications[count - 1];
}

}  // namespace cedc::interface
