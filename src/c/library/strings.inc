// Memory, strings and numbers. Memory is moved a scalar at a time, so that other threads see no state
// that a plain assignment of each member would not show them.
void *malloc(size_t bytes) { return __vm_allocate(bytes, 0); }
void *calloc(size_t count, size_t bytes) { return __vm_allocate(count * bytes, 1); }
void free(void *block) { __vm_free(block); }

void *realloc(void *old, size_t bytes) {
    void *block = __vm_allocate(bytes, 0);
    if (old) {
        const size_t size = __vm_size(old);
        memcpy(block, old, size < bytes ? size : bytes);
        free(old);
    }
    return block;
}

void *memcpy(void *to, const void *from, size_t count) {
    for (size_t at = 0, unit; at < count; at += unit) {
        unit = __vm_unit(to + at, __vm_unit(from + at, count - at));
        __vm_store(to + at, __vm_load(from + at, 0, unit), unit);
    }
    return to;
}

void *memmove(void *to, const void *from, size_t count) {
    if ((size_t)to - (size_t)from >= count)
        return memcpy(to, from, count);
    const size_t distance = (size_t)to - (size_t)from;
    for (size_t part; distance && count; count -= part) {
        part = distance < count ? distance : count;
        memcpy(to + count - part, from + count - part, part);
    }
    return to;
}

void *memset(void *to, int byte, size_t count) {
    for (size_t at = 0, unit; at < count; at += unit) {
        unit = __vm_unit(to + at, count - at);
        __vm_store(to + at, (unsigned char)byte * 0x0101010101010101UL, unit);
    }
    return to;
}

void bzero(void *to, size_t count) { memset(to, 0, count); }

int memcmp(const void *one, const void *other, size_t count) {
    int difference = 0;
    for (size_t i = 0; i < count && !difference; i++)
        difference = ((const unsigned char *)one)[i] - ((const unsigned char *)other)[i];
    return difference;
}

size_t strlen(const char *text) {
    size_t length = 0;
    while (text[length])
        length++;
    return length;
}

int strncmp(const char *one, const char *other, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const unsigned char left = one[i], right = other[i];
        if (left != right || !left)
            return left - right;
    }
    return 0;
}

int strcmp(const char *one, const char *other) { return strncmp(one, other, -1); }

int strcasecmp(const char *one, const char *other) {
    for (;; one++, other++) {
        const int left = tolower((unsigned char)*one), right = tolower((unsigned char)*other);
        if (left != right || !left)
            return left - right;
    }
}

char *strcpy(char *to, const char *from) {
    for (size_t i = 0; (to[i] = from[i]); i++) {
    }
    return to;
}

char *strncpy(char *to, const char *from, size_t count) {
    char last = 1;
    for (size_t i = 0; i < count; i++)
        to[i] = last = last ? from[i] : 0;
    return to;
}

char *strncat(char *to, const char *from, size_t count) {
    char *end = to + strlen(to);
    for (char next; count-- && (next = *from++);)
        *end++ = next;
    *end = 0;
    return to;
}

char *strcat(char *to, const char *from) { return strncat(to, from, -1); }
char *strdup(const char *text) { return strcpy(__vm_allocate_as(strlen(text) + 1, 0, text), text); }

char *strchr(const char *text, int wanted) {
    for (char next; (next = *text) != (char)wanted; text++)
        if (!next)
            return NULL;
    return (char *)text;
}

char *strrchr(const char *text, int wanted) {
    for (size_t at = strlen(text) + 1; at--;)
        if (text[at] == (char)wanted)
            return (char *)text + at;
    return NULL;
}

char *strstr(const char *text, const char *part) {
    for (const size_t length = strlen(part); strncmp(text, part, length); text++)
        if (!*text)
            return NULL;
    return (char *)text;
}

static size_t span(const char *text, const char *set, int is_in_set) {
    size_t length = 0;
    while (text[length] && !!strchr(set, text[length]) == is_in_set)
        length++;
    return length;
}

size_t strspn(const char *text, const char *set) { return span(text, set, 1); }
size_t strcspn(const char *text, const char *set) { return span(text, set, 0); }

char *strpbrk(const char *text, const char *set) {
    text += strcspn(text, set);
    return *text ? (char *)text : NULL;
}

