#include "tests/suites.h"

#include "api/multipart.h"

#include <stdlib.h>

#define TYPE "multipart/form-data; boundary=X"
#define NAMED(name) "Content-Disposition: form-data; name=" name "\r\n"
#define PART(name, content) "--X\r\n" NAMED(name) "\r\n" content "\r\n"
#define END "--X--\r\n"

/* `parts` is "name=content|" for each, and then "!" and the fault's detail, or the start of it. */
static const struct {
    const char *type, *body, *parts;
} cases[] = {
    {TYPE, PART("\"a\"", "1") PART("b", "2\r\n3\r\n") END, "a=1|b=2\r\n3\r\n|"},
    {"Multipart/Form-Data;BOUNDARY=X", PART("a", "1") END, "a=1|"},
    {TYPE " ; charset=UTF-8", PART("a", "1") END, "a=1|"},
    {"multipart/form-data; a=\"; boundary=Y\";\tboundary = \"X\";", PART("a", "1") END, "a=1|"},
    {"multipart/form-data; boundary=\"-=; (X\"", "---=; (X\r\n" NAMED("a") "\r\n1\r\n---=; (X--",
     "a=1|"},
    {TYPE, "preamble --X\r\n--Xy\r\n" PART("a", "1") END "epilogue\r\n" PART("b", "2"), "a=1|"},
    {TYPE, "--Xy\r\n" PART("a", "1") END, "a=1|"},
    {TYPE, "\r\n--X \t\r\n" NAMED("a") "\r\n1\r\n--X-- ", "a=1|"},
    {TYPE, "--X\nContent-Disposition: form-data; name=a\n\n1\r\n--X--", "a=1\r|"},
    {TYPE, PART("a", "--\r\n--Xy\r\n--X-\r\n--X z\r\n --X\r\n--x\r") END,
     "a=--\r\n--Xy\r\n--X-\r\n--X z\r\n --X\r\n--x\r|"},
    {TYPE, PART("a", "") "--X\r\n" NAMED("b") "\r\n" END, "a=|b=|"},
    {TYPE, PART("a", "\r\n 1") PART("b", " 2") END, "a=\r\n 1|b= 2|"},
    {TYPE, PART("a; filename=p.csv; filename*=utf-8''p.csv", "1") END, "a=1|"},
    {TYPE,
     "--X\r\nContent-Type: text/plain; name=c\r\nContent-Transfer-Encoding: 8Bit\r\n"
     "content-disposition:form-data;filename=\"\\\"; name=b\";\r\n\tNAME=\"a\"\r\n\r\n1\r\n" END,
     "a=1|"},
    {TYPE, PART("a; filename=\"C:\\plans\\\"", "1") END, "a=1|"},
    {TYPE, PART("a; filename=\"\"", "") PART("_charset_", "UTF-8") PART("b", "1") END, "b=1|"},
    {TYPE, PART("a; filename=\"\"", "1") PART("b; filename=p", "") END, "a=1|b=|"},
    {TYPE, END, ""},
    {"multipart/form-data", END, "!the Content-Type"},
    {"multipart/form-data; boundary=\"\"", END, "!the Content-Type"},
    {TYPE, "--Y\r\n", "!the multipart form has no line"},
    {TYPE, PART("a", "1") "--X\r\n", "a=1|!the multipart form is cut off"},
    {TYPE, "--X\r\n\r\n1\r\n" END, "!a part of the form has no"},
    {TYPE, "--X\r\n\r\n" END, "!a part of the form has no"},
    {TYPE, PART("a\r\nContent-Transfer-Encoding: base64", "MQ==") END,
     "!a part of the form is \"base64\""},
    {TYPE, PART("a\r\nContent-Type: multipart/mixed; boundary=Y", "") END,
     "!a part of the form is \"multipart/mixed"},
};

/* Each step sees a copy of just its size, so that a sanitizer notices any look beyond. */
static Buffer parse(const char *type, Slice body, size_t step) {
    Buffer parts = {0};
    Multipart form;
    Fault fault = {0};
    buffer_add_text(&parts, "");
    ck_assert(multipart_is_form(type));
    multipart_begin(&form, type, &fault);
    for (size_t size = 0; size < body.size && !fault.code;) {
        size = size + step < body.size ? size + step : body.size;
        char *copy = memcpy(malloc(size), body.data, size);
        for (FormPart part; multipart_next(&form, (Slice){copy, size}, &part, &fault);) {
            buffer_add_slice(&parts, part.name);
            buffer_add_char(&parts, '=');
            buffer_add_slice(&parts, part.content);
            buffer_add_char(&parts, '|');
        }
        free(copy);
    }
    if (fault.code || !multipart_end(&form, &fault)) {
        buffer_add_char(&parts, '!');
        buffer_add_text(&parts, fault.detail);
    }
    return parts;
}

START_TEST(forms_are_read_in_pieces_of_any_size) {
    Slice body = slice_of(cases[_i].body);
    for (size_t step = 1; step <= body.size; step++) {
        Buffer parts = parse(cases[_i].type, body, step);
        size_t size = strlen(cases[_i].parts);
        if (strchr(cases[_i].parts, '!') && parts.size > size) parts.data[size] = '\0';
        ck_assert_str_eq(parts.data, cases[_i].parts);
        buffer_free(&parts);
    }
}
END_TEST

START_TEST(a_damaged_form_reads_the_same_whole_and_byte_by_byte) {
    static const char marks[] = "\r\n-X\"\\;=: "; /* and its NUL */
    Buffer body = {0};
    unsigned seed = (unsigned)_i;
    for (int round = 0; round < 200; round++) {
        buffer_clear(&body);
        buffer_add_text(&body, cases[_i].body);
        for (int change = 0; change <= round % 4; change++)
            body.data[(size_t)rand_r(&seed) % body.size] =
                marks[(size_t)rand_r(&seed) % sizeof marks];
        Buffer whole = parse(cases[_i].type, buffer_slice(&body), body.size);
        Buffer pieces = parse(cases[_i].type, buffer_slice(&body), 1);
        ck_assert_msg(slice_equal(buffer_slice(&whole), buffer_slice(&pieces)), "%s", body.data);
        buffer_free(&whole);
        buffer_free(&pieces);
    }
    buffer_free(&body);
}
END_TEST

START_TEST(endless_headers_are_refused) {
    Buffer body = {0};
    buffer_add_text(&body, "--X\r\n");
    while (body.size < 20000) buffer_add_text(&body, NAMED("a"));
    buffer_add_text(&body, "\r\n1\r\n" END);
    Buffer parts = parse(TYPE, buffer_slice(&body), 4096);
    ck_assert(slice_starts(buffer_slice(&parts), "!the headers of a part"));
    buffer_free(&parts);
    buffer_free(&body);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, forms_are_read_in_pieces_of_any_size, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, a_damaged_form_reads_the_same_whole_and_byte_by_byte, 0,
                        COUNT_OF(cases));
    tcase_add_test(tests, endless_headers_are_refused);
}
