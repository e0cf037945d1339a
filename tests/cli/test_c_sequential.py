"""Sequential C, and the model of its library, must print what they print when gcc compiles them."""
import os
import shutil
import subprocess
import unittest

from c_programs import program
from support import SANITIZED, CommandTest

SEEDS = range(2 if SANITIZED else int(os.environ.get("SEEDS", 8)))

HEADERS = "".join(f"#include <{name}.h>\n" for name in "ctype stddef stdio stdlib string unistd".split())

STRINGS = r"""
static void show(const char *text) { printf("[%s]", text ? text : "none"); }
int main(void) {
    char line[] = ",one,,two three;", padded[6] = "xxxxx", *rest;
    char *copy = strdup(line);
    for (char *word = strtok(line, ", "); word; word = strtok(NULL, ", ;"))
        show(word);
    show(strtok_r(copy, ",", &rest)), show(rest);
    const char *texts[] = {"", "abcab", "ABCAB", "cab", "\xe9"};
    for (int i = 0; i < 5; i++) {
        const char *text = texts[i];
        show(strchr(text, 'b')), show(strrchr(text, 'b')), show(strchr(text, 0)), show(strstr(text, "ca"));
        printf("%zu %zu %zu ", strlen(text), strspn(text, "ba"), strcspn(text, "c"));
        printf("%d %d %d\n", strcmp(text, "b") < 0, !strcasecmp(text, "aBcAb"), memcmp(text, "a", 1) > 0);
    }
    show(strncpy(padded, "ab", 4));
    printf("%d %c\n", padded[3], padded[4]);
    for (int c = -1; c < 130; c++)
        printf("%d%d%d%d%d%d%d%d %d %d\n", !isalpha(c), !isdigit(c), !isalnum(c), !isspace(c), !isupper(c),
               !islower(c), !isprint(c), !ispunct(c), tolower(c), toupper(c));
    free(copy);
}
"""

NUMBERS = r"""
int main(void) {
    char *texts[] = {"", "  42x", "-17", "+ 1", "0x1fg", "0xg", "0779", "zZ", "-", "2.5e1", "2147483647"};
    const int bases[] = {0, 2, 8, 10, 16, 36};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        for (int k = 0; k < 6; k++) {
            char *end;
            const long number = strtol(texts[i], &end, bases[k]);
            printf("%ld:%td ", number, end - texts[i]);
        }
        printf("%lu %d ", strtoul(texts[i], NULL, 10), atoi(texts[i]));
        printf("%ld %g\n", atol(texts[i]), atof(texts[i]));
    }
}
"""

SORTING = r"""
struct job { char name[4]; double cost; int *owner; };
static int descending(const void *one, const void *other) { return *(int *)other - *(int *)one; }
static int by_text(const void *one, const void *other) { return strcmp(*(char **)one, *(char **)other); }
static int by_cost(const void *one, const void *other) {
    const struct job *left = one, *right = other;
    return (left->cost > right->cost) - (left->cost < right->cost);
}
int main(void) {
    int numbers[] = {3, -1, 4, 1, -5, 9, 3};
    char *words[] = {"pear", "", "apple", "peach"};
    struct job jobs[] = {{"c", 2.5, numbers}, {"a", -1, numbers + 1}, {"bb", 0.5, numbers + 6}};
    char names[3][8]; // with bytes that have no value
    for (int i = 0; i < 3; i++)
        strcpy(names[i], words[i]);
    qsort(names, 3, sizeof *names, (int (*)(const void *, const void *))strcmp);
    printf("%s,%s,%s\n", names[0], names[1], names[2]);
    qsort(numbers, 0, sizeof *numbers, descending);
    qsort(numbers, 7, sizeof *numbers, descending);
    qsort(words, 4, sizeof *words, by_text);
    qsort(jobs, 3, sizeof *jobs, by_cost);
    for (int i = 0; i < 7; i++)
        printf("%d %s %s %d\n", numbers[i], words[i % 4], jobs[i % 3].name, *jobs[i % 3].owner);
}
"""

