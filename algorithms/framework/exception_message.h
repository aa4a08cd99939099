#pragma once

#include <QString>

namespace aerofuse {

/// What to tell the user of any exception, QGIS's own included. Call it inside a catch block.
QString messageOfCurrentException();

} // namespace aerofuse
