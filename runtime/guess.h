// Optimistic evaluation. The meaning of a program is call-by-need, but a value that is likely to be
// needed is computed at once, by a call that is marked as a *guess*. If the guess fails or takes
// too long, the stack is cut back to the mark and the caller makes a thunk after all.
//
// Each place that guesses is a *site*, with a counter that compiled code runs down. When that is
// spent the runtime *reviews* the site. Those reviews, the polls of loops that make no guess, and
// the collections keep a clock, so the same run always makes the same decisions.
#pragma once

#include "runtime/collector/fates.h"
#include "runtime/layout.h"

// Statuses that only ever abandon a guess.
#define CED_OVER_BUDGET ((ced_status)64)
#define CED_WOULD_WAIT ((ced_status)65)

// A guess that was on the stack when the runtime last looked.
typedef struct ced_guess {
  ced_word* mark;
  void* native_stack;
  size_t site;
  int64_t born;
  size_t old_bytes;  // The size of the old generation then.
} ced_guess;

typedef struct ced_site {
  int64_t granted;     // The permits that it was last given.
  int64_t guesses;     // Since it last rested,
  int64_t steps;       // and what those took.
  int64_t doubt;       // Above 0, its guesses waste more than thunks would cost.
  int64_t budget;      // For one guess, if it has been raised.
  size_t closed;       // If not 0, one more than the place of its outermost ripe guess.
  ced_word probe;      // A thunk made in place of a guess, which is watched but not kept alive.
  int64_t probed;      // When that was made,
  int64_t cuts;        // and how many have been made since because the site was closed.
  int64_t closed_for;  // The thunks that it is to make after its next review, if it is closed.
  uint64_t look;       // The last look at the stack that found a new guess of its own.
  bool is_overdue;     // Its last guess was abandoned for taking too long.
} ced_site;

typedef struct ced_guesses {
  int64_t clock;
  uint64_t looks;
  const ced_word* heap;  // The heap pointer when the clock was last advanced.
  ced_guess* stack;      // The outermost first.
  size_t count;
  size_t capacity;
  size_t ripe;      // So many of them have run long enough to close their sites.
  size_t patience;  // Lengthens the time that takes.
  size_t victim;    // The one to abandon for CED_OVER_BUDGET.
  ced_site* sites;
  uint16_t* probed;  // The sites that have a probe.
  size_t probe_count;
  size_t wake_at;  // The live data at which overdue sites are tried again.
} ced_guesses;

void ced_guesses_free(ced_guesses* guesses);

// Whether a guess is running below this top of the value stack.
bool ced_is_guessing(ced_runtime* rt, ced_word* stack);

// Advances the clock by `steps` and by what has been allocated. CED_OVER_BUDGET if a guess must go.
ced_status ced_tick(ced_runtime* rt, const ced_word* heap, ced_word* stack, int64_t steps);

// Learns from a collection what became of the probes.
void ced_follow_probes(ced_runtime* rt, ced_fates fates);
void ced_note_live_bytes(ced_runtime* rt, size_t live);

// The guess that a failure ends in place of the whole call, or NULL. It is taken off the stack.
const ced_guess* ced_abandon_guess(ced_runtime* rt, ced_status status, ced_word* stack);

// Compiled code calls these by name. A review's thunk is the last value of the
// stack's top frame, and is to be run as a guess if the site has permits afterwards.
ced_status ced_poll(ced_runtime* rt, ced_word* heap, ced_word* stack);
ced_status ced_review(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t site);
