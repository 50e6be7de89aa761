// What each construct of the lowered IR computes, as native code and as bytecode, and with a
// collection at every allocation; and what the output formats hold.
#include <gmock/gmock.h>

#include "backend/backend.h"
#include "erase/ir/read.h"
#include "tests/backend/machine.h"

namespace cedc {
namespace {

using testing::HasSubstr;

constexpr int64_t kMax = ir::kMaxImmediate;

struct Call {
  std::string name;
  std::vector<int64_t> arguments;
  int64_t result = 0;
  ced_status status = CED_OK;
};

void expect(const std::vector<Call>& calls) {
  for (const ced_module* module : kModules) {
    for (const bool stress : {false, true}) {
      TestMachine machine({.stack_limit = 8 * kMiB, .stress = stress}, *module);
      for (const Call& call : calls) {
        SCOPED_TRACE(call.name + testing::PrintToString(call.arguments));
        ASSERT_EQ(machine.try_call(call.name, call.arguments), call.status);
        EXPECT_EQ(call.status == CED_OK ? machine.result() : 0, call.result);
      }
    }
  }
}

TEST(Codegen, Arithmetic) {
  expect({{"add", {2, 3}, 5},
          {"add", {kMax - 1, 1}, kMax},
          {"sub", {5, 3}, 2},
          {"sub", {3, 5}, 0},
          {"mul", {6, 7}, 42},
          {"mul", {kMax, 1}, kMax},
          {"div", {17, 5}, 3},
          {"div", {17, 0}, 0},
          {"rem", {17, 5}, 2},
          {"rem", {17, 0}, 17},
          {"min", {4, 9}, 4},
          {"max", {4, 9}, 9},
          {"less", {4, 9}, 0},
          {"less", {9, 9}, -1},
          {"equal", {9, 9}, 0},
          {"equal", {4, 9}, -1},
          {"flip", {3}, -4},
          {"flip", {-1 - kMax}, kMax}});
}

TEST(Codegen, ALargeResultIsNoImmediate) {
  expect({{"add", {kMax, 1}, 0, CED_NUMBER_OVERFLOW},
          {"mul", {int64_t{1} << 31, int64_t{1} << 31}, 0, CED_NUMBER_OVERFLOW},
          {"successor", {kMax}, 0, CED_NUMBER_OVERFLOW},
          {"round_trip", {kMax}, kMax}});
}

TEST(Codegen, Constructors) {
  expect({{"deep_sum", {300}, sum_below(300)},
          {"appended_sum", {300}, 2 * sum_below(300)},
          {"keep_and_churn", {3, 2}, 5},
          {"areas", {4}, 14283},
          {"sides", {0}, 12},
          {"sides", {-1}, 12},
          {"unwrap_left", {-5}, -5},
          {"unwrap_left", {5}, 5}});
}

TEST(Codegen, NumeralsCountEitherWayBoxedOrNot) {
  expect({{"successor", {41}, 42},
          {"boxed_up", {50}, 50},
          {"boxed_down", {50}, -51},
          {"count_down", {-8, 0}, 7}});
}

TEST(Codegen, ApplicationOfEveryArity) {
  expect({{"many_direct", {1}, 123456789011},
          {"many_unknown", {1}, 123456789011},
          {"many_in_steps", {1}, 123456789011},
          {"many_lambda", {1}, 123456789011},
          {"digits", {1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2}, 123456789012},
          {"oversaturated", {1}, 123}});
}

TEST(Codegen, TailCallsTakeNoStack) {
  for (const ced_module* module : kModules) {
    EXPECT_EQ(TestMachine({.stack_limit = 1}, *module).call("even", {1000001}), 0);
  }
}

TEST(Codegen, RecursionUnderAConstructorASumOrAMaximum) {
  expect({{"zigzag_total", {0}, 0},
          {"zigzag_total", {300}, 30100},
          {"largest_of", {2}, 3},
          {"largest_of", {300}, 299},
          {"times", {5, 7}, 35},
          {"times", {3, kMax / 2}, 0, CED_NUMBER_OVERFLOW}});
}

TEST(Codegen, SuchRecursionTakesNoStack) {
  TestMachine machine({.stack_limit = 1});
  EXPECT_EQ(machine.call("deep_sum", {1000000}), sum_below(1000000));
  EXPECT_EQ(machine.call("appended_sum", {1000000}), 2 * sum_below(1000000));
  EXPECT_EQ(machine.call("largest_of", {1000000}), 999999);
}

TEST(Codegen, AnInlinedLoopGoesOnAsACallFromAnyTurn) {
  std::vector<Call> calls = {{"nth_delayed", {0}, 8}, {"nth_delayed", {1}, 41}};
  for (const int64_t turns : {0, 1, 62, 63, 64, 65, 200}) {
    calls.push_back({"nth_of", {300, turns}, 299});
    calls.push_back({"nth_of_stream", {300, turns}, 299});
    calls.push_back({"reversed_nth", {turns + 1, turns + 1}, turns});
  }
  expect(calls);
}

TEST(Codegen, ALoopGoesOnWhenItsNumberGrowsLarge) {
  expect({{"doubled_rem", {61, 1000}, 952},
          {"doubled_rem", {62, 1000}, 904},
          {"doubled_rem", {100, 1000}, 376}});
}

TEST(Codegen, AGuessThatLoopsAroundAnInlinedLoopIsAbandoned) { expect({{"not_spun", {5}, 5}}); }

TEST(Codegen, ThunksRunAtMostOnce) {
  expect({{"shared", {200}, 1}, {"unused", {3}, 3}, {"summed_twice", {300}, 2 * sum_below(300)}});
}

TEST(Codegen, AMatchSeesThroughEta) {
  expect({{"eta", {7}, 6}, {"eta_list", {7}, 7}, {"not_data", {0}, 0, CED_STUCK}});
}

TEST(Codegen, JoinPoints) {
  expect({{"joined", {4, 0}, 7}, {"joined", {4, 1}, 11}, {"joined", {4, 6}, 20}});
}

TEST(Codegen, ProbesRecognisePartialApplications) {
  expect({{"probed", {5}, 7}, {"not_probed", {5}, 1007}});
}

// In these the thunk gives 7 and the attempt does not, which shows which of them was used.
TEST(Codegen, AnAttemptGivesUpRatherThanRunOrFail) {
  expect({{"tried", {1, 2}, 3},
          {"tried", {kMax, 2}, 7},
          {"tried_on_thunk", {1}, 7},
          {"tried_on_value", {1}, 2},
          {"tried_call", {1}, 7},
          {"tried_on_cons", {1}, 1},
          {"tried_match", {0}, 0},
          {"tried_match", {1}, 7},
          {"tried_on_other_shape", {1}, 7}});
}

TEST(Codegen, AConstantIsEvaluatedOnceInEachRuntime) {
  expect({{"table_sum", {0}, sum_below(1000)}, {"table_sum", {0}, sum_below(1000)}});
  TestMachine machine;
  machine.call("table_sum", {0});
  const uint64_t allocated = machine.stats().allocated_bytes;
  EXPECT_EQ(allocated, 1000 * 3 * sizeof(ced_word));
  machine.call("table_sum", {0});
  EXPECT_EQ(machine.stats().allocated_bytes, allocated);
}

TEST(Codegen, DataMadeOfConstantsIsStatic) {
  TestMachine machine;
  EXPECT_EQ(machine.call("fixed_head", {0}), 11);
  EXPECT_EQ(machine.stats().allocated_bytes, 0);
}

std::string emit(const std::string& text, backend::Format format) {
  const backend::Output output =
      backend::emit(CEDC_LLVM_MODULE, ir::read_program(text), {.format = format, .verify = true});
  EXPECT_EQ(output.error, "");
  return output.bytes;
}

TEST(Emit, FunctionsKeepTheirNamesWithNoHarmToTheAssembler) {
  const std::string text = "v2l! = \\ x. x. α\"@main = \\ x y. y.";
  EXPECT_THAT(emit(text, backend::Format::Llvm), HasSubstr("@\"ced.v2l!\"("));
  EXPECT_THAT(emit(text, backend::Format::Assembly), HasSubstr("\"ced.α__main\":"));
}

TEST(Emit, TheSameProgramGivesTheSameBytes) {
  const std::string text = "f = \\ g x. [y = g x] - [h = \\ z. g y z] - g h y.";
  EXPECT_EQ(emit(text, backend::Format::Object), emit(text, backend::Format::Object));
}

TEST(Emit, AMissingModuleIsAnError) {
  EXPECT_THAT(backend::emit("no-such-module.so", {}, {}).error, HasSubstr("no-such-module.so"));
}

}  // namespace
}  // namespace cedc
