// When to guess. Three rules bound what guessing can waste, in steps of the clock:
//
// - A site is *closed* while a guess of its own has run for a few thousand steps. So a recursion
//   that builds data stops after a chunk, with thunks at its edge.
// - A guess that passes its budget is abandoned, and its site rests. If the thunks that it then
//   makes stay alive while the heap doubles, they may be piling up, and it gets a budget to match.
// - Now and then a site makes a *probe*, a thunk in place of a guess. If probes die unused, or
//   those of a costly site stay so for long, it rests.
#include "runtime/guess.h"

#include <stdlib.h>

#include "runtime/state.h"

typedef struct policy {
  int64_t period;  // Permits in one grant. A review costs about as much as twenty cheap guesses.
  int64_t ripe;    // A chunk of this many steps stays in the second-level cache.
  int64_t budget;  // About a millisecond, which is all that a site loses to a loop.
} policy;

static const policy kUsual = {256, 4096, 1 << 18};
// Under stress, every way out of a guess is taken by programs of a few lines.
static const policy kStressed = {3, 12, 80};

enum {
  kBytesPerStep = 64,
  kStepsPerThunk = 8,   // What making, running and updating one costs.
  kMostTrust = 32,      // How far probes that were used can lower a site's doubt.
  kTrustedPeriods = 4,  // A site with no doubt left is reviewed so many times less often.
  kPeriodsPerPoll = 4,
  kIdlePolls = 16,
  kMostCuts = 256,  // A probe that so many later cuts have passed by is not wanted.
  kLongestUnreviewed =
      15,                  // Thunks that a closed site makes in a row, which may outlast the cause.
  kPatienceToDouble = 32,  // So many chunks undo one doubling of their length.
  kMostPatience = 6 * kPatienceToDouble - 1,  // A chunk stays within half the budget.
  kStepsPerLiveByte = 16,                     // The budget of a site whose thunks pile up.
  kShareToReachProbe = 64,
  kSmallGrowth = 8 << 20,  // Bytes that any guess may add to the old generation.
};

static const policy* policy_of(const ced_runtime* rt) { return rt->stress ? &kStressed : &kUsual; }

static ced_counters* counters(const ced_runtime* rt, size_t site) {
  return rt->heap.counters + site;
}

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

void ced_guesses_free(ced_guesses* guesses) {
  free(guesses->stack);
  free(guesses->sites);
  free(guesses->probed);
}

// The site is reviewed before it guesses again.
static void revoke(ced_runtime* rt, size_t site) {
  rt->guesses.sites[site].granted -= larger(counters(rt, site)->permits, 0);
  counters(rt, site)->permits = 0;
}

static void rest(ced_runtime* rt, size_t site, int64_t thunks) {
  revoke(rt, site);
  counters(rt, site)->rest = thunks;
  rt->guesses.sites[site].guesses = rt->guesses.sites[site].steps = 0;
}

// The stack of guesses.

static void pop(ced_guesses* guesses) {
  const ced_guess* guess = &guesses->stack[--guesses->count];
  ced_site* site = &guesses->sites[guess->site];
  site->steps += guesses->clock - guess->born;
  if (site->closed > guesses->count) site->closed = 0;
  guesses->ripe = ced_min(guesses->ripe, guesses->count);
}

// With no memory to note it in, a guess is an ordinary call.
static void push(ced_runtime* rt, ced_word* mark) {
  ced_guesses* guesses = &rt->guesses;
  if (guesses->count == guesses->capacity) {
    const size_t capacity = ced_max(2 * guesses->capacity, 64);
    ced_guess* grown = realloc(guesses->stack, capacity * sizeof *grown);
    if (grown == NULL) return;
    guesses->stack = grown;
    guesses->capacity = capacity;
  }
  guesses->sites[*mark >> CED_SITE_SHIFT].look = guesses->looks;
  void* native_stack = ced_object(*mark & (((ced_word)1 << CED_SITE_SHIFT) - 1));
  guesses->stack[guesses->count++] =
      (ced_guess){mark, native_stack, *mark >> CED_SITE_SHIFT, guesses->clock, rt->heap.old_bytes};
}

