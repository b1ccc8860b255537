/* For libFuzzer: the C parser that PARSER names. The input's first bytes choose its arguments, and the rest is the
 * text. */
#include "host.h"
#include "runtime/decimal.h"
#include "runtime/lines.h"

enum { CHOICES = 8 };

static nz_slot bytes_slot(const void *content, size_t bytes) { return array_slot(NZ_UINT8ARRAY, content, bytes); }

static const nz_kernel *kernel_named(const char *name) {
  const nz_kernel *kernel = nz_kernels;
  while (strcmp(kernel->name, name)) kernel++;
  return kernel;
}

/* The number that the text begins with must be the C library's, and must survive being printed. */
static void check_decimal(const uint8_t *text, size_t length) {
  nz_decimal number;
  const uint8_t *end = nz_scan_decimal(text, text + length, &number);
  if (!end || number.kind != NZ_FINITE) return;
  char *plain = calloc((size_t)(end - text) + 1, 1), printed[NZ_PRINT_ROOM + 1];
  for (const uint8_t *c = text; c < end; c++) plain[c - text] = (*c | 0x20) == 'd' ? 'e' : (char)*c;
  const double value = nz_decimal_to_double(&number);
  REQUIRE(value == strtod(plain, NULL) && nz_decimal_to_float(&number) == strtof(plain, NULL));
  REQUIRE(nz_decimal_to_long_double(&number) == strtold(plain, NULL));
  *nz_print_double((uint8_t *)printed, value, length % 2) = 0;
  REQUIRE(strtod(printed, NULL) == value);
  free(plain);
}

static void try_parse_entries(const uint8_t *choice, const uint8_t *text, size_t length) {
  const nz_kernel *kernel = kernel_named("parse_entries");
  int code = choice[0] % NZ_TYPE_CODES;
  while (!kernel->instances[code]) code = (code + 1) % NZ_TYPE_CODES;
  const nz_element value = nz_value_elements[code / NZ_ITYPE_COUNT], index = nz_index_elements[code % NZ_ITYPE_COUNT];
  const size_t width = 1 + choice[3] % 3, room = choice[6];
  const double size = choice[7] % 2 ? INT32_MAX : choice[7];
  nz_slot slots[NZ_MAX_SLOTS] = {bytes_slot(text, length),
                                 number_slot(choice[1] % 3),
                                 number_slot(choice[2] % 3),
                                 number_slot((double)width),
                                 number_slot(choice[4] % 2),
                                 number_slot(choice[5] % 3),
                                 number_slot(size),
                                 number_slot(size),
                                 number_slot((double)room),
                                 array_slot(index.array_class, NULL, room * index.size),
                                 array_slot(index.array_class, NULL, room * index.size),
                                 array_slot(value.array_class, NULL, room * width * value.size)};
  REQUIRE(nz_call(kernel, code, slots) == NZ_OK);
  const double entries = slots[12].number, problem = slots[14].number, offset = slots[16].number;
  REQUIRE(offset <= (double)length);
  /* Later kernels trust the indices. */
  for (int field = 0; !problem && entries <= (double)room && field < choice[1] % 3; field++) {
    for (int k = 0; k < entries; k++) {
      const void *found = slots[9 + field].data;
      const int64_t i = index.size == 4 ? ((const int32_t *)found)[k] : ((const int64_t *)found)[k];
      REQUIRE(i >= 0 && i < size);
    }
  }
  free_slots(kernel, slots);
  check_decimal(text, length);
}

static void try_tidy_table(const uint8_t *choice, const uint8_t *text, size_t length) {
  const nz_kernel *kernel = kernel_named("tidy_table");
  static const uint8_t layouts[][4] = {{1, 1, 1, 1}, {255, 1, 1, 1}, {3, 1, 2, 0}, {2, 255, 1, 0}};
  nz_slot slots[NZ_MAX_SLOTS] = {number_slot((double)length),
                                 bytes_slot(text, length),
                                 number_slot(",;\t| "[choice[0] % 6]),
                                 number_slot(",."[choice[1] % 3]),
                                 bytes_slot(layouts[choice[2] % 4], 1 + choice[3] % 4),
                                 bytes_slot(NULL, length)};
  REQUIRE(nz_call(kernel, 0, slots) == NZ_OK);
  const uint8_t *tidy = slots[5].data;
  for (size_t k = 0; k < length; k++) REQUIRE((tidy[k] == '\n') == (text[k] == '\n'));
  free_slots(kernel, slots);
}