OPTIONS = r"""
int main(int argc, char **argv) {
    opterr = 0;
    for (int letter; (letter = getopt(argc, argv, ":abn:")) != -1;)
        printf("%c %s %c\n", letter, letter == 'n' ? optarg : "", strchr("?:", letter) ? optopt : ' ');
    while (optind < argc)
        puts(argv[optind++]);
    printf("%d %d\n", argc, !argv[argc]);
}
"""

INPUT = r"""
int main(void) {
    int number = 0, count;
    char word[8] = "", line[6], letter = '.';
    float real = 0;
    while ((count = scanf("%d", &number)) == 1)
        printf("%d ", number);
    printf("%d\n", count);
    count = scanf("%7[a-z] %c%f", word, &letter, &real);
    printf("%d %s %c %.2f\n", count, word, letter, real);
    printf("%d\n", getchar());
    while (fgets(line, sizeof line, stdin))
        printf("<%s>", line);
    printf("%d\n", getchar());
}
"""

# What the generator does not write: old C, and extensions.
ODDITIES = r"""
#define EACH(i, count) for (int i = 0; i < (count); i++)
#define LARGER(a, b) ({ __typeof__(a) left = (a), right = (b); left > right ? left : right; })
typedef int Row[3];
enum colour { RED, GREEN = 5, BLUE };
struct packet { int length; struct { char kind; union { short code; char bytes[2]; }; }; long items[]; };
static calls = 2;
old(number, letter, real) char letter; float real; { return number + letter + real; }
int corner(int size, int square[size][size], Row row) { return square[size - 1][size - 1] + sizeof row; }
main() {
    Row rows[3] = {1, 2, 3, [2] = {7, [2] = 9}};
    struct packet *packet = malloc(sizeof *packet + 2 * sizeof(long));
    *packet = (struct packet){2, .kind = 'k', .code = 0x102};
    EACH(i, packet->length) packet->items[i] = LARGER(i * 9, BLUE);
    printf("%d %d %d %s\n", old(1, 300, 2.5), later(calls), corner(3, rows, *rows), __func__);
    printf("%ld %ld %d ", packet->items[0], packet->items[1], packet->bytes[1]);
    printf("%zu\n", offsetof(struct packet, code));
    int left = 7, rounds = 2;
    switch (left % 4) {
    case 0: do { left--;
    case 2 ... 3: left -= 2; } while (--rounds);
    }
    printf("%d %c\n", left, 1["abc"]);
}
later(number) { return number + 1; }
"""


@unittest.skipUnless(shutil.which("gcc"), "needs gcc")
class SequentialTest(CommandTest):
    def compile(self, text):
        self.write("program.c", text)
        subprocess.run(["gcc", "-w", "-std=gnu17", "-fpermissive", "-fsigned-char", "-ffp-contract=off",
                        "program.c", "-o", "native"], cwd=self.folder, check=True)

    def assert_agrees(self, arguments="", given=""):
        native = subprocess.run([self.folder / "native", *arguments.split()], input=given.encode(),
                                capture_output=True, check=True, timeout=60)
        options = ["--dialect", "c", "program.c"]
        options += [f"--args={arguments}"] * bool(arguments) + [f"--stdin={given}"] * bool(given)
        result = self.run_json("outcomes", *options, status=0)
        self.assertEqual([outcome["output"] for outcome in result["outcomes"]], [native.stdout.decode()])
        self.run_command("check", *options, status=0)

    def test_generated_programs(self):
        for seed in SEEDS:
            with self.subTest(seed=seed):
                self.compile(program(seed))
                self.assert_agrees()

    def test_fixed_programs(self):
        for name, text in dict(strings=STRINGS, numbers=NUMBERS, sorting=SORTING, oddities=ODDITIES).items():
            with self.subTest(name):
                self.compile(HEADERS + text)
                self.assert_agrees()

    def test_getopt(self):
        self.compile(HEADERS + OPTIONS)
        for arguments in ("", "-ab -n 3 -bn-4 file -", "-x -a -- -b", "-a -n"):
            with self.subTest(arguments):
                self.assert_agrees(arguments=arguments)

    def test_standard_input(self):
        self.compile(HEADERS + INPUT)
        for given in ("", "1 -2\n+3 word x1.5\nshort\n\nlonger than a line", "7\nabcdefghz\n"):
            with self.subTest(given):
                self.assert_agrees(given=given)
