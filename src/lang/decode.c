#include "base/utf8.h"
#include "lang/lang.h"

#include <string.h>

enum { REPLACEMENT = 0xFFFD, BYTE_ORDER_MARK = 0xFEFF, END_OF_FILE_MARK = 0x1A };

typedef struct {
    const unsigned char *bytes;
    size_t length, at;
    size_t unit; // bytes in a code unit: 1, 2 or 4
    bool big_endian, utf8;
} Decoder;

static uint32_t unit_at(const Decoder *decoder, size_t at) {
    uint32_t value = 0;
    for (size_t i = 0; i < decoder->unit; i++)
        value = value << 8 | decoder->bytes[at + (decoder->big_endian ? i : decoder->unit - 1 - i)];
    return value;
}

// Without a mark, wide text shows by being mostly ASCII when read in the right units.
static bool reads_as_wide_text(const Decoder *decoder) {
    size_t units = 0, plain = 0;
    for (size_t at = 0; at + decoder->unit <= decoder->length; at += decoder->unit, units++) {
        const uint32_t code = unit_at(decoder, at);
        plain += code > 0 && code < 0x80;
    }
    return units > 0 && (unit_at(decoder, 0) == BYTE_ORDER_MARK || plain * 2 > units);
}

static bool is_utf8(const char *bytes, size_t length) {
    if (length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0)
        return true;
    uint32_t code;
    for (size_t at = 0, size; at < length; at += size) {
        size = utf8_read(bytes + at, length - at, &code);
        if (!size)
            return false;
    }
    return true;
}

static Decoder decoder_for(const char *bytes, size_t length) {
    Decoder decoder = {.bytes = (const unsigned char *)bytes, .length = length};
    for (decoder.unit = 4; decoder.unit > 1; decoder.unit /= 2) {
        for (int order = 0; order < 2; order++) {
            decoder.big_endian = order;
            if (reads_as_wide_text(&decoder))
                return decoder;
        }
    }
    decoder.utf8 = is_utf8(bytes, length);
    return decoder;
}

static uint32_t next_narrow(Decoder *decoder) {
    static const uint16_t windows_1252[32] = {
        0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178,
    };
    uint32_t code;
    const size_t size = utf8_read((const char *)decoder->bytes + decoder->at,
                                  decoder->utf8 ? decoder->length - decoder->at : 1, &code);
    decoder->at += size ? size : 1;
    return !size && code < 0xA0 ? windows_1252[code - 0x80] : code;
}

static uint32_t next_wide(Decoder *decoder) {
    const uint32_t code = unit_at(decoder, decoder->at);
    decoder->at += decoder->unit;
    if (code < 0xD800 || code > 0xDFFF)
        return code <= 0x10FFFF ? code : REPLACEMENT;
    const bool has_next = decoder->at + decoder->unit <= decoder->length;
    const uint32_t low = has_next ? unit_at(decoder, decoder->at) : 0;
    if (code >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return REPLACEMENT;
    decoder->at += decoder->unit;
    return 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
}

static void add_line_ends(Text *text, size_t count) {
    while (count--)
        text_add_char(text, '\n');
}

// Any run of CRs before an LF is one line end: a second conversion to CRLF leaves two.
static void decode_all(Decoder *decoder, Text *text) {
    size_t returns = 0;
    while (decoder->at + decoder->unit <= decoder->length) {
        const uint32_t code = decoder->unit == 1 ? next_narrow(decoder) : next_wide(decoder);
        if (code == '\r') {
            returns++;
            continue;
        }
        add_line_ends(text, code == '\n' ? 0 : returns);
        returns = 0;
        if (code == 0x85 || code == 0x2028 || code == 0x2029)
            text_add_char(text, '\n');
        else if (code != BYTE_ORDER_MARK || text->length)
            utf8_add(text, code);
    }
    add_line_ends(text, returns);
}

static const char *document_format(const char *bytes, size_t length) {
    static const char *const formats[][2] = {
        {"%PDF-", "a PDF document"},
        {"{\\rtf", "an RTF document"},
        {"PK\3\4", "a zip archive or an office document"},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (length >= strlen(formats[i][0]) && !memcmp(bytes, formats[i][0], strlen(formats[i][0])))
            return formats[i][1];
    return NULL;
}

const Source *lang_decode(Arena *arena, const char *name, const char *bytes, size_t length,
                          Diagnostics *diagnostics) {
    name = string_copy(arena, name, strlen(name));
    const Location file = {.source = source_create(arena, name, "", 0)};
    if (length > LANG_MAX_FILE_BYTES) {
        diagnostics_add(diagnostics, SEVERITY_ERROR, file,
                        "the file is larger than the limit of %d bytes", LANG_MAX_FILE_BYTES);
        return NULL;
    }
    Decoder decoder = decoder_for(bytes, length);
    Text text = {.arena = arena};
    decode_all(&decoder, &text);
    const char *decoded = text_string(&text);
    size_t end = text.length;
    while (end && (decoded[end - 1] == '\0' || decoded[end - 1] == END_OF_FILE_MARK))
        end--;
    const char *format = document_format(bytes, length);
    if (format || strlen(decoded) < end) {
        diagnostics_add(diagnostics, SEVERITY_ERROR, file,
                        "this is %s, not text; save it as plain text in UTF-8",
                        format ? format : "binary data (it has a NUL character)");
        return NULL;
    }
    return source_create(arena, name, string_copy(arena, decoded, end), end);
}
