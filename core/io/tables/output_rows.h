#pragma once

#include "core/io/tables/cell_table.h"

#include <QVariantList>

#include <functional>
#include <optional>

namespace aerofuse {

struct OutputField {
    QString name;
    FieldType type;
};

/// Entries follow the fields: QString, int, double or QDate. An invalid QVariant or a NaN is written as NULL.
struct OutputRow {
    QVariantList entries;
    std::optional<LonLat> position;
    std::vector<unsigned char> wkb{}; ///< A multipolygon in WGS 84.
};

enum class RowGeometry { none, points, polygons };

/// A table on its way to a writer, which asks for each row once, in order.
struct OutputRows {
    std::vector<OutputField> fields;
    RowGeometry geometry = RowGeometry::none;
    int count = 0;
    std::function<OutputRow(int)> row;

    std::vector<std::string> names() const;
    /// The same rows with their points as `lon` and `lat` fields, unless they have those.
    OutputRows withoutGeometry() const;
};

/// Returns `fields`, followed by a real field for each name.
std::vector<OutputField> withRealFields(std::vector<OutputField> fields, const QStringList& names);

bool isNullEntry(const QVariant& entry);

} // namespace aerofuse
