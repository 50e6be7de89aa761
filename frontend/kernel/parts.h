// A walk over the immediate parts of a core term.
#pragma once

#include "frontend/kernel/core.h"

namespace cedc::core {

// Calls `visit(part, binders)` on each part, with the number of binders that it is under.
template <typename Visit>
void for_each_part(const Term& term, const Visit& visit) {
  if (Binder::carries(term.tag)) {
    if (term.as<Binder>().domain != nullptr) visit(*term.as<Binder>().domain, 0);
    visit(*term.as<Binder>().body, 1);
  } else if (term.tag == Tag::kApp) {
    visit(*term.as<App>().function, 0);
    visit(*term.as<App>().argument, 0);
  } else if (term.tag == Tag::kLet) {
    visit(*term.as<Let>().value, 0);
    visit(*term.as<Let>().body, 1);
  } else if (term.tag == Tag::kEquation) {
    visit(*term.as<Equation>().left, 0);
    visit(*term.as<Equation>().right, 0);
  } else if (term.tag == Tag::kMatch) {
    const auto& match = term.as<Match>();
    visit(*match.scrutinee, 0);
    for (const Case& branch : match.cases) {
      visit(*branch.body, branch.fields.size() + (match.recursive() ? 1 : 0));
    }
  } else if (term.tag == Tag::kNote) {
    const auto& note = term.as<Note>();
    visit(*note.body, note.name.valid() ? 1 : 0);
    for (const Note::Part& part : note.parts) {
      if (part.term != nullptr) visit(*part.term, 0);
    }
  }
}

}  // namespace cedc::core