// Each call writes its mark afresh, so nothing has changed below one that has been seen.
// Gives the number of the guesses that were known before and are still there.
static size_t survey(ced_runtime* rt, const ced_word* top) {
  ced_guesses* guesses = &rt->guesses;
  if (guesses->sites == NULL) return 0;  // No site has had a permit.
  ced_word* slot = (ced_word*)top;
  while (slot > (ced_word*)rt->stack.start && slot[-1] != CED_SEEN_MARK &&
         slot[-1] != CED_SCANNED_MARK)
    slot--;
  while (guesses->count > 0 && guesses->stack[guesses->count - 1].mark >= slot) pop(guesses);
  const size_t known = guesses->count;
  // Of those that one site has made since the last look, the outermost stands for all.
  guesses->looks++;
  for (; slot < top; slot++) {
    const ced_word word = *slot;
    if ((word & CED_TAG_MASK) == CED_GUESS_TAG) {
      ced_site* site = &guesses->sites[word >> CED_SITE_SHIFT];
      if (site->look != guesses->looks) push(rt, slot);
    } else if (word != CED_FRAME_MARK) {
      continue;
    }
    *slot = CED_SEEN_MARK;
  }
  return known;
}

bool ced_is_guessing(ced_runtime* rt, ced_word* stack) {
  survey(rt, stack);
  return rt->guesses.count > 0;
}

static int64_t age(const ced_guesses* guesses, size_t place) {
  return guesses->clock - guesses->stack[place].born;
}

static bool was_run(ced_word probe) { return (*ced_object(probe) & CED_TAG_MASK) != 0; }

// A guess that undoes a pile of thunks soon reaches the probe at its bottom.
static int64_t budget(const ced_runtime* rt, size_t place) {
  const ced_site* site = &rt->guesses.sites[rt->guesses.stack[place].site];
  const bool is_aside = site->probe != 0 && !was_run(site->probe);
  return larger(is_aside ? site->budget / kShareToReachProbe : site->budget, policy_of(rt)->budget);
}

static void close_ripe_sites(ced_runtime* rt) {
  ced_guesses* guesses = &rt->guesses;
  while (guesses->ripe < guesses->count &&
         age(guesses, guesses->ripe) > policy_of(rt)->ripe
                                           << guesses->patience / kPatienceToDouble) {
    const size_t site = guesses->stack[guesses->ripe++].site;
    if (guesses->sites[site].closed == 0) guesses->sites[site].closed = guesses->ripe;
    if (guesses->ripe == 1 && guesses->patience > 0) guesses->patience--;
    revoke(rt, site);
  }
}

// The blame is the innermost guess's that has taken most of the time. A guess also keeps its
// arguments alive, so one that walks a stream must not run for as long as a raised budget allows.
static ced_status find_victim(ced_runtime* rt) {
  ced_guesses* guesses = &rt->guesses;
  if (guesses->count == 0 || age(guesses, 0) <= policy_of(rt)->budget) return CED_OK;
  guesses->victim = 0;
  if (rt->heap.old_bytes > 2 * guesses->stack[0].old_bytes + kSmallGrowth) return CED_OVER_BUDGET;
  if (age(guesses, 0) <= budget(rt, 0)) return CED_OK;
  for (size_t place = 1; place < guesses->count && 2 * age(guesses, place) > budget(rt, 0);
       place++) {
    if (2 * age(guesses, place) > budget(rt, place)) guesses->victim = place;
  }
  return CED_OVER_BUDGET;
}

