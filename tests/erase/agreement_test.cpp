// Generated programs give one answer under `cedc eval`, at -O0, optimised, and under collector
// stress. The batch is small and seeded. RC_PARAMS="max_success=2000 seed=7" in the environment
// gives a long one.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <sys/wait.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>

#include "tests/erase/generator.h"

namespace cedc::testing {
namespace {

struct Outcome {
  int status;
  std::string text;
};

class Agreement : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_NE(mkdtemp(folder_.data()), nullptr);
    setenv("CEDC", CEDC_COMMAND, 1);
    setenv("FOLDER", folder_.c_str(), 1);

    setenv("PROGRAMS", CEDC_SOURCE_DIR "/tests/erase/programs", 1);
    setenv("WORKLOADS", CEDC_SOURCE_DIR "/bench/workloads", 1);
    setenv("RC_PARAMS", "max_success=8 seed=1", 0);
  }
  void TearDown() override { std::filesystem::remove_all(folder_); }

  static Outcome shell(const std::string& command) {
    // NOLINTNEXTLINE(bugprone-command-processor, cert-env33-c): paths reach it only as variables.
    FILE* pipe = popen(("cd \"$FOLDER\" && " + command + " 2>&1").c_str(), "r");
    std::string text;
    for (int byte = fgetc(pipe); byte != EOF; byte = fgetc(pipe)) text += static_cast<char>(byte);
    return {WEXITSTATUS(pclose(pipe)), text};
  }

  static Outcome cedc(const std::string& command, const std::string& arguments) {
    return shell(fmt::format(R"(timeout 100 "$CEDC" {} -I "$PROGRAMS" -I "$WORKLOADS" p.ced {})",
                             command, arguments));
  }

  std::string folder_ = std::filesystem::temp_directory_path() / "cedc-agreement-XXXXXX";
};

TEST_F(Agreement, OfTheEvaluatorAndCompiledCode) {
  EXPECT_TRUE(rc::check([&] {
    // A program is large and slow to try, so it comes from one seed and is not shrunk.
    std::mt19937_64 random(
        *rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<uint64_t>())));
    const std::string program = "module p.\nimport generated_prelude.\n" +
                                generate_program([&](size_t bound) { return random() % bound; });
    RC_LOG() << program;
    std::ofstream(folder_ + "/p.ced") << program;
    RC_ASSERT(cedc("check", "").text == "");

    const Outcome at_zero = cedc("eval --checker-only --fuel 2000000", "'main zero'");
    const Outcome at_five = cedc("eval --checker-only --fuel 2000000", "'main (add two three)'");
    RC_PRE(at_zero.text.find("fuel") == std::string::npos &&
           at_five.text.find("fuel") == std::string::npos);
    RC_ASSERT(at_zero.status == 0 && at_five.status == 0);
    for (const char* flags : {"-O0", "--auto-reuse", "-O2"}) {
      RC_LOG() << flags << "\n";
      RC_ASSERT(cedc("compile --verify-ir -o p", flags).text == "");
      // Compiled code finishes a number where `eval` may look at its first constructor only, and
      // without the optimiser it counts in unary. The stack can run out on that alone.
      RC_PRE(std::string_view(flags) != "-O0" ||
             shell("export CEDC_STACK_LIMIT=256M; (timeout 100 ./p 0; timeout 100 ./p 5)")
                     .text.find("out of stack") == std::string::npos);
      RC_ASSERT(shell("timeout 100 ./p 0").text == at_zero.text);
      RC_ASSERT(shell("timeout 100 ./p 5").text == at_five.text);
      RC_ASSERT(shell("CEDC_GC_STRESS=1 timeout 100 ./p 5").text == at_five.text);
    }
  }));
}

}  // namespace
}  // namespace cedc::testing
