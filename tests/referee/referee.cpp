// The answer is the reference interpreter's on the program as it is erased. Everything else must
// give the same, within a constant factor of its steps and its memory.
#include "tests/referee/referee.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "erase/cost/cost.h"
#include "erase/ir/terms.h"
#include "erase/passes/merge.h"
#include "erase/passes/pipeline.h"
#include "erase/translate/boundary.h"
#include "erase/translate/erasure.h"
#include "frontend/interface/interface.h"
#include "frontend/syntax/render.h"
#include "tests/referee/executable.h"
#include "tests/referee/reference.h"

namespace cedc::referee {
namespace {

constexpr size_t kMostSteps = 12'000;
// Evaluating a number whole may take any number of steps more, but must end.
constexpr size_t kMostStepsForWholeNumbers = 2'000'000;
// A pass may name operands, and a guess may be wasted.
constexpr size_t kStepFactor = 8;
constexpr size_t kSpareSteps = 20'000;
constexpr size_t kBytesPerCell = 256;
constexpr size_t kSpareBytes = size_t{128} << 20;  // What eight abandoned guesses may allocate.
constexpr size_t kSpareBytesUnderStress = size_t{256} << 10;

constexpr std::array kVariants = {"--native-limit 0", "--native-limit 150", "-O0", "--auto-reuse"};

struct Row {
  std::vector<std::string> words;
  Answer answer;
};

class Referee {
 public:
  Referee(const Case& program, const Trial& trial, Tally& tally)
      : case_(program), trial_(trial), tally_(tally) {}

  void run() {
    check();
    find_answers();
    ir::Program program = erase();
    ir::add_boundary(program, *signature_);
    ir::VarMap<uint32_t> numbers;
    std::string last;
    const auto after_pass = [&](std::string_view pass, const ir::Program& now) {
      std::string code = std::to_string(now.roots[0]->id);
      for (const ir::Global* global : now.globals)
        code += std::to_string(global->id) + ir::fingerprint(*global, numbers);
      const bool has_changed = std::exchange(last, code) != code;
      if (pass == "use-types") allow_for_whole_numbers(now);
      if (pass != "erase" && has_changed) compare(fmt::format("the pass {}", pass), now);
    };
    try {
      ir::run_pipeline(program, {.auto_reuse = trial_.auto_reuse,
                                 .verify = true,
                                 .is_executable = true,
                                 .after_pass = after_pass});
    } catch (const std::logic_error& broken) {
      throw Disagreement{"the verifier", broken.what()};
    }
    if (trial_.judges_costs) try_identities();
    if (!trial_.is_native) return;
    try_executable("--verify-ir");
    try_executable(kVariants[trial_.variant % kVariants.size()]);
  }

 private:
  void check() {
    session_.set_overlay("p.ced", case_.source);
    module_ = session_.load("p.ced").module;
    Diagnostics diagnostics = session_.take_diagnostics();
    main_ = session_.find(*module_, "main");
    if (module_->ok)
      signature_ =
          interface::describe_entry(session_, *module_, {main_, "main", main_}, false, diagnostics);
    if (!signature_)
      throw Disagreement{"the checker", render_text(session_.sources(), diagnostics.at(0))};
  }

  ir::Program erase() { return ir::erase_program({&main_, 1}, session_.names()); }

  void find_answers() {
    const ir::Program program = erase();
    for (const std::vector<std::string>& words : case_.inputs) {
      if (std::ranges::count(rows_, words, &Row::words) > 0) continue;
      const Answer answer = interpret(program, *signature_, words, kMostSteps);
      ++(answer.is_exhausted ? tally_.unfinished_rows : tally_.rows);
      if (answer.is_exhausted) continue;
      if (answer.text.starts_with("no answer")) throw Disagreement{"erasure", answer.text};
      rows_.push_back({words, answer});
    }
  }

  static void require(bool holds, const std::string& who, const Row& row, const std::string& what) {
    if (!holds)
      throw Disagreement{who, fmt::format("on [{}]: {}", fmt::join(row.words, " "), what)};
  }

  static void require_answer(const std::string& text, const std::string& who, const Row& row) {
    require(text == row.answer.text, who, row,
            fmt::format("`{}`, and not `{}`", text, row.answer.text));
  }

  void allow_for_whole_numbers(const ir::Program& program) {
    for (Row& row : rows_) {
      const Answer whole = interpret(program, *signature_, row.words, kMostStepsForWholeNumbers);
      if (whole.steps > row.answer.steps && whole.text == row.answer.text) row.answer = whole;
    }
  }

  void compare(const std::string& who, const ir::Program& program) {
    for (const Row& row : rows_) {
      const Answer answer = interpret(program, *signature_, row.words,
                                      (kStepFactor * row.answer.steps) + kSpareSteps);
      require_answer(answer.text, who, row);
      require(
          answer.peak_live <= (kStepFactor * row.answer.peak_live) + kSpareSteps, who, row,
          fmt::format("{} cells are alive, and not {}", answer.peak_live, row.answer.peak_live));
    }
  }

  // The program must give the same with the real identity in place of each that is said to be one.
  void try_identities() {
    std::vector<const core::Global*> terms{main_};
    for (const std::string& name : case_.conversions)
      terms.push_back(session_.find(*module_, name));
    const std::vector<ir::Cost> costs = ir::assess_costs(
        std::span(terms).subspan(1), session_.names(), {.auto_reuse = trial_.auto_reuse});
    for (size_t i = 0; i < costs.size(); ++i) {
      if (costs[i].verdict != ir::Cost::Verdict::Identity) continue;
      ++tally_.identities;
      ir::Program program = ir::erase_program(terms, session_.names());
      ir::Var* x = program.var("x");
      program.roots[i + 1]->body = ir::abstract(program, {&x, 1}, program.local(x));
      compare("the verdict on " + case_.conversions[i], program);
    }
  }

  void try_executable(const std::string& flags) {
    const Executable executable(case_.source, flags);
    if (!executable.complaint().empty())
      throw Disagreement{"compiling with " + flags, executable.complaint()};
    for (const bool stress : {false, true}) {
      const std::string who =
          fmt::format("the executable from {}{}", flags, stress ? ", under stress" : "");
      for (const Row& row : rows_) {
        const Outcome outcome = executable.run(row.words, stress);
        const size_t spare = stress ? kSpareBytesUnderStress : kSpareBytes;
        require_answer(outcome.text, who, row);
        require(outcome.allocated_bytes <= (kBytesPerCell * kStepFactor * row.answer.steps) + spare,
                who, row,
                fmt::format("{} bytes are allocated for {} steps", outcome.allocated_bytes,
                            row.answer.steps));
        require(outcome.peak_live_bytes <= (kBytesPerCell * row.answer.peak_live) + spare, who, row,
                fmt::format("{} bytes are alive for {} cells", outcome.peak_live_bytes,
                            row.answer.peak_live));
      }
    }
  }

  const Case& case_;
  const Trial& trial_;
  Tally& tally_;
  Session session_;
  const Module* module_ = nullptr;
  const core::Global* main_ = nullptr;
  std::optional<interface::Signature> signature_;
  std::vector<Row> rows_;
};

}  // namespace

std::optional<Disagreement> judge(const Case& program, const Trial& trial, Tally& tally) {
  try {
    Referee(program, trial, tally).run();
    return std::nullopt;
  } catch (const Disagreement& found) {
    return found;
  }
}

}  // namespace cedc::referee
