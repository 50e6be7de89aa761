// What the checker's tests share: a session whose files are texts in memory.
#pragma once

#include <string>

#include "frontend/session.h"
#include "frontend/syntax/render.h"

namespace cedc {

inline const std::string kPrelude =
    "data Bool : ★ = true : Bool | false : Bool.\n"
    "data Nat : ★ = zero : Nat | suc : Nat ➔ Nat.\n"
    "data List (A : ★) : ★ = nil : List | cons : A ➔ List ➔ List.\n"
    "add : Nat ➔ Nat ➔ Nat = λ m. λ n. μ go. m { zero ➔ n | suc k ➔ suc (go k) }.\n";

struct Files {
  explicit Files(SessionOptions options = {.limits = {.steps = 2'000'000}})
      : session(std::move(options)) {
    write("base", kPrelude);
  }

  // `body` comes after the header.
  void write(const std::string& name, const std::string& body) {
    session.set_overlay(name + ".ced", "module " + name + ".\n" + body);
  }
  const Module& load(const std::string& name) { return *session.load(name + ".ced").module; }
  const Module& check(const std::string& body) {
    write("m", "import base.\n" + body);
    return load("m");
  }
  std::string rendered() {
    std::string text;
    for (const Diagnostic& diagnostic : session.take_diagnostics()) {
      text += render_text(session.sources(), diagnostic);
    }
    return text;
  }

  Session session;
};

}  // namespace cedc
