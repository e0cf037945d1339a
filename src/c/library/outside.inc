// Input and output, time, chance and the end of the program.
int puts(const char *text) { return printf("%s\n", text), 0; }
int fputs(const char *text, FILE *stream) { return fprintf(stream, "%s", text), 0; }
int fputc(int character, FILE *stream) { return fprintf(stream, "%c", character), (unsigned char)character; }
int putc(int character, FILE *stream) { return fputc(character, stream); }
int putchar(int character) { return fputc(character, stdout); }
void perror(const char *text) { fprintf(stderr, "%s", text ? text : ""); }
int fflush(FILE *stream) { return 0; }
void setbuf(FILE *stream, char *buffer) {}
int setvbuf(FILE *stream, char *buffer, int mode, size_t bytes) { return 0; }
char *getenv(const char *name) { return NULL; }
char *strerror(int code) { return "an error"; }

ssize_t write(int descriptor, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        fputc(((const char *)bytes)[i], descriptor == STDOUT_FILENO ? stdout : stderr);
    return count;
}

int getchar(void) {
    unsigned char character;
    return scanf("%c", &character) == 1 ? character : EOF;
}
int fgetc(FILE *stream) { return stream == stdin ? getchar() : EOF; }
int getc(FILE *stream) { return fgetc(stream); }

char *fgets(char *line, int room, FILE *stream) {
    int length = 0;
    for (int character = 0; length + 1 < room && character != '\n' && (character = fgetc(stream)) != EOF;)
        line[length++] = character;
    if (!length)
        return room > 1 && stream == stdin && scanf("%c", line), NULL; // which marks it as lacking input
    line[length] = 0;
    return line;
}

char *optarg;
int optind = 1, opterr = 1, optopt;

// As POSIX has it: the options end at the first operand.
int getopt(int count, char *const *words, const char *letters) {
    static int at;
    char *word = optind < count ? words[optind] : "";
    if (!at && (word[0] != '-' || !word[1]))
        return -1;
    if (!at && word[1] == '-' && !word[2])
        return optind++, -1;
    optopt = word[++at];
    const char *letter = optopt == ':' ? NULL : strchr(letters, optopt);
    const int has_value = letter && letter[1] == ':';
    optarg = has_value && word[at + 1] ? word + at + 1 : NULL;
    if (has_value || !word[at + 1])
        at = 0, optind++;
    if (has_value && !optarg && optind == count)
        return *letters == ':' ? ':' : '?';
    if (has_value && !optarg)
        optarg = words[optind++];
    return letter ? optopt : '?';
}

unsigned sleep(unsigned seconds) {
    __vm_pause();
    CANCELLATION_POINT(1);
    return 0;
}
int usleep(useconds_t microseconds) { return sleep(0); }
int nanosleep(const struct timespec *time, struct timespec *left) { return sleep(0); }

time_t time(time_t *copy) {
    const time_t now = __vm_clock();
    return copy ? *copy = now : now;
}
clock_t clock(void) { return time(NULL) * CLOCKS_PER_SEC; }
double difftime(time_t end, time_t start) { return end - start; }
int clock_gettime(clockid_t clock, struct timespec *now) { return now->tv_nsec = 0 * time(&now->tv_sec), 0; }
int gettimeofday(struct timeval *now, void *zone) { return now->tv_usec = 0 * time(&now->tv_sec), 0; }
char *ctime(const time_t *time) { return "?\n"; }
char *asctime(const struct tm *time) { return "?\n"; }
pid_t getpid(void) { return __vm_outside(); }
pid_t gettid(void) { return pthread_self(); }

struct tm *localtime(const time_t *time) {
    static _Thread_local struct tm parts;
    for (int i = 0; i < sizeof parts / sizeof(int); i++)
        ((int *)&parts)[i] = __vm_outside();
    return &parts;
}

long syscall(long number, ...) {
    if (number != 186)
        __vm_give_up("of syscall(), only SYS_gettid is modelled");
    return gettid();
}

// No signal comes from outside, and every call that sends one is refused.
void (*signal(int number, void (*handler)(int)))(int) {
    if (number != 1 && number != 2 && number != 3 && number != 15)
        __vm_give_up("only handlers for a signal from the keyboard or from `kill` are modelled");
    return NULL;
}

int rand(void) { return __vm_choose(0, RAND_MAX); }
int rand_r(unsigned *seed) { return *seed = *seed, rand(); }
long random(void) { return rand(); }
long lrand48(void) { return rand(); }
double drand48(void) { return rand() / (RAND_MAX + 1.0); }
void srand(unsigned seed) {}
void srandom(unsigned seed) {}
void srand48(long seed) {}

// `rand() % divisor`.
long __interleave_random_remainder(long divisor) {
    const long last = labs(divisor) - 1 + 0 % divisor;
    return __vm_choose(0, last < RAND_MAX ? last : RAND_MAX);
}

void exit(int status) { __vm_exit(0); }
void _exit(int status) { exit(status); }
void _Exit(int status) { exit(status); }

// In a task of SV-COMP, abort() is how a run is thrown away.
void abort(void) {
    if (__vm_is_verifier_task())
        __vm_exit(1);
    __vm_fail("abort() is called");
}

void __assert_fail(const char *text, const char *file, unsigned line, const char *function) {
    __vm_fail("an assertion fails");
}
void reach_error(void) { __vm_fail("reach_error() is called"); }
void __VERIFIER_error(void) { __vm_fail("__VERIFIER_error() is called"); }
void __VERIFIER_atomic_begin(void) { __vm_atomic(); }
void __VERIFIER_atomic_end(void) { __vm_atomic_end(); }

void __VERIFIER_assume(int condition) {
    if (!condition)
        __vm_exit(1);
}

int __interleave_choose(int low, int high) { return __vm_choose(low, high); }

#define NONDET(name, type, low, high) \
    type __VERIFIER_nondet_##name(void) { return __vm_choose(low, high); }
NONDET(bool, _Bool, 0, 1)
NONDET(char, char, -128, 127)
NONDET(uchar, unsigned char, 0, 255)
NONDET(short, short, -32768, 32767)
NONDET(ushort, unsigned short, 0, 65535)
NONDET(int, int, -__INT_MAX__ - 1, __INT_MAX__)
NONDET(uint, unsigned, 0, ~0U)
NONDET(unsigned, unsigned, 0, ~0U)
NONDET(long, long, -__LONG_MAX__ - 1, __LONG_MAX__)
NONDET(longlong, long, -__LONG_MAX__ - 1, __LONG_MAX__)
NONDET(ulong, unsigned long, 0, ~0UL)
NONDET(ulonglong, unsigned long, 0, ~0UL)
NONDET(size_t, unsigned long, 0, ~0UL)
NONDET(float, float, -__INT_MAX__, __INT_MAX__)
NONDET(double, double, -__INT_MAX__, __INT_MAX__)