void *memchr(const void *bytes, int wanted, size_t count) {
    for (const char *at = bytes; count--; at++)
        if (*at == (char)wanted)
            return (void *)at;
    return NULL;
}

size_t strnlen(const char *text, size_t most) {
    const char *end = memchr(text, 0, most);
    return end ? end - text : most;
}

char *strtok_r(char *text, const char *separators, char **rest) {
    text = text ? text : *rest;
    text += strspn(text, separators);
    char *end = text + strcspn(text, separators);
    const int is_empty = end == text;
    if (*end)
        *end++ = 0;
    *rest = end;
    return is_empty ? NULL : text;
}

char *strtok(char *text, const char *separators) {
    static char *rest;
    return strtok_r(text, separators, &rest);
}

int isdigit(int c) { return c >= '0' && c <= '9'; }
int islower(int c) { return c >= 'a' && c <= 'z'; }
int isupper(int c) { return c >= 'A' && c <= 'Z'; }
int isalpha(int c) { return islower(c) || isupper(c); }
int isalnum(int c) { return isalpha(c) || isdigit(c); }
int isspace(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
int isprint(int c) { return c >= ' ' && c <= '~'; }
int ispunct(int c) { return c != ' ' && isprint(c) && !isalnum(c); }
int tolower(int c) { return isupper(c) ? c - 'A' + 'a' : c; }
int toupper(int c) { return islower(c) ? c - 'a' + 'A' : c; }
int abs(int number) { return number < 0 ? -number : number; }
long labs(long number) { return number < 0 ? -number : number; }
long long llabs(long long number) { return labs(number); }
long lround(double number) { return round(number); }
float sqrtf(float number) { return sqrt(number); }
float fabsf(float number) { return fabs(number); }
float floorf(float number) { return floor(number); }
float ceilf(float number) { return ceil(number); }
float roundf(float number) { return round(number); }
float powf(float base, float exponent) { return pow(base, exponent); }

static int digit_value(int c) { return isdigit(c) ? c - '0' : isalpha(c) ? (c | ' ') - 'a' + 10 : 99; }

long strtol(const char *text, char **end, int base) {
    const char *at = text;
    while (isspace(*at))
        at++;
    const int is_negative = *at == '-';
    at += is_negative || *at == '+';
    if ((!base || base == 16) && *at == '0' && (at[1] | ' ') == 'x' && digit_value(at[2]) < 16)
        at += 2, base = 16;
    base = base ? base : *at == '0' ? 8 : 10;
    long number = 0;
    for (int digit; (digit = digit_value(*at)) < base; text = ++at) {
        if (number > (__LONG_MAX__ - digit) / base)
            __vm_give_up("it reads a number that is too large for a long");
        number = number * base + digit;
    }
    if (end)
        *end = (char *)text;
    return is_negative ? -number : number;
}

long long strtoll(const char *text, char **end, int base) { return strtol(text, end, base); }
unsigned long strtoul(const char *text, char **end, int base) { return strtol(text, end, base); }
unsigned long long strtoull(const char *text, char **end, int base) { return strtol(text, end, base); }

#define CONVERSION(type, name, format) \
    type name(const char *text) { \
        type number = 0; \
        sscanf(text, format, &number); \
        return number; \
    }
CONVERSION(int, atoi, "%d")
CONVERSION(long, atol, "%ld")
CONVERSION(long long, atoll, "%lld")
CONVERSION(double, atof, "%lf")

double strtod(const char *text, char **end) {
    double number = 0;
    const int length = __vm_scan_double(&number, text);
    if (end)
        *end = (char *)text + (length > 0 ? length : 0);
    return number;
}

static void swap_bytes(void *one, void *other, size_t count) {
    for (size_t at = 0, unit; at < count; at += unit) {
        unit = __vm_unit(one + at, __vm_unit(other + at, count - at));
        const unsigned long held = __vm_load(one + at, 0, unit);
        __vm_store(one + at, __vm_load(other + at, 0, unit), unit);
        __vm_store(other + at, held, unit);
    }
}

// By insertion, which is stable, as glibc's is for small arrays.
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    for (size_t i = 1; i < count; i++)
        for (void *at = items + i * size; at > items && compare(at - size, at) > 0; at -= size)
            swap_bytes(at - size, at, size);
}
