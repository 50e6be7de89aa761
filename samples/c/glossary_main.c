/* Prints the words on the command line in order, whatever their case, in short lines. glossary.ced
 * knows each word by its place in argv, and asks these functions about it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "glossary.h"

enum { COLUMNS = 24 };

static ced_status in_order(ced_runtime* rt, void* context, uint64_t a, uint64_t b, bool* result) {
  char** words = context;
  (void)rt;
  *result = strcasecmp(words[a], words[b]) <= 0;
  return CED_OK;
}

/* A failure here becomes that of whichever call needed the width. */
static ced_status width(ced_runtime* rt, void* context, uint64_t word, uint64_t* result) {
  char** words = context;
  (void)rt;
  *result = strlen(words[word]);
  if (*result <= COLUMNS) return CED_OK;
  fprintf(stderr, "glossary: %s is wider than a line\n", words[word]);
  return CED_CALLBACK_FAILED;
}

/* The lines are made on demand, so the callbacks run during these calls too. Each cell is released
 * once it is printed, and the last goes with the runtime. */
static ced_status print(ced_runtime* rt, glossary_List_List_Nat* lines, char** words) {
  for (;;) {
    glossary_List_List_Nat_case which = glossary_List_List_Nat_is_nil;
    ced_status status = glossary_List_List_Nat_match(rt, lines, &which);
    if (status != CED_OK || which == glossary_List_List_Nat_is_nil) return status;
    glossary_List_Nat* line = NULL;
    glossary_List_List_Nat* rest = NULL;
    uint64_t places[COLUMNS + 1]; /* Empty words take only their spaces. */
    size_t count = 0;
    status = glossary_List_List_Nat_cons_0(rt, lines, &line);
    if (status == CED_OK)
      status = glossary_List_Nat_to_array(rt, line, places, COLUMNS + 1, &count);
    for (size_t i = 0; i < count; i++) printf("%s%c", words[places[i]], i + 1 < count ? ' ' : '\n');
    if (status == CED_OK) status = glossary_List_List_Nat_cons_1(rt, lines, &rest);
    ced_release(line);
    ced_release(lines);
    if (status != CED_OK) return status;
    lines = rest;
  }
}

static ced_status typeset(ced_runtime* rt, char** words, const uint64_t* places, size_t count) {
  glossary_Nat_to_Nat_to_Bool* order = NULL;
  glossary_Nat_to_Nat* measure = NULL;
  glossary_List_Nat* given = NULL;
  glossary_List_List_Nat* lines = NULL;
  ced_status status = glossary_Nat_to_Nat_to_Bool_from_function(rt, in_order, words, NULL, &order);
  if (status == CED_OK)
    status = glossary_Nat_to_Nat_from_function(rt, width, words, NULL, &measure);
  if (status == CED_OK) status = glossary_List_Nat_from_array(rt, places, count, &given);
  /* The module's parameters come first, but for the erased one. */
  if (status == CED_OK) status = glossary_typeset(rt, order, measure, COLUMNS, given, &lines);
  ced_release(order);
  ced_release(measure);
  ced_release(given);
  return status == CED_OK ? print(rt, lines, words) : status;
}

int main(int argc, char** argv) {
  const size_t count = (size_t)argc - 1;
  uint64_t* places = calloc(count + 1, sizeof *places);
  ced_runtime* rt = ced_runtime_new(NULL);
  ced_status status = places != NULL && rt != NULL ? CED_OK : CED_OUT_OF_MEMORY;
  for (size_t i = 0; i < count && status == CED_OK; i++) places[i] = i + 1;
  if (status == CED_OK) status = typeset(rt, argv, places, count);
  if (status != CED_OK && status != CED_CALLBACK_FAILED) {
    fprintf(stderr, "glossary: %s\n", ced_status_message(status));
  }
  ced_runtime_free(rt);
  free(places);
  return status == CED_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