static void try_split_fields(const uint8_t *choice, const uint8_t *text, size_t length) {
  const nz_kernel *kernel = kernel_named("split_fields");
  const size_t room = (size_t)choice[5] * choice[6] / 8;

  /* A format such as (4P,5E12.3): one line of equal fields. */
  const size_t fields = 1 + choice[0] % 20;
  double place[20], column[20], width[20], decimals[20], scale[20];
  for (size_t k = 0; k < fields; k++) {
    place[k] = (double)k;
    width[k] = 1 + choice[1] % 30;
    column[k] = place[k] * width[k];
    decimals[k] = choice[2] * 39;
    scale[k] = (int8_t)choice[3] * 78;
  }

  const size_t bytes = fields * sizeof(double);
  nz_slot slots[NZ_MAX_SLOTS] = {bytes_slot(text, length),
                                 number_slot((double)fields),
                                 array_slot(NZ_FLOAT64ARRAY, place, bytes),
                                 array_slot(NZ_FLOAT64ARRAY, column, bytes),
                                 array_slot(NZ_FLOAT64ARRAY, width, bytes),
                                 array_slot(NZ_FLOAT64ARRAY, decimals, bytes),
                                 array_slot(NZ_FLOAT64ARRAY, scale, bytes),
                                 number_slot(0),
                                 number_slot(0),
                                 number_slot(choice[4]),
                                 bytes_slot(NULL, room)};
  REQUIRE(nz_call(kernel, 0, slots) == NZ_OK);

  enum { NUMBERS = 10, FIELDS = 11, TAKEN = 13, WRITTEN = 14 };
  int lines = 0;
  REQUIRE(slots[TAKEN].number <= (double)length && slots[WRITTEN].number <= (double)room);
  for (int k = 0; k < slots[WRITTEN].number; k++) lines += ((const uint8_t *)slots[NUMBERS].data)[k] == '\n';
  REQUIRE(lines == slots[FIELDS].number && lines <= choice[4]);
  free_slots(kernel, slots);
}

static nz_slot indices_slot(size_t count) { return array_slot(NZ_INT32ARRAY, NULL, count * sizeof(int32_t)); }
static nz_slot doubles_slot(size_t count) { return array_slot(NZ_FLOAT64ARRAY, NULL, count * sizeof(double)); }

/* Later kernels trust the indices. */
static void check_indices(const nz_slot *indices, double count, double size) {
  for (int k = 0; k < count; k++) {
    const int32_t index = ((const int32_t *)indices->data)[k];
    REQUIRE(index >= 0 && index < size);
  }
}

/* Each value must be a line that parse_entries takes for an entry. */
static void check_numbers(const nz_slot *numbers, size_t length, double count) {
  const uint8_t *text = numbers->data;
  int lines = 0;
  for (const uint8_t *line = text; line < text + length; line = nz_next_line(line, text + length))
    lines += !nz_is_line_over(nz_skip_blanks(line, text + length), text + length);
  REQUIRE(lines == count);
}

static void try_split_features(const uint8_t *choice, const uint8_t *text, size_t length) {
  const nz_kernel *kernel = kernel_named("split_features");
  const size_t room = choice[2], label_room = choice[3];
  nz_slot slots[NZ_MAX_SLOTS] = {number_slot((double)length),
                                 bytes_slot(text, length),
                                 number_slot(choice[0] % 2),
                                 number_slot(choice[1]),
                                 number_slot(0),
                                 number_slot((double)room),
                                 indices_slot(room),
                                 indices_slot(room),
                                 bytes_slot(NULL, length),
                                 number_slot((double)label_room),
                                 doubles_slot(label_room),
                                 indices_slot(label_room)};
  REQUIRE(nz_call(kernel, 0, slots) == NZ_OK);

  enum { ROW = 6, COL, NUMBERS, LABEL_ROW = 11, ENTRIES, SAMPLES, LABELS, PROBLEM = 18, OFFSET };
  REQUIRE(slots[OFFSET].number <= (double)length);
  if (!slots[PROBLEM].number) {
    check_indices(&slots[ROW], slots[ENTRIES].number, slots[SAMPLES].number);
    check_indices(&slots[COL], slots[ENTRIES].number, choice[1] + 1 - choice[0] % 2);
    check_indices(&slots[LABEL_ROW], slots[LABELS].number, slots[SAMPLES].number);
    check_numbers(&slots[NUMBERS], length, slots[ENTRIES].number);
  }
  free_slots(kernel, slots);
}

