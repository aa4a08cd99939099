#pragma once

#include "harness.h"

#include <QTemporaryDir>

namespace aerofuse::test {

inline const QString southeastCovariates =
    "temperature;wind;elevation;forest;highway;limited_highway;local_road;point_source";

/// Runs algorithms in a scratch folder.
class Workspace {
public:
    QString path(const QString& name) const { return folder_.filePath(name); }

    /// Runs a fit with short chains, unless `parameters` say otherwise, into the model file `name`.nc.
    Outcome fit(const QString& id, const QString& name, QVariantMap parameters) const;
    /// With temporary OUTPUT and OUTPUT_SCORES.
    Outcome validate(const QStringList& names, QVariantMap parameters) const;
    /// The rows of `describe`, by parameter.
    QMap<QString, QVariantMap> describe(const QString& name) const;

private:
    QTemporaryDir folder_;
};

/// The row of a validation's OUTPUT_SCORES. Throws where there is none.
QVariantMap scoreRow(const Outcome& validation, const QString& model, const QString& by = "overall");

/// A CSV of `sites` × `days` rows from 2020-01-01, whose `value` is near 2 + `model` and unrelated to `wind`. `aod`
/// has gaps, `flat` is constant, and `knots` is `wind` in other units.
QByteArray smallMatchups(int sites, int days);

} // namespace aerofuse::test
