// The files that a program has open. It knows each by a number that is never used again, so a file
// that was closed cannot be mistaken for a later one with the same descriptor.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct ced_file {
  int64_t number;
  int descriptor;
} ced_file;

typedef struct ced_files {
  ced_file* open;
  size_t count;
  int64_t next_number;
} ced_files;

// Starts with the standard streams, whose numbers are their descriptors. False if there is no
// memory. Free it either way, which closes nothing.
bool ced_files_init(ced_files* files);
void ced_files_free(ced_files* files);

// -1 if the file is not open, with which any system call fails as it should.
int ced_file_descriptor(const ced_files* files, int64_t number);

// As `read`, but it outlasts a signal, and waits even if the descriptor is set not to block.
ssize_t ced_read_some(int descriptor, void* buffer, size_t size);

// These give 0 or an errno.
int ced_file_open(ced_files* files, const char* path, int flags, int64_t* number);
int ced_file_close(ced_files* files, int64_t number);
