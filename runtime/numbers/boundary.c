// Numbers of any size, as C makes and reads them. A handle holds a settled number that counts up.
#include <stdlib.h>
#include <string.h>

#include "runtime/state.h"

static ced_status check(const ced_runtime* rt, bool has_arguments) {
  if (rt == NULL || !has_arguments) return CED_BAD_ARGUMENT;
  return rt->registers.abi_version == CED_ABI_VERSION ? CED_OK : CED_ABI_MISMATCH;
}

static ced_status read_handle(const ced_runtime* rt, const ced_number* number, ced_word* value) {
  const struct ced_handle* handle = (const struct ced_handle*)number;
  if (handle == NULL || handle->owner != rt) return CED_BAD_ARGUMENT;
  *value = handle->value;
  return ced_is_settled_up(*value) ? CED_OK : CED_BAD_ARGUMENT;
}

ced_status ced_number_from_text(ced_runtime* rt, const char* digits, ced_number** result) {
  CED_TRY(check(rt, digits != NULL && result != NULL));
  const size_t length = strspn(digits, "0123456789");
  if (length == 0 || digits[length] != '\0') return CED_BAD_ARGUMENT;
  ced_word value = 0;
  CED_TRY(ced_number_of_digits(rt, digits, length, false, &value));
  return ced_deliver(rt, CED_CROSS_HANDLE, value, (void*)result);
}

ced_status ced_number_from_bytes(ced_runtime* rt, const uint8_t* bytes, size_t length,
                                 ced_number** result) {
  CED_TRY(check(rt, (bytes != NULL || length == 0) && result != NULL));
  ced_word value = 0;
  CED_TRY(ced_number_of_bytes(rt, bytes, length, &value));
  return ced_deliver(rt, CED_CROSS_HANDLE, value, (void*)result);
}

ced_status ced_number_to_text(ced_runtime* rt, const ced_number* number, char* digits,
                              size_t capacity, size_t* length) {
  CED_TRY(check(rt, (digits != NULL || capacity == 0) && length != NULL));
  ced_word value = 0;
  CED_TRY(read_handle(rt, number, &value));
  char* text = ced_number_digits(rt, value);
  if (text == NULL) return CED_OUT_OF_MEMORY;
  *length = strlen(text);
  if (*length < capacity) memcpy(digits, text, *length + 1);
  free(text);
  return CED_OK;
}

ced_status ced_number_to_bytes(ced_runtime* rt, const ced_number* number, uint8_t* bytes,
                               size_t capacity, size_t* length) {
  CED_TRY(check(rt, (bytes != NULL || capacity == 0) && length != NULL));
  ced_word value = 0;
  CED_TRY(read_handle(rt, number, &value));
  *length = (ced_number_bits(value) + 7) / 8;
  if (*length <= capacity) ced_number_bytes(value, bytes, *length);
  return CED_OK;
}
