// Large numbers, by LibTomMath. The heap holds its digits as immediates, so the collector needs to
// know nothing of them. They are copied into working space for each operation, and the result back.
#include <stdlib.h>
#include <string.h>
#include <tommath.h>

#include "runtime/state.h"

static_assert(MP_DIGIT_BIT == 60, "a digit fits an immediate, and 10^18 fits a digit");
enum { kDecimalsPerDigit = 18, kWorkPerStep = 4, kSmallWork = 1024 };
static const mp_digit kDecimalBase = 1000000000000000000;

struct ced_large {
  mp_int a, b, result;
};

// The library fails only for want of memory.
#define MP_TRY(call) CED_TRY((call) == MP_OKAY ? CED_OK : CED_OUT_OF_MEMORY)

static ced_status prepare(ced_runtime* rt) {
  if (rt->large != NULL) return CED_OK;
  struct ced_large* large = malloc(sizeof *large);
  if (large == NULL || mp_init_multi(&large->a, &large->b, &large->result, NULL) != MP_OKAY) {
    free(large);
    return CED_OUT_OF_MEMORY;
  }
  rt->large = large;
  return CED_OK;
}

void ced_large_free(ced_runtime* rt) {
  if (rt->large != NULL) mp_clear_multi(&rt->large->a, &rt->large->b, &rt->large->result, NULL);
  free(rt->large);
}

static uint64_t count_of(ced_word immediate) {
  const int64_t number = ced_immediate_value(immediate);
  return (uint64_t)(number < 0 ? -1 - number : number);
}

static size_t digit_count(ced_word number) {
  return ced_is_immediate(number) ? 2 : ced_header_size(*ced_object(number));
}

static uint64_t digit(ced_word number, size_t place) {
  if (place >= digit_count(number)) return 0;
  return ced_is_immediate(number) ? count_of(number) >> (place * MP_DIGIT_BIT) & MP_MASK
                                  : ced_object(number)[place + 1] >> 1;
}

int ced_number_compare(ced_word a, ced_word b) {
  for (size_t place = ced_max(digit_count(a), digit_count(b)); place-- > 0;) {
    if (digit(a, place) != digit(b, place)) return digit(a, place) < digit(b, place) ? -1 : 1;
  }
  return 0;
}

size_t ced_number_bits(ced_word number) {
  for (size_t place = digit_count(number); place-- > 0;) {
    if (digit(number, place) != 0)
      return place * MP_DIGIT_BIT + 64 - __builtin_clzll(digit(number, place));
  }
  return 0;
}

bool ced_number_to_uint64(ced_word number, uint64_t* result) {
  if (ced_number_bits(number) > 64) return false;
  *result = digit(number, 1) << MP_DIGIT_BIT | digit(number, 0);
  return true;
}

static ced_status load(ced_word number, mp_int* into) {
  const int count = (int)digit_count(number);
  MP_TRY(mp_grow(into, count));
  for (int i = 0; i < count || i < into->used; i++) into->dp[i] = digit(number, i);
  into->used = count;
  into->sign = MP_ZPOS;
  mp_clamp(into);
  return CED_OK;
}

static ced_status store(ced_runtime* rt, const mp_int* number, bool counts_down, ced_word* result) {
  if (mp_count_bits(number) <= 62) {
    const int64_t count = (int64_t)mp_get_mag_u64(number);
    *result = ced_immediate(counts_down ? -1 - count : count);
    return CED_OK;
  }
  const size_t size = (size_t)number->used;
  if (size >= ced_largest_object(rt)) return CED_OUT_OF_MEMORY;
  ced_registers* registers = &rt->registers;
  if ((((ced_word)registers->heap | (ced_word)(registers->heap + size)) & CED_NURSERY_FULL) != 0) {
    CED_TRY(ced_collect(rt, registers->heap, registers->stack, size + 1));
  }
  ced_word* object = registers->heap;
  registers->heap += size + 1;
  object[0] = ced_constructor_header(0, !counts_down, size) | CED_KIND_LARGE;
  for (size_t i = 0; i < size; i++) object[i + 1] = ced_immediate((int64_t)number->dp[i]);
  *result = (ced_word)object | CED_TAG_CONSTRUCTOR;
  return CED_OK;
}

// At most about this many, before anything is computed.
static double result_digits(ced_arithmetic operation, const mp_int* a, const mp_int* b) {
  if (operation == CED_POW)
    return mp_cmp_d(a, 1) == MP_GT ? mp_count_bits(a) * mp_get_double(b) / MP_DIGIT_BIT : 1;
  if (operation == CED_SHIFT_LEFT)
    return mp_iszero(a) ? 1 : a->used + mp_get_double(b) / MP_DIGIT_BIT;
  return operation == CED_MUL ? a->used + b->used : (a->used > b->used ? a->used : b->used);
}

// A guess pays in advance, so that it is abandoned before one operation can take long.
static ced_status afford(ced_runtime* rt, ced_arithmetic operation, const mp_int* a,
                         const mp_int* b) {
  const double digits = result_digits(operation, a, b);
  if (digits > 2.0 * (double)ced_largest_object(rt)) return CED_OUT_OF_MEMORY;
  const bool is_quadratic = operation == CED_MUL || operation == CED_DIV || operation == CED_REM;
  const double work =
      operation == CED_POW ? digits * digits : (is_quadratic ? (double)a->used * b->used : digits);
  return work < kSmallWork ? CED_OK
                           : ced_tick(rt, rt->registers.heap, rt->registers.stack,
                                      (int64_t)(work / kWorkPerStep));
}

