#include "output/junit.h"

static const char *xml_escape(char byte)
{
    return byte == '<' ? "&lt;" : byte == '>' ? "&gt;" : byte == '&' ? "&amp;" : byte == '"' ? "&quot;" : NULL;
}

static void write_attribute(struct writer *writer, const char *name, const char *value)
{
    fprintf(writer->stream, " %s=\"", name);
    writer_quoted(writer, value, xml_escape);
    fputc('"', writer->stream);
}

void junit_start(struct writer *writer, const char *suite, size_t tests, size_t failures)
{
    fprintf(writer->stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites tests=\"%zu\" failures=\"%zu\" errors=\"0\">\n"
            "  <testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"0\" skipped=\"0\">\n",
            tests, failures, suite, tests, failures);
}

void junit_case(struct writer *writer, const struct junit_case *test)
{
    FILE *stream = writer->stream;
    const struct position *position = &test->position;
    fputs("    <testcase", stream);
    write_attribute(writer, "classname", test->group);
    write_attribute(writer, "name", test->name);
    if (position->origin)
        write_attribute(writer, "file", position->origin->file);
    if (position->origin && position->mark.line)
        fprintf(stream, " line=\"%u\"", (unsigned)position->mark.line);
    if (!test->message) {
        fputs("/>\n", stream);
        return;
    }
    const char *element = test->failure_type ? "failure" : "system-out";
    fprintf(stream, ">\n      <%s", element);
    if (test->failure_type) {
        write_attribute(writer, "type", test->failure_type);
        write_attribute(writer, "message", test->message);
    }
    fputc('>', stream);
    if (position->origin) {
        writer_quoted(writer, position->origin->file, xml_escape);
        if (position->mark.line)
            fprintf(stream, ":%u:%u", (unsigned)position->mark.line, (unsigned)position->mark.column);
        fputs(": ", stream);
    }
    writer_quoted(writer, test->message, xml_escape);
    fprintf(stream, "</%s>\n    </testcase>\n", element);
}

void junit_finish(struct writer *writer)
{
    fputs("  </testsuite>\n</testsuites>\n", writer->stream);
}
