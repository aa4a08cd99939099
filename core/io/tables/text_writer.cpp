#include "core/io/tables/table_writers.h"

#include "core/base/errors.h"
#include "core/io/tables/text_mark.h"

#include <QFile>
#include <QLocale>

namespace aerofuse {
namespace {

QByteArray delimitedEntry(const QVariant& entry, FieldType type, char separator) {
    if (isNullEntry(entry))
        return {};
    if (type == FieldType::integer)
        return QByteArray::number(entry.toLongLong());
    if (type == FieldType::real)
        return QByteArray::number(entry.toDouble(), 'g', QLocale::FloatingPointShortest);
    QByteArray words = entry.toString().toUtf8();
    if (needsTextMark({words.constData(), static_cast<std::size_t>(words.size())}))
        words.prepend(textMark);
    if (words.contains(separator) || words.contains('"') || words.contains('\n') || words.contains('\r'))
        return '"' + words.replace('"', "\"\"") + '"';
    return words;
}

} // namespace

void writeTextTable(const OutputRows& rows, const QString& path, char separator) {
    QFile file(path);
    const auto check = [&](bool succeeded) {
        if (!succeeded)
            throw FileError(file.errorString().toStdString());
    };
    check(file.open(QIODevice::WriteOnly));
    const OutputRows flat = rows.withoutGeometry();
    QByteArrayList line;
    for (const OutputField& field : flat.fields)
        line.append(delimitedEntry(field.name, FieldType::text, separator));
    check(file.write(line.join(separator) + '\n') > 0);
    for (int index = 0; index < flat.count; ++index) {
        const QVariantList entries = flat.row(index).entries;
        for (int i = 0; i < line.size(); ++i)
            line[i] = delimitedEntry(entries[i], flat.fields[i].type, separator);
        check(file.write(line.join(separator) + '\n') > 0);
    }
    check(file.flush());
}

} // namespace aerofuse