static mp_err perform(ced_arithmetic operation, const mp_int* a, const mp_int* b, mp_int* result) {
  // Whatever is larger than this gives the same as this does, or has been refused as too large.
  const int bits = mp_count_bits(b) > 30 ? 1 << 30 : (int)mp_get_mag_u32(b);
  const bool is_less = mp_cmp(a, b) == MP_LT;
  switch (operation) {
    case CED_ADD: return mp_add(a, b, result);
    case CED_SUB: return mp_sub(a, is_less ? a : b, result);
    case CED_MUL: return mp_mul(a, b, result);
    case CED_DIV: return mp_iszero(b) ? mp_copy(b, result) : mp_div(a, b, result, NULL);
    case CED_REM: return mp_iszero(b) ? mp_copy(a, result) : mp_div(a, b, NULL, result);
    case CED_MIN: return mp_copy(is_less ? a : b, result);
    case CED_MAX: return mp_copy(is_less ? b : a, result);
    case CED_POW: return mp_expt_u32(a, (uint32_t)bits, result);
    case CED_SHIFT_LEFT: return mp_mul_2d(a, mp_iszero(a) ? 0 : bits, result);
    case CED_SHIFT_RIGHT: return mp_div_2d(a, bits, result, NULL);
    case CED_LOW_BITS: return mp_mod_2d(a, bits, result);
    case CED_AND: return mp_and(a, b, result);
    case CED_OR: return mp_or(a, b, result);
    default: return mp_xor(a, b, result);
  }
}

ced_status ced_number_compute(ced_runtime* rt, ced_arithmetic operation, ced_word a, ced_word b,
                              bool counts_down, ced_word* result) {
  CED_TRY(prepare(rt));
  struct ced_large* large = rt->large;
  CED_TRY(load(a, &large->a));
  CED_TRY(load(b, &large->b));
  CED_TRY(afford(rt, operation, &large->a, &large->b));
  MP_TRY(perform(operation, &large->a, &large->b, &large->result));
  return store(rt, &large->result, counts_down, result);
}

ced_status ced_number_of_uint64(ced_runtime* rt, uint64_t number, bool counts_down,
                                ced_word* result) {
  if (number <= CED_NUMBER_MAX) {
    *result = ced_immediate(counts_down ? -1 - (int64_t)number : (int64_t)number);
    return CED_OK;
  }
  CED_TRY(prepare(rt));
  mp_set_u64(&rt->large->result, number);
  return store(rt, &rt->large->result, counts_down, result);
}

// The library reads and writes one decimal at a time, which is eighteen times the work.
ced_status ced_number_of_digits(ced_runtime* rt, const char* digits, size_t length,
                                bool counts_down, ced_word* result) {
  CED_TRY(prepare(rt));
  mp_int* number = &rt->large->result;
  mp_zero(number);
  mp_digit group = 0;
  for (size_t i = 0; i < length; i++) {
    group = group * 10 + (mp_digit)(digits[i] - '0');
    if ((length - 1 - i) % kDecimalsPerDigit != 0) continue;
    MP_TRY(mp_mul_d(number, kDecimalBase, number));
    MP_TRY(mp_add_d(number, group, number));
    group = 0;
  }
  return store(rt, number, counts_down, result);
}

char* ced_number_digits(ced_runtime* rt, ced_word number) {
  if (prepare(rt) != CED_OK || load(number, &rt->large->a) != CED_OK) return NULL;
  mp_int* rest = &rt->large->a;
  const size_t room = ced_number_bits(number) / 3 + kDecimalsPerDigit + 1;
  char* text = calloc(room + 1, 1);
  if (text == NULL) return NULL;
  char* first = text + room;
  do {
    mp_digit group = 0;
    if (mp_div_d(rest, kDecimalBase, rest, &group) != MP_OKAY) {
      free(text);
      return NULL;
    }
    for (int i = 0; i < kDecimalsPerDigit; i++, group /= 10) *--first = (char)('0' + group % 10);
  } while (!mp_iszero(rest));
  while (first[0] == '0' && first[1] != '\0') first++;
  return memmove(text, first, strlen(first) + 1);
}

ced_status ced_number_of_bytes(ced_runtime* rt, const uint8_t* bytes, size_t length,
                               ced_word* result) {
  if (length / sizeof(ced_word) > ced_largest_object(rt)) return CED_OUT_OF_MEMORY;
  CED_TRY(prepare(rt));
  MP_TRY(mp_from_ubin(&rt->large->result, bytes, length));
  return store(rt, &rt->large->result, false, result);
}

void ced_number_bytes(ced_word number, uint8_t* bytes, size_t length) {
  for (size_t i = 0; i < length; i++) {
    const size_t place = 8 * i / MP_DIGIT_BIT;
    const size_t shift = 8 * i % MP_DIGIT_BIT;
    bytes[length - 1 - i] = (uint8_t)(digit(number, place) >> shift |
                                      digit(number, place + 1) << (MP_DIGIT_BIT - shift));
  }
}
