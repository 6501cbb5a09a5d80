/*
 * The command loop of every peer. A frame is a 64-bit length and that many bytes. A request is a frame with the name of
 * a command, then one frame for each argument. Its reply is one frame. A failure goes to standard error and ends the
 * process, as does the end of standard input.
 */
#include <glob.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  const char *name;
  void (*run)(void);
} Command;

static void require(int condition, const char *failure) {
  if (condition) return;
  fprintf(stderr, "%s\n", failure);
  exit(1);
}

static void *allocate(size_t bytes) {
  void *memory = calloc(bytes + 1, 1); /* The spare zero ends a string. */
  require(memory != NULL, "out of memory");
  return memory;
}

static double milliseconds_on(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

static double now(void) { return milliseconds_on(CLOCK_MONOTONIC); }

/* The next frame, in memory that the caller owns. */
static void *receive(void) {
  uint64_t bytes;
  if (fread(&bytes, sizeof bytes, 1, stdin) != 1) exit(0);
  void *frame = allocate(bytes);
  require(fread(frame, 1, bytes, stdin) == bytes, "the request ended early");
  return frame;
}

static int receive_int(void) {
  int32_t *frame = receive();
  int value = *frame;
  free(frame);
  return value;
}

static void scale_by_power_of_two(double *values, size_t count, int exponent) {
  double factor = exponent < 0 ? 1.0 / (1 << -exponent) : 1 << exponent;
  for (size_t k = 0; k < count; k++) values[k] *= factor;
}

static double other_threads_time(void) {
  return milliseconds_on(CLOCK_PROCESS_CPUTIME_ID) - milliseconds_on(CLOCK_THREAD_CPUTIME_ID);
}

/* A scheduler tick is at most 10 ms, so a thread that runs is charged for it within this pause. */
static const struct timespec PAUSE = {0, 12 * 1000 * 1000};
/* Well above the noise of reading two clocks in turn. */
static const double IDLE_MILLISECONDS = 0.2;

/* On a busy machine a thread may want to run and get no time. Linux tells; elsewhere this counts none. */
static int runnable_threads(void) {
  glob_t found;
  if (glob("/proc/self/task/*/stat", 0, NULL, &found) != 0) return 0;
  int count = 0;
  for (size_t k = 0; k < found.gl_pathc; k++) {
    FILE *file = fopen(found.gl_pathv[k], "r");
    if (!file) continue;
    char state;
    count += fscanf(file, "%*d (%*[^)]) %c", &state) == 1 && state == 'R';
    fclose(file);
  }
  globfree(&found);
  return count;
}

/* BLAS threads spin for a while after their work, which would slow whoever is timed next. */
static void wait_until_idle(void) {
  static double seen;
  for (double used; (used = other_threads_time()) - seen > IDLE_MILLISECONDS || runnable_threads() > 1; seen = used)
    nanosleep(&PAUSE, NULL);
}

static void reply(const void *data, uint64_t bytes) {
  wait_until_idle();
  fwrite(&bytes, sizeof bytes, 1, stdout);
  fwrite(data, 1, bytes, stdout);
  fflush(stdout);
}

static void reply_text(const char *format, ...) {
  char text[512];
  va_list values;
  va_start(values, format);
  vsnprintf(text, sizeof text, format, values);
  va_end(values);
  reply(text, strlen(text));
}

static void reply_time_since(double start) { reply_text("{\"milliseconds\": %f}", now() - start); }

/* Runs commands, from a list that ends in {0}, until the input ends. */
static _Noreturn void serve(const Command *commands) {
  for (;;) {
    char *name = receive();
    const Command *command = commands;
    while (command->name && strcmp(command->name, name) != 0) command++;
    require(command->name != NULL, "unknown command");
    free(name);
    command->run();
  }
}
