#include "runtime/effects/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

static bool add(ced_files* files, int descriptor) {
  ced_file* grown = realloc(files->open, (files->count + 1) * sizeof *grown);
  if (grown == NULL) return false;
  files->open = grown;
  grown[files->count++] = (ced_file){files->next_number++, descriptor};
  return true;
}

static ced_file* find(const ced_files* files, int64_t number) {
  for (size_t i = files->count; i-- > 0;) {
    if (files->open[i].number == number) return &files->open[i];
  }
  return NULL;
}

bool ced_files_init(ced_files* files) {
  *files = (ced_files){0};
  return add(files, STDIN_FILENO) && add(files, STDOUT_FILENO) && add(files, STDERR_FILENO);
}

void ced_files_free(ced_files* files) { free(files->open); }

int ced_file_descriptor(const ced_files* files, int64_t number) {
  const ced_file* file = find(files, number);
  return file != NULL ? file->descriptor : -1;
}

ssize_t ced_read_some(int descriptor, void* buffer, size_t size) {
  for (;;) {
    const ssize_t count = read(descriptor, buffer, size);
    if (count >= 0 || (errno != EINTR && errno != EAGAIN)) return count;
    poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
  }
}

// If a standard stream is closed, what is meant for it must not reach the file that gets its place.
static int clear_of_standard_streams(int descriptor) {
  if (descriptor < 0 || descriptor > STDERR_FILENO) return descriptor;
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  close(descriptor);
  return moved;
}

int ced_file_open(ced_files* files, const char* path, int flags, int64_t* number) {
  int descriptor = -1;
  do {
    descriptor = clear_of_standard_streams(open(path, flags | O_CLOEXEC | O_NOCTTY, 0666));
  } while (descriptor < 0 && errno == EINTR);
  if (descriptor < 0) return errno;
  *number = files->next_number;
  if (add(files, descriptor)) return 0;
  close(descriptor);
  return ENOMEM;
}

int ced_file_close(ced_files* files, int64_t number) {
  ced_file* file = find(files, number);
  if (file == NULL) return EBADF;
  const int descriptor = file->descriptor;
  *file = files->open[--files->count];
  return close(descriptor) == 0 || errno == EINTR ? 0 : errno;
}
