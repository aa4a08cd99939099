#include "fit_fixture.h"

#include "core/stats/random.h"

#include <QDate>

#include <cmath>
#include <stdexcept>

namespace aerofuse::test {

Outcome Workspace::fit(const QString& id, const QString& name, QVariantMap parameters) const {
    const QVariantMap defaults{{"CHAINS", 2}, {"WARMUP", 80}, {"DRAWS", 100}, {"NAME", name}};
    for (auto entry = defaults.begin(); entry != defaults.end(); ++entry) {
        if (!parameters.contains(entry.key()))
            parameters[entry.key()] = entry.value();
    }
    parameters["OUTPUT"] = path(name + ".nc");
    return runAlgorithm(id, parameters);
}

Outcome Workspace::validate(const QStringList& names, QVariantMap parameters) const {
    QStringList models;
    for (const QString& name : names)
        models.append(path(name + ".nc"));
    parameters["MODELS"] = models;
    parameters["OUTPUT"] = parameters["OUTPUT_SCORES"] = "TEMPORARY_OUTPUT";
    return runAlgorithm("crossvalidate", parameters);
}

QMap<QString, QVariantMap> Workspace::describe(const QString& name) const {
    QMap<QString, QVariantMap> byName;
    const Outcome outcome = runAlgorithm("describe", {{"MODEL", path(name + ".nc")}, {"OUTPUT", "TEMPORARY_OUTPUT"}});
    for (const QVariantMap& row : outcome.rows("OUTPUT"))
        byName[row["parameter"].toString()] = row;
    return byName;
}

QVariantMap scoreRow(const Outcome& validation, const QString& model, const QString& by) {
    for (const QVariantMap& row : validation.rows("OUTPUT_SCORES")) {
        if (row["model"] == model && row["by"] == by)
            return row;
    }
    throw std::runtime_error("There is no such score.");
}

QByteArray smallMatchups(int sites, int days) {
    Random random(7);
    QString table = "site,date,lon,lat,value,model,aod,wind,knots,flat,half\n";
    for (int site = 0; site < sites; ++site) {
        const double lon = random.uniform(10, 12);
        const double lat = random.uniform(50, 52);
        for (int day = 0; day < days; ++day) {
            const double model = 10 + 4 * std::sin(day + lon) + random.normal();
            const double value = 2 + model + random.normal();
            const double wind = 1 + random.index(9);
            const QString aod = random.uniform() < 0.3 ? "" : QString::number(value / 50 + 0.03 * random.normal());
            const QStringList cells{QString("s%1").arg(site),
                                    QDate(2020, 1, 1).addDays(day).toString(Qt::ISODate),
                                    QString::number(lon),
                                    QString::number(lat),
                                    QString::number(value),
                                    QString::number(model),
                                    aod,
                                    QString::number(wind),
                                    QString::number(wind * 1.944),
                                    "3",
                                    site % 2 == 0 ? "west" : "east"};
            table += cells.join(',') + '\n';
        }
    }
    return table.toUtf8();
}

} // namespace aerofuse::test
