#include "base/utf8.h"

size_t utf8_read(const char *bytes, size_t length, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char first = (unsigned char)bytes[0];
    *code = first;
    if (first < 0x80)
        return 1;
    const size_t size = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC0 || first > 0xF4 || size > length)
        return 0;
    uint32_t value = first & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (utf8_starts_character(bytes[i]))
            return 0;
        value = value << 6 | (uint32_t)(bytes[i] & 0x3F);
    }
    if (value < least[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code = value;
    return size;
}

void utf8_add(Text *text, uint32_t code) {
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned rest = (unsigned)((code >= 0x80) + (code >= 0x800) + (code >= 0x10000));
    text_add_char(text, (char)(leads[rest] | code >> (6 * rest)));
    while (rest--)
        text_add_char(text, (char)(0x80 | (code >> (6 * rest) & 0x3F)));
}