static void try_split_neighbours(const uint8_t *choice, const uint8_t *text, size_t length) {
  const nz_kernel *kernel = kernel_named("split_neighbours");
  const size_t room = choice[3];
  const int vertices = choice[0], is_weighted = choice[2] % 2;
  nz_slot slots[NZ_MAX_SLOTS] = {number_slot((double)length), bytes_slot(text, length), number_slot(vertices),
                                 number_slot(choice[1] % 4),  number_slot(is_weighted), number_slot(0),
                                 number_slot((double)room),   indices_slot(room),       indices_slot(room),
                                 bytes_slot(NULL, length)};
  REQUIRE(nz_call(kernel, 0, slots) == NZ_OK);

  enum { ROW = 7, COL, NUMBERS, ENTRIES, PROBLEM = 14, OFFSET };
  REQUIRE(slots[OFFSET].number <= (double)length);
  if (!slots[PROBLEM].number) {
    check_indices(&slots[ROW], slots[ENTRIES].number, vertices);
    check_indices(&slots[COL], slots[ENTRIES].number, vertices);
    check_numbers(&slots[NUMBERS], length, is_weighted * slots[ENTRIES].number);
  }
  free_slots(kernel, slots);
}

/* The pool must hold `count` labels, no two of them alike. */
static void check_labels(const uint8_t *pool, size_t bytes, double count) {
  int labels = 0;
  for (const uint8_t *label = pool; label < pool + bytes; labels++) {
    const size_t length = (size_t)(nz_next_line(label, pool + bytes) - label);
    REQUIRE(length > 1);
    for (const uint8_t *other = pool; other < label; other = nz_next_line(other, label))
      REQUIRE(memcmp(other, label, length) != 0);
    label += length;
  }
  REQUIRE(labels == count);
}

static void try_split_edges(const uint8_t *choice, const uint8_t *text, size_t length) {
  const nz_kernel *kernel = kernel_named("split_edges");

  /* The cells, the positions of source, target, weight and kind, and whether attributes follow. */
  static const int layouts[][6] = {{2, 0, 1, -1, -1, 0}, {3, 0, 1, 2, -1, 0}, {4, 3, 1, 0, 2, 0}, {2, 0, 1, -1, -1, 1}};
  const int *layout = layouts[choice[1] % 4];
  const char *keyword = layout[5] ? "weight" : "d";
  const size_t capacity = 256, room = choice[3];
  nz_slot slots[NZ_MAX_SLOTS] = {number_slot((double)length),
                                 bytes_slot(text, length),
                                 number_slot(",;\t|"[choice[0] % 5]),
                                 number_slot("\n,."[choice[2] % 3]),
                                 number_slot(layout[0]),
                                 number_slot(layout[1]),
                                 number_slot(layout[2]),
                                 number_slot(layout[3]),
                                 number_slot(layout[4]),
                                 number_slot(layout[5]),
                                 bytes_slot(keyword, strlen(keyword)),
                                 number_slot(choice[4]),
                                 number_slot((double)capacity),
                                 doubles_slot(2 * capacity),
                                 bytes_slot(NULL, length + 1),
                                 number_slot(0),
                                 number_slot(0),
                                 number_slot((double)room),
                                 indices_slot(room),
                                 indices_slot(room),
                                 bytes_slot(NULL, length)};
  REQUIRE(nz_call(kernel, 0, slots) == NZ_OK);

  enum { POOL = 14, ROW = 18, COL, NUMBERS, ENTRIES, LABELS, LABEL_BYTES, TAKEN = 25, PROBLEM = 27 };
  REQUIRE(slots[TAKEN].number <= (double)length);
  check_indices(&slots[ROW], slots[ENTRIES].number, slots[LABELS].number);
  check_indices(&slots[COL], slots[ENTRIES].number, slots[LABELS].number);
  check_labels(slots[POOL].data, (size_t)slots[LABEL_BYTES].number, slots[LABELS].number);
  if (!slots[PROBLEM].number && choice[1] % 4 != 0) check_numbers(&slots[NUMBERS], length, slots[ENTRIES].number);
  free_slots(kernel, slots);
}

static const struct {
  const char *name;
  void (*run)(const uint8_t *choice, const uint8_t *text, size_t length);
} parsers[] = {
    {"parse_entries", try_parse_entries},       {"tidy_table", try_tidy_table},
    {"split_fields", try_split_fields},         {"split_features", try_split_features},
    {"split_neighbours", try_split_neighbours}, {"split_edges", try_split_edges},
};

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
  if (size < CHOICES) return 0;

  for (size_t k = 0; k < sizeof parsers / sizeof *parsers; k++)
    if (!strcmp(parsers[k].name, getenv("PARSER"))) parsers[k].run(input, input + CHOICES, size - CHOICES);
  return 0;
}
