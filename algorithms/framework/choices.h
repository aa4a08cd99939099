#pragma once

#include <QStringList>

#include <string>
#include <vector>

namespace aerofuse {

/// For Algorithm::declareChoice, from the names that core keeps.
inline QStringList choicesOf(const std::vector<std::string>& names) {
    QStringList choices;
    for (const std::string& name : names)
        choices.append(QString::fromStdString(name));
    return choices;
}

} // namespace aerofuse
