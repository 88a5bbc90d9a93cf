#include "output/table.h"

#include <stdlib.h>
#include <string.h>

void table_start(struct table *table, struct writer *writer, const char *header, bool clusters)
{
    *table = (struct table){.writer = writer, .columns = COLUMNS_MAX};
    size_t columns = clusters;
    for (size_t length = 0; *header; header += length + (header[length] == ' '), columns++) {
        length = strcspn(header, " ");
        if (writer->aligned)
            table_bytes(table, STYLE_BOLD, header, length);
    }
    if (writer->aligned && clusters)
        table_styled(table, STYLE_BOLD, "CLUSTER");
    table->columns = columns;
    table->column = 0;
}

void table_bytes(struct table *table, enum style style, const char *bytes, size_t length)
{
    if (!length) {
        bytes = "-";
        length = 1;
    }
    size_t column = table->column;
    table->column = column + 1 == table->columns ? 0 : column + 1;
    if (!table->writer->aligned) {
        text_add_escaped(&table->text, bytes, length);
        buffer_add_byte(&table->text, table->column ? '\t' : '\n');
        if (!table->column) {
            fwrite(table->text.data, 1, table->text.length, table->writer->stream);
            table->text.length = 0;
        }
        return;
    }
    size_t width = text_width(bytes, length);
    if (width > table->widths[column])
        table->widths[column] = width;
    buffer_append(&table->text, bytes, length);
    VECTOR_PUSH(&table->cells, (struct table_cell){(uint32_t)length, style});
}

void table_styled(struct table *table, enum style style, const char *text)
{
    table_bytes(table, style, text, text ? strlen(text) : 0);
}

void table_cell(struct table *table, const char *text)
{
    table_styled(table, STYLE_PLAIN, text);
}

void table_number(struct table *table, uint32_t number)
{
    char digits[10];
    size_t start = sizeof digits;
    for (; number; number /= 10)
        digits[--start] = (char)('0' + number % 10);
    table_bytes(table, STYLE_PLAIN, digits + start, sizeof digits - start);
}

void table_list(struct table *table, const char *const *texts, size_t count)
{
    struct buffer list = {0};
    for (size_t i = 0; count > 1 && i < count; i++)
        buffer_join(&list, ",", texts[i]);
    table_cell(table, count == 1 ? texts[0] : list.data ? buffer_text(&list) : NULL);
    buffer_free(&list);
}

void table_flush(struct table *table)
{
    struct writer *writer = table->writer;
    const char *text = table->text.data;
    for (size_t i = 0; i < table->cells.count; i++) {
        struct table_cell cell = table->cells.items[i];
        size_t column = i % table->columns;
        if (cell.style != STYLE_PLAIN)
            writer_style(writer, cell.style);
        writer_bytes(writer, text, cell.length);
        if (cell.style != STYLE_PLAIN)
            writer_style(writer, STYLE_PLAIN);
        if (column + 1 == table->columns)
            fputc('\n', writer->stream);
        else
            writer_spaces(writer, table->widths[column] - text_width(text, cell.length) + 2);
        text += cell.length;
    }
    table->cells.count = table->text.length = 0;
    table->flushed = true;
}

void table_finish(struct table *table)
{
    if (table->flushed || table->cells.count > table->columns)
        table_flush(table);
    buffer_free(&table->text);
    free(table->cells.items);
}
