#pragma once

#include <QVariantMap>

class QgsProcessingContext;

namespace aerofuse {

/// A provider implements this to style the layers that its algorithms make, so that they need not know the desktop.
class ResultPresenter {
public:
    virtual ~ResultPresenter() = default;
    /// Called once a run's outputs are in place, before QGIS loads them.
    virtual void present(const QVariantMap& results, QgsProcessingContext& context) const = 0;
};

} // namespace aerofuse