ced_status ced_tick(ced_runtime* rt, const ced_word* heap, ced_word* stack, int64_t steps) {
  ced_guesses* guesses = &rt->guesses;
  const int64_t allocating =
      guesses->heap != NULL ? (heap - guesses->heap) * (int64_t)sizeof *heap / kBytesPerStep : 0;
  guesses->heap = heap;
  // A guess that is seen for the first time may have had no part in a long run of allocation.
  for (size_t place = survey(rt, stack); place < guesses->count; place++) {
    guesses->stack[place].born += allocating;
  }
  guesses->clock += steps + allocating;
  close_ripe_sites(rt);
  return find_victim(rt);
}

// A probe that dies with an abandoned guess is not held against a site that has proved its worth.
// Any other site may be one more branch of the same vast tree.
static void forget_probes_since(ced_guesses* guesses, int64_t time) {
  size_t kept = 0;
  for (size_t i = 0; i < guesses->probe_count; i++) {
    ced_site* site = &guesses->sites[guesses->probed[i]];
    if (site->probed > time && site->doubt < 0) {
      site->probe = 0;
    } else {
      guesses->probed[kept++] = guesses->probed[i];
    }
  }
  guesses->probe_count = kept;
}

const ced_guess* ced_abandon_guess(ced_runtime* rt, ced_status status, ced_word* stack) {
  ced_guesses* guesses = &rt->guesses;
  if (!ced_is_guessing(rt, stack)) return NULL;
  const bool is_overdue = status != CED_STUCK && status != CED_WOULD_WAIT;
  const size_t place =
      status == CED_OVER_BUDGET ? guesses->victim : (is_overdue ? 0 : guesses->count - 1);
  const int64_t wasted = age(guesses, place);
  while (guesses->count > place) pop(guesses);
  const ced_guess* guess = &guesses->stack[place];
  forget_probes_since(guesses, guess->born);
  if (!is_overdue) {
    rest(rt, guess->site, wasted + policy_of(rt)->period);
    return guess;
  }
  // The guesses around it start again from where they were, and its own site's review comes next.
  guesses->clock -= wasted;
  rest(rt, guess->site, 0);
  guesses->sites[guess->site].is_overdue = true;
  guesses->sites[guess->site].budget = 0;
  guesses->sites[guess->site].steps = larger(wasted, policy_of(rt)->budget);
  return guess;
}

// Probes.

static void watch(ced_runtime* rt, size_t index, ced_word thunk) {
  ced_guesses* guesses = &rt->guesses;
  ced_site* site = &guesses->sites[index];
  if (site->probe == 0) guesses->probed[guesses->probe_count++] = (uint16_t)index;
  site->probe = thunk;
  site->probed = guesses->clock;
  site->cuts = 0;
}

static int64_t mean_steps(const ced_site* site) { return 1 + site->steps / (site->guesses + 1); }

// A guess that is not used wastes its steps, and one that is saves a thunk.
static void judge(ced_runtime* rt, size_t index, bool was_used) {
  ced_site* site = &rt->guesses.sites[index];
  site->probe = 0;
  site->doubt = larger(site->doubt + (was_used ? -kStepsPerThunk : mean_steps(site)), -kMostTrust);
  if (site->doubt <= 1) return;
  site->doubt = 1;
  site->budget = 0;
  rest(rt, index, larger(counters(rt, index)->rest, 2 * (site->guesses + site->steps)));
}

void ced_follow_probes(ced_runtime* rt, ced_fates fates) {
  ced_guesses* guesses = &rt->guesses;
  size_t kept = 0;
  for (size_t i = 0; i < guesses->probe_count; i++) {
    const size_t index = guesses->probed[i];
    ced_site* site = &guesses->sites[index];
    const ced_word survivor = ced_fate(fates, site->probe);
    const bool is_dead = survivor == 0;
    if (!is_dead) site->probe = survivor;
    const bool was_used = was_run(site->probe);
    if (was_used || is_dead || site->cuts > kMostCuts) {
      judge(rt, index, was_used);
    } else {
      guesses->probed[kept++] = (uint16_t)index;
    }
  }
  guesses->probe_count = kept;
}

