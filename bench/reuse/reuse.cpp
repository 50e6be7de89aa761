// Linear, zero-cost and directly written code, timed side by side. `--plot=FILE` also draws the
// round trips.
//
// Every operation is a separate call from C++ into an object that was compiled apart, so none can
// be fused with another or hoisted out of its loop. Encoded data is lazy, so each new result is
// counted, inside the timing, and the count is compared with what it must be.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <iostream>
#include <map>
#include <memory>
#include <string>

#include "bench/reuse/subjects.h"
#include "driver/bench/plot.h"
#include "support/os/output.h"

namespace cedc::reuse {
namespace {

// They lie closer at the top, where a copy outgrows the nursery and each element costs more.
constexpr std::array kSizes = {10, 100, 1000, 10'000, 100'000, 250'000, 500'000, 1'000'000};

// A runtime that holds one value, already evaluated.
class Input {
 public:
  Input(const Data& data, uint64_t size) : data_(&data), size_(size) {
    ready_ = data.make(runtime(), size, &value_) == CED_OK && copy() && has_size(value_, size);
  }

  // The last one is kept, so that the short runs which choose the count of iterations warm the
  // heap.
  static const Input& get(const Data& data, uint64_t size) {
    static std::unique_ptr<Input> last;
    if (!last || last->data_ != &data || last->size_ != size) {
      last.reset();
      last = std::make_unique<Input>(data, size);
    }
    return *last;
  }

  ced_runtime* runtime() const { return runtime_.get(); }
  const Value* value() const { return value_; }
  uint64_t size() const { return size_; }
  bool ready() const { return ready_; }

  // Forces all of `value`.
  bool has_size(const Value* value, uint64_t wanted) const {
    uint64_t count = 0;
    return data_->count(runtime(), value, &count) == CED_OK && count == wanted;
  }

 private:
  // An encoded `make` gives a closure that counts down, whose size is known at once. A copy has
  // cells, as declared data does. That of a Church list would be the same closure, so lists have
  // nothing appended instead.
  bool copy() {
    Value* made = value_;
    Value* empty = nullptr;
    const bool done = data_->append == nullptr
                          ? data_->forget_linear(runtime(), made, &value_) == CED_OK
                          : data_->make(runtime(), 0, &empty) == CED_OK &&
                                data_->append(runtime(), made, empty, &value_) == CED_OK;
    ced_release(made);
    return done;
  }

