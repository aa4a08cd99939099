#include "core/io/monitors/time_zones.h"

#include <QTimeZone>

#include <algorithm>

namespace aerofuse {

std::optional<double> standardOffsetOfZone(const std::string& name, Day day) {
    const QTimeZone zone(QByteArray::fromStdString(name));
    if (!zone.isValid())
        return std::nullopt;
    // Ireland's database counts winter as the exception, so ask for both seasons.
    const auto offsetOn = [&](Day when) {
        return zone.offsetFromUtc(QDateTime::fromSecsSinceEpoch(qint64{when} * 86400, Qt::UTC));
    };
    return std::min({offsetOn(day), offsetOn(day - 122), offsetOn(day + 122)}) / 3600.0;
}

} // namespace aerofuse