void ced_note_live_bytes(ced_runtime* rt, size_t live) {
  ced_guesses* guesses = &rt->guesses;
  if (live < ced_max(guesses->wake_at, kSmallGrowth / 4)) return;
  guesses->wake_at = 2 * live;
  for (size_t i = 0; i < guesses->probe_count; i++) {
    ced_site* site = &guesses->sites[guesses->probed[i]];
    if (!site->is_overdue) continue;
    site->is_overdue = false;
    site->budget = kStepsPerLiveByte * (int64_t)live;
    rest(rt, guesses->probed[i], 0);
  }
}

// What compiled code calls.

// Each poll looks at the frames that are new, so they are rarer while there is no guess to time.
ced_status ced_poll(ced_runtime* rt, ced_word* heap, ced_word* stack) {
  const int64_t steps = kPeriodsPerPoll * policy_of(rt)->period;
  const ced_status status = ced_tick(rt, heap, stack, steps);
  const bool is_idle = rt->guesses.count == 0 && !rt->stress;
  counters(rt, CED_POLL_SITE)->permits = is_idle ? kIdlePolls * steps : steps;
  rt->guesses.clock += counters(rt, CED_POLL_SITE)->permits - steps;
  return status;
}

static bool has_sites(ced_guesses* guesses) {
  if (guesses->probed == NULL) guesses->probed = malloc(CED_SITES * sizeof *guesses->probed);
  if (guesses->probed != NULL && guesses->sites == NULL)
    guesses->sites = calloc(CED_SITES, sizeof *guesses->sites);
  return guesses->sites != NULL;
}

// No collection may come to judge a probe, or it may stay alive unused. A costly site cannot wait
// for that, and loses little by thunks.
static void judge_if_late(ced_runtime* rt, size_t index) {
  ced_guesses* guesses = &rt->guesses;
  const ced_site* site = &guesses->sites[index];
  if (site->probe == 0 || site->is_overdue || mean_steps(site) <= policy_of(rt)->period ||
      guesses->clock - site->probed <= policy_of(rt)->budget) {
    return;
  }
  size_t place = 0;
  while (guesses->probed[place] != index) place++;
  guesses->probed[place] = guesses->probed[--guesses->probe_count];
  judge(rt, index, was_run(site->probe));
}

// Each review that finds a site still closed leaves it alone for twice as long. Many cuts in a row
// that prove to be needed are the stages of a deep pipeline, which short chunks would make lazy.
static void cut(ced_runtime* rt, size_t index) {
  ced_site* site = &rt->guesses.sites[index];
  counters(rt, index)->rest = site->closed_for;
  site->cuts += 1 + site->closed_for;
  if (site->closed_for == kLongestUnreviewed / 2 && site->doubt < 0 && !rt->stress)
    rt->guesses.patience = ced_min(rt->guesses.patience + kPatienceToDouble, kMostPatience);
  site->closed_for = (int64_t)ced_min(2 * site->closed_for + 1, kLongestUnreviewed);
}

ced_status ced_review(ced_runtime* rt, ced_word* heap, ced_word* stack, size_t index) {
  rt->registers.heap = heap;
  if (!has_sites(&rt->guesses)) return CED_OK;
  ced_site* site = &rt->guesses.sites[index];
  const int64_t made = site->granted;
  site->guesses += made;
  site->granted = 0;
  CED_TRY(ced_tick(rt, heap, stack, made + 1));
  judge_if_late(rt, index);
  const ced_word thunk = stack[-2];
  if (site->is_overdue && site->steps > 0) {
    watch(rt, index, thunk);
    rest(rt, index, 4 * site->steps);
  } else if (site->probe == 0 && made > 0) {
    watch(rt, index, thunk);
  } else if (site->closed != 0) {
    cut(rt, index);
  } else if (counters(rt, index)->rest <= 0) {
    site->is_overdue = false;
    site->closed_for = 0;
    counters(rt, index)->permits = site->granted =
        policy_of(rt)->period * (site->doubt <= -kMostTrust ? kTrustedPeriods : 1);
  }
  return CED_OK;
}
