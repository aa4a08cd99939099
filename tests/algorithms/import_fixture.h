#pragma once

#include "harness.h"

#include <QDateTime>
#include <QTemporaryDir>

#include <functional>

namespace aerofuse::test {

/// A folder of monitor files to import.
class MonitorFolder {
public:
    QString path(const QString& name) const { return folder_.filePath(name); }
    QString file(const QString& name, const QString& content) const { return writeText(path(name), content.toUtf8()); }

    Outcome importFiles(const QStringList& files, QVariantMap parameters = {}) const {
        parameters.insert({{"INPUT", files}, {"OUTPUT", path("out.gpkg")}});
        QFile::remove(path("out.gpkg"));
        return runAlgorithm("importmonitors", parameters);
    }
    Outcome importText(const QString& content, const QVariantMap& parameters = {}) const {
        return importFiles({file("in.csv", content)}, parameters);
    }

private:
    QTemporaryDir folder_;
};

/// A line for each of `count` steps from a time such as "2020-01-01T00:00".
inline QString steps(const QString& start, int count, const std::function<QString(const QDateTime&, int)>& line,
                     int minutes = 60) {
    QString lines;
    for (int i = 0; i < count; ++i)
        lines += line(QDateTime::fromString(start + ":00Z", Qt::ISODate).addSecs(60LL * minutes * i), i) + '\n';
    return lines;
}

/// "A 2020-01-01 11.5; B 2020-01-01 3", to six digits, or else the error.
inline QString daysOf(const Outcome& outcome) {
    if (!outcome.ok)
        return outcome.error;
    QStringList days;
    for (const QVariantMap& row : outcome.rows("OUTPUT"))
        days.append(row["site"].toString() + ' ' + row["date"].toDate().toString(Qt::ISODate) + ' ' +
                    QString::number(row["value"].toDouble()));
    return days.join("; ");
}

} // namespace aerofuse::test