  const Data* data_;
  uint64_t size_;
  std::unique_ptr<ced_runtime, decltype(&ced_runtime_free)> runtime_{ced_runtime_new(nullptr),
                                                                     ced_runtime_free};
  Value* value_ = nullptr;
  bool ready_ = false;
};

// `operation` makes a result from the input, which must be `factor` times as large. If that is the
// input itself, then it is evaluated already, and nothing is left to force.
template <typename Operation>
void measure(benchmark::State& state, const Data& data, uint64_t factor,
             const Operation& operation) {
  const Input& input = Input::get(data, state.range(0));
  const uint64_t allocated_before = ced_runtime_stats(input.runtime()).allocated_bytes;
  bool right = input.ready();
  for ([[maybe_unused]] auto iteration : state) {
    Value* result = nullptr;
    right &= operation(input, &result) == CED_OK &&
             ((factor == 1 && ced_same_object(result, input.value())) ||
              input.has_size(result, factor * input.size()));
    ced_release(result);
  }
  if (!right) state.SkipWithError("a call failed or gave the wrong result");
  const uint64_t bytes = ced_runtime_stats(input.runtime()).allocated_bytes - allocated_before;
  state.counters["bytes"] = {static_cast<double>(bytes), benchmark::Counter::kAvgIterations};
}

void round_trips(benchmark::State& state, const Data& data, Unary* there, Unary* back) {
  measure(state, data, 1, [&](const Input& input, Value** result) {
    Value* indexed = nullptr;
    ced_status status = there(input.runtime(), input.value(), &indexed);
    if (status == CED_OK) status = back(input.runtime(), indexed, result);
    ced_release(indexed);
    return status;
  });
}

void appends(benchmark::State& state, const Data& data, Binary* append) {
  measure(state, data, 2, [&](const Input& input, Value** result) {
    return append(input.runtime(), input.value(), input.value(), result);
  });
}

void steps(benchmark::State& state, const Data& data, Unary* step) {
  measure(state, data, 1, [&](const Input& input, Value** result) {
    return step(input.runtime(), input.value(), result);
  });
}

template <typename Function, typename... Subjects>
void add(const std::string& name, Function function, const Subjects&... subjects) {
  auto* family = benchmark::RegisterBenchmark(name.c_str(), function, subjects...);
  for (const int size : kSizes) family->Arg(size);
}

void add_round_trips(const std::string& subject, const Data& data, const Data& unoptimised) {
  const std::string name = "trip/" + subject;
  add(name + "/linear", round_trips, data, data.enrich_linear, data.forget_linear);
  add(name + "/free", round_trips, data, data.enrich_free, data.forget_free);
  add(name + "/direct", round_trips, data, data.keep, data.keep);
  add(name + "/free_O0", round_trips, unoptimised, unoptimised.enrich_free,
      unoptimised.forget_free);
}

void add_lists(const std::string& subject, const Lists& lists, const Lists& unoptimised) {
  add_round_trips(subject, lists.data, unoptimised.data);
  for (const auto direction : {&Lists::append_lists, &Lists::append_vectors}) {
    const std::string name = (direction == &Lists::append_lists ? "appL/" : "appV/") + subject;
    add(name + "/linear", appends, lists.data, (lists.*direction).linear);
    add(name + "/free", appends, lists.data, (lists.*direction).free);
    add(name + "/direct", appends, lists.data, (lists.*direction).direct);
    add(name + "/free_O0", appends, unoptimised.data, (unoptimised.*direction).free);
  }
}

void add_benchmarks() {
  add_lists("declared", kDeclared, kDeclaredUnoptimised);
  add_lists("mendler", kMendler, kMendlerUnoptimised);
  add_lists("church", kChurch, kChurchUnoptimised);
  add_round_trips("stlc", kTerms.data, kTermsUnoptimised.data);
  add("step/stlc/linear", steps, kTerms.data, kTerms.step.linear);
  add("step/stlc/free", steps, kTerms.data, kTerms.step.free);
  add("step/stlc/direct", steps, kTerms.data, kTerms.step.direct);
  add("step/stlc/free_O0", steps, kTermsUnoptimised.data, kTermsUnoptimised.step.free);
  add("step/stlc/original", steps, kTerms.data, kTerms.step_raw);
}

// Passes the runs on to the usual reporter, and keeps them for the growth and the plot. Google
// Benchmark's own fit follows the largest size, and reads the caches as a higher degree.
class Recorder final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& context) override { return display_->ReportContext(context); }

  void ReportRuns(const std::vector<Run>& runs) override {
    display_->ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type == Run::RT_Iteration && run.counters.contains("bytes"))
        record(series_[run.run_name.function_name].points, run);
    }
  }

  // On standard error, which leaves a report in JSON whole.
  void Finalize() override {
    display_->Finalize();
    for (const auto& [name, series] : series_) {
      const auto time = series.time_growth();
      const auto bytes = series.allocation_growth();
      if (time && bytes)
        std::cerr << name << ": " << time->text() << " time, " << bytes->text() << " bytes\n";
    }
  }

  std::string plot() {
    std::vector<driver::bench::Series> shown;
    for (const char* subject : {"declared", "mendler", "church"}) {
      for (const char* version : {"linear", "free"}) {
        const std::string name = std::string(subject) + "/" + version;
        shown.push_back({name, series_["trip/" + name].points});
      }
    }
    return driver::bench::plot_svg("A list to a vector and back, by copying and at zero cost",
                                   shown);
  }

 private:
  static void record(std::vector<driver::bench::Point>& points, const Run& run) {
    const uint64_t size = std::stoull(run.run_name.args);
    auto point = std::ranges::lower_bound(points, size, {}, &driver::bench::Point::size);
    if (point == points.end() || point->size != size) point = points.insert(point, {.size = size});
    point->nanoseconds.push_back(run.GetAdjustedCPUTime());
    point->allocated_bytes = static_cast<uint64_t>(run.counters.at("bytes").value);
  }

  benchmark::BenchmarkReporter* display_ = benchmark::CreateDefaultDisplayReporter();
  std::map<std::string, driver::bench::Series> series_;
};

}  // namespace
}  // namespace cedc::reuse

int main(int argc, char** argv) {
  constexpr std::string_view kPlotFlag = "--plot=";
  benchmark::Initialize(&argc, argv);
  std::string plot_path;
  if (argc == 2 && std::string_view(argv[1]).starts_with(kPlotFlag)) {
    plot_path = argv[--argc] + kPlotFlag.size();
  }
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  try {
    cedc::reuse::add_benchmarks();
    cedc::reuse::Recorder recorder;
    benchmark::RunSpecifiedBenchmarks(&recorder);
    const cedc::Output plot{plot_path, recorder.plot()};
    if (!plot_path.empty()) cedc::write_outputs({&plot, 1});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
