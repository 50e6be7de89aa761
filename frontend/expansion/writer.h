// Writes core terms with their notes as the text of an expansion, one command at a time.
#pragma once

#include "frontend/expansion/naming.h"
#include "frontend/expansion/notes.h"
#include "frontend/messages/layout.h"

namespace cedc::expansion {

class Writer {
 public:
  Writer(core::Evaluator& evaluator, Naming& naming) : evaluator_(evaluator), naming_(naming) {}

  // commands.cpp. For a datatype it is the declaration.
  std::string command(const core::Global& global) &&;

 private:
  using Term = core::Term;
  using Note = core::Note;

  // What a term has to do where it stands. For a type, kScoped means that it is inside a guide.
  enum class Mode : uint8_t { kChecks, kSynthesises, kScoped };
  // The loosest form that may stand in a place without parentheses.
  enum class Place : uint8_t { kAnywhere, kSpine, kAtom };

  // commands.cpp
  void definition(const core::Global& global);
  void datatype(const core::Datatype& data);
  void kind(const core::Global& global);
  void wrapper(const core::Global& global);
  void parameter(const core::Binder& binder, bool erased);

  // writer.cpp
  void write(const Term& term, Mode mode, Place place = Place::kAnywhere);
  void write(const Note::Part& part, Mode mode, Place place = Place::kAnywhere);
  static const Term& shown(const Term& term, Mode mode);
  static Place place_of(const Term& term);
  void spine(const Term& term, Mode mode);
  void head(const Term& term, Mode mode);
  void atom(const Term& term, Mode mode);
  void chain(const Term& first, Mode mode);
  const Term* prefix(const Term& term, Mode mode, size_t& bound);
  const Term* noted_prefix(const Note& note, Mode& mode, size_t& bound);
  const Term* binder(const core::Binder& binder, const Term* domain, Mode mode);
  void declare(NameId name, bool is_type, const Term* domain, Mode mode);
  void let(bool erased, NameId name, const Term* classifier, const Note::Part& value, Mode mode);
  void guide(const Note::Part& part, Mode mode);
  void last(const Term& term, Mode mode);
  void match(const core::Match& match, const Note* note, Mode mode);
  void branch(const core::Case& branch, const std::string* recursion, Mode mode);
  void annotation(const Term* classifier, Mode mode);

  core::Evaluator& evaluator_;
  Naming& naming_;
  Layout out_;
};

}  // namespace cedc::expansion
